/* The field of a point source, on a grid of which each rank owns a slab.
 *
 *     mpicc slabs.c $(pkg-config --cflags --libs lgf-mpi) && mpirun -n 2 ./a.out
 */
#include <lgf_mpi.h>
#include <stdio.h>

enum { ROWS = 40, COLUMNS = 30 };

int main(int argc, char **argv) {
    static double field[ROWS][COLUMNS];
    int rank = 0;
    int ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    lgf_grid grid = LGF_GRID_INIT;
    grid.shape[0] = ROWS;
    grid.shape[1] = COLUMNS;
    grid.screening = 0.3;
    const int64_t first[] = {ROWS * rank / ranks, 0};
    const int64_t shape[] = {ROWS * (rank + 1) / ranks - first[0], COLUMNS};
    const int64_t source = 18 - first[0]; /* the row within this slab */
    if (source >= 0 && source < shape[0]) {
        field[source][10] = 1;
    }

    lgf_solver *solver = NULL;
    lgf_status status = lgf_mpi_solver_create(&solver, MPI_COMM_WORLD, &grid, first, shape, NULL);
    if (status == LGF_OK) {
        status = lgf_solver_solve(solver, field[0], field[0]);
    }
    if (status != LGF_OK) {
        fprintf(stderr, "%s\n", lgf_last_error());
    } else if (source + 2 >= 0 && source + 2 < shape[0]) {
        printf("u(20,13) = %.15e\n", field[source + 2][13]);
    }
    lgf_solver_destroy(solver);
    MPI_Finalize();
    return status != LGF_OK;
}
