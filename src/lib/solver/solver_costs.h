/* The solver's empirical costs. They choose between routes, decide how many threads start, and
 * refuse hopeless work. Times are seconds on one core of a Zen 3 with AVX2. */
#ifndef LGF_SOLVER_COSTS_H
#define LGF_SOLVER_COSTS_H

/* The grid nodes whose work repays one more thread. */
#define SOLVER_THREAD_NODES 8192

/* ---- Tabulating and transforming a kernel ---- */

#define SPECTRUM_SECONDS 2e-5       /* for each table */
#define SPECTRUM_ENTRY_SECONDS 2e-8 /* for each of its entries */

/* ---- A solve across ranks ---- */

#define PLANE_NODE_SECONDS 3e-8 /* for each node of a plane that one rank solves alone */
#define SPLIT_NODE_SECONDS 6e-8 /* the same where several ranks split it, with their exchanges */
#define MESSAGE_SECONDS 4e-6    /* for a message and its answer */
#define PEER_SECONDS 2e-7       /* for each rank in a round's exchanges, even without a message */

#endif
