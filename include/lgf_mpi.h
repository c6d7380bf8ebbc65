/* lgf's solver across the ranks of an MPI communicator. Link with liblgf_mpi and liblgf. */
#ifndef LGF_MPI_H
#define LGF_MPI_H

#include <lgf.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a solver of the whole grid, of which this rank owns the nodes first[a] <= i < first[a] +
 * shape[a] along each axis a. Blocks may be uneven or empty, but must hold each node exactly once.
 * The grid and the options must be the same on all ranks, except for threads, isa and planning.
 *
 * This call is collective, and so is every call of lgf.h that solves with its result, diffuses or
 * destroys it. They give every rank the same status and message. Their f is this rank's block, and
 * their u is that block with the grid's ghost nodes on every side. For an empty block neither is
 * used, and both may be NULL. A face of wall values is that of the block, and is read only where
 * the block touches that wall. The solver has its own copy of the communicator, and calls MPI only
 * from the calling thread. Destroy it before MPI_Finalize.
 */
LGF_API lgf_status lgf_mpi_solver_create(lgf_solver **solver, MPI_Comm communicator,
                                         const lgf_grid *grid, const int64_t *first,
                                         const int64_t *shape, const lgf_options *options);

/* The same with a communicator as Fortran holds it, or as py2f() of mpi4py gives it. */
LGF_API lgf_status lgf_mpi_solver_create_f(lgf_solver **solver, MPI_Fint communicator,
                                           const lgf_grid *grid, const int64_t *first,
                                           const int64_t *shape, const lgf_options *options);

/* What this rank has sent to others since the solver was made, its set-up aside. The few numbers
 * by which the ranks agree on a status are not counted. */
LGF_API lgf_status lgf_mpi_solver_traffic(const lgf_solver *solver, int64_t *bytes,
                                          int64_t *messages);

#ifdef __cplusplus
}
#endif

#endif
