/* A user's MPI program for release 1.1.0, on two ranks. It calls every function of lgf_mpi.h. */
#include <lgf_mpi.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Certified by Arb: B(0,1) and B(2,1) at c = 0.5 and alpha = 0.25. */
static const double B_01 = 0.28809390650954886, B_21 = 0.03313073875471771;

static int solves(lgf_solver *solver, int rank) {
    double f[4] = {rank == 0};
    double u[4] = {0};
    int64_t bytes = 0;
    int64_t messages = 0;
    const int right = lgf_solver_solve(solver, f, u) == LGF_OK &&
                      lgf_solver_apply(solver, 1, f, NULL, f, NULL) == LGF_OK && f[1] == u[1] &&
                      fabs(4 * u[1] - (rank ? B_21 : B_01)) < 2e-14 &&
                      lgf_mpi_solver_traffic(solver, &bytes, &messages) == LGF_OK && bytes > 0 &&
                      messages > 0;
    lgf_solver_destroy(solver);
    return right;
}

int main(int argc, char **argv) {
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    /* Each struct is followed by bytes that a library with more fields must not read. */
    struct {
        lgf_grid grid;
        unsigned char after_grid[512];
        lgf_options options;
        unsigned char after_options[512];
    } given = {LGF_GRID_INIT, {0}, LGF_OPTIONS_INIT, {0}};
    memset(given.after_grid, 0xff - rank, sizeof given.after_grid);
    memset(given.after_options, 0xff - rank, sizeof given.after_options);
    given.grid.shape[0] = 4;
    given.grid.shape[1] = 2;
    given.grid.spacing[1] = 0.5;
    given.grid.screening = 1;
    const int64_t first[] = {2 * (int64_t)rank, 0};
    const int64_t shape[] = {2, 2};
    lgf_solver *solver = NULL;
    const int right =
        lgf_mpi_solver_create(&solver, MPI_COMM_WORLD, &given.grid, first, shape, NULL) == LGF_OK &&
        solves(solver, rank) &&
        lgf_mpi_solver_create_f(&solver, MPI_Comm_c2f(MPI_COMM_WORLD), &given.grid, first, shape,
                                &given.options) == LGF_OK &&
        solves(solver, rank);
    if (!right) {
        printf("failed: %s\n", lgf_last_error());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    MPI_Finalize();
    puts("passed");
    return 0;
}
