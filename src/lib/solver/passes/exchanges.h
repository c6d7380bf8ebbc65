/* The global transposes that come between the passes when several ranks solve one field. Each takes
 * the source on to the later stage, or with `of_result` takes the result back. All are collective.
 * The planes of modes travel in rounds, of which a few are under way at once
 * (ranks/decomposition.h). */
#ifndef LGF_SOLVER_EXCHANGES_H
#define LGF_SOLVER_EXCHANGES_H

#include "lib/solver/solver.h"

/* Within a group of ranks that split one plane. Before it, `lines` has this rank's piece of every
 * line that the stage has made. After it, solver->columns has some of those lines whole. */
void lgf_exchange_lines(const lgf_solver *solver, const lgf_stage *stage, lgf_complex *lines,
                        bool of_result);

/* Where this rank has its planes of a round. Rounds that are in_flight apart use the same place. */
lgf_complex *lgf_round_planes(const lgf_solver *solver, int64_t round);

/* Starts the exchange between `work`, which holds the field after the first pass, and the planes at
 * lgf_round_planes. No other exchange may be using those. */
void lgf_round_start(const lgf_solver *solver, lgf_complex *work, int64_t round, bool of_result);

/* Waits for any exchange that is using the place of a round. */
void lgf_round_finish(const lgf_solver *solver, int64_t round);

#endif
