/* The exchanges among ranks that come between the passes. Each takes the source on to the later
 * stage, or with `of_result` takes the result back. All are collective. */
#ifndef LGF_SOLVER_EXCHANGES_H
#define LGF_SOLVER_EXCHANGES_H

#include "lib/solver/solver.h"

/* Within a group, between the `lines` that a stage has made of a plane and solver->columns. */
void lgf_exchange_lines(const lgf_solver *solver, const lgf_stage *stage, lgf_complex *lines,
                        bool of_result);

/* Where this rank has its planes of a round. Rounds that are in_flight apart use the same place. */
lgf_complex *lgf_round_planes(const lgf_solver *solver, int64_t round);

/* Starts the exchange between `work` and that place, which must be free. */
void lgf_round_start(const lgf_solver *solver, lgf_complex *work, int64_t round, bool of_result);

/* Waits for any exchange that is using the place of a round. */
void lgf_round_finish(const lgf_solver *solver, int64_t round);

#endif
