/* The functions of lgf_mpi.h. */
#include "mpi/collectives.h"

#include <lgf_mpi.h>
#include <stdio.h>
#include <string.h>

enum { VERSION_SIZE = 40 };

static lgf_status refuse(lgf_solver **solver, lgf_status status, const char *message) {
    if (solver) {
        *solver = NULL;
    }
    return lgf_private_fail(status, message);
}

/* These faults are the same on every rank, or leave no way to tell the others. */
static lgf_status check_start(lgf_solver **solver) {
    char version[VERSION_SIZE];
    snprintf(version, sizeof version, "%d.%d.%d", LGF_VERSION_MAJOR, LGF_VERSION_MINOR,
             LGF_VERSION_PATCH);
    if (strcmp(version, lgf_version()) != 0) {
        return refuse(solver, LGF_UNSUPPORTED,
                      "liblgf_mpi and liblgf come from different releases");
    }
    int has_begun = 0;
    int is_over = 0;
    MPI_Initialized(&has_begun);
    MPI_Finalized(&is_over);
    if (!has_begun || is_over) {
        return refuse(solver, LGF_INVALID, "MPI is not running; make the solver after MPI_Init");
    }
    return LGF_OK;
}

lgf_status lgf_mpi_solver_create(lgf_solver **solver, MPI_Comm communicator, const lgf_grid *grid,
                                 const int64_t *first, const int64_t *shape,
                                 const lgf_options *options) {
    const lgf_status status = check_start(solver);
    if (status != LGF_OK) {
        return status;
    }
    if (communicator == MPI_COMM_NULL) {
        return refuse(solver, LGF_INVALID, "the communicator is MPI_COMM_NULL");
    }
    int joins_two = 0;
    if (MPI_Comm_test_inter(communicator, &joins_two) != MPI_SUCCESS || joins_two) {
        return refuse(solver, LGF_INVALID, "the communicator is not an intra-communicator");
    }
    lgf_network network;
    if (!lgf_collectives_open(&network, communicator)) {
        return refuse(solver, LGF_NO_MEMORY, "out of memory: the communicator could not be copied");
    }
    return lgf_private_solver_create(solver, grid, options, &network, first, shape);
}

lgf_status lgf_mpi_solver_create_f(lgf_solver **solver, MPI_Fint communicator, const lgf_grid *grid,
                                   const int64_t *first, const int64_t *shape,
                                   const lgf_options *options) {
    const lgf_status status = check_start(solver);
    return status == LGF_OK ? lgf_mpi_solver_create(solver, MPI_Comm_f2c(communicator), grid, first,
                                                    shape, options)
                            : status;
}

lgf_status lgf_mpi_solver_traffic(const lgf_solver *solver, int64_t *bytes, int64_t *messages) {
    if (!solver || !bytes || !messages) {
        return lgf_private_fail(LGF_INVALID, "the solver, or the place for a count, is NULL");
    }
    const lgf_network *network = (const lgf_network *)solver;
    *bytes = network->bytes;
    *messages = network->messages;
    return LGF_OK;
}
