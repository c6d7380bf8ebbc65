/* `lgf-bench-ranks LENGTH SOLVES LAYOUT`, under mpirun: an open cube on one thread for each rank,
 * cut into slabs, or with the layout `cubes` along every axis. Prints the most that any rank had of
 * these: the bytes that the solver made resident, the bytes and the messages sent in a solve, and
 * the seconds of each solve. */
#include "harness/random.h"

#include <lgf_mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { SOLVES_MAX = 64 };

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

static void insist(lgf_status status) {
    if (status != LGF_OK) {
        fprintf(stderr, "%s\n", lgf_last_error());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

static void cut(int64_t length, int as_cubes, int64_t *first, int64_t *shape) {
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int parts[3] = {0, !as_cubes, !as_cubes};
    MPI_Dims_create(ranks, 3, parts);
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = length * (rank % parts[axis]) / parts[axis];
        shape[axis] = length * (rank % parts[axis] + 1) / parts[axis] - first[axis];
        rank /= parts[axis];
    }
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    const int64_t solves = argc == 4 ? strtol(argv[2], NULL, 10) : 0;
    if (solves < 1 || solves > SOLVES_MAX) {
        return MPI_Abort(MPI_COMM_WORLD, 2);
    }
    lgf_grid grid = LGF_GRID_INIT;
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 1;
    grid.axes = 3;
    grid.shape[0] = grid.shape[1] = grid.shape[2] = strtol(argv[1], NULL, 10);
    int64_t first[3];
    int64_t shape[3];
    cut(grid.shape[0], strcmp(argv[3], "cubes") == 0, first, shape);
    const size_t nodes = (size_t)(shape[0] * shape[1] * shape[2]);
    double *fields = malloc(2 * nodes * sizeof *fields);
    random_state random = {1};
    for (size_t i = 0; fields && i < 2 * nodes; i++) {
        fields[i] = random_uniform(&random, -1, 1);
    }

    double figures[3 + SOLVES_MAX] = {-peak_bytes()};
    lgf_solver *solver = NULL;
    insist(lgf_mpi_solver_create(&solver, MPI_COMM_WORLD, &grid, first, shape, &options));
    for (int64_t i = 0; i < solves; i++) {
        const double start = MPI_Wtime();
        insist(lgf_solver_solve(solver, fields, fields ? fields + nodes : NULL));
        figures[3 + i] = MPI_Wtime() - start;
    }
    int64_t sent[2];
    insist(lgf_mpi_solver_traffic(solver, &sent[0], &sent[1]));
    figures[0] += peak_bytes();
    figures[1] = (double)sent[0] / (double)solves;
    figures[2] = (double)sent[1] / (double)solves;
    MPI_Allreduce(MPI_IN_PLACE, figures, 3 + (int)solves, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    for (int64_t i = 0; first[0] + first[1] + first[2] == 0 && i < 3 + solves; i++) {
        printf("%.9g\n", figures[i]);
    }
    lgf_solver_destroy(solver);
    free(fields);
    return MPI_Finalize();
}
