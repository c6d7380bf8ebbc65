/* What a solver needs of the ranks that share it. liblgf_mpi provides this; liblgf knows no MPI.
 * Every call is collective within its scope, and comes from the thread that called the solver. */
#ifndef LGF_SOLVER_NETWORK_H
#define LGF_SOLVER_NETWORK_H

#include "lib/solver/view.h"

/* All ranks, or those of the caller's own group, whose numbers are consecutive. */
typedef enum lgf_scope { LGF_SCOPE_ALL, LGF_SCOPE_GROUP } lgf_scope;

typedef enum lgf_reduction { LGF_REDUCE_SUM, LGF_REDUCE_MAX } lgf_reduction;

/* An array that is spread over the ranks. `box_of` gives the box that any rank holds. */
typedef struct lgf_distributed {
    lgf_box (*box_of)(const void *context, int rank);
    const void *context;
    lgf_view view; /* holds at least this rank's box */
} lgf_distributed;

enum { LGF_TICKETS = 8 };

typedef struct lgf_network lgf_network;

struct lgf_network {
    int rank;
    int ranks;
    void *state;
    int64_t bytes; /* what this rank's exchanges have sent to others */
    int64_t messages;

    /* Puts this rank in a group. It is called once, before any call in the scope of a group. */
    void (*divide)(lgf_network *network, int group);

    void (*gather)(lgf_network *network, const lgf_box *own, lgf_box *all);
    void (*broadcast)(lgf_network *network, lgf_scope scope, int rank, void *data, size_t bytes);
    void (*reduce)(lgf_network *network, lgf_scope scope, lgf_reduction kind, double *numbers,
                   int count);

    /* Copies to each rank what its box of `to` has in common with each box of `from`. The entries
     * travel in `axis_order`, from the slowest axis to the fastest.
     */
    void (*exchange)(lgf_network *network, lgf_scope scope, const lgf_distributed *from,
                     const lgf_distributed *to, const int *axis_order);

    /* The same in two steps, between which the arrays must be left alone. Each exchange that is
     * under way has its own ticket. Finishing a ticket that is not in use does nothing. */
    void (*start)(lgf_network *network, int ticket, lgf_scope scope, const lgf_distributed *from,
                  const lgf_distributed *to, const int *axis_order);
    void (*finish)(lgf_network *network, int ticket);

    void (*release)(lgf_network *network);
};

/* ---- Exported for liblgf_mpi of the same release, and no part of the interface ---- */

/* Makes a solver that owns a copy of the network, and releases the network on failure. `first` and
 * `shape` give this rank's block, in the caller's order of axes. For a serial solver all three are
 * NULL.
 */
LGF_API lgf_status lgf_private_solver_create(lgf_solver **solver, const lgf_grid *grid,
                                             const lgf_options *options, const lgf_network *network,
                                             const int64_t *first, const int64_t *shape);

/* Sets the message of lgf_last_error, and returns the status. */
LGF_API lgf_status lgf_private_fail(lgf_status status, const char *message);

/* Makes a collective solve fail on all ranks. A rank of a Fortran program calls it in place of
 * lgf_solver_apply, when its arrays have the wrong shape or type.
 */
LGF_API lgf_status lgf_private_solver_refuse(const lgf_solver *solver, size_t count);

#endif
