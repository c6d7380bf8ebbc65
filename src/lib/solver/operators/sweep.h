/* The fast path for the last stage at order 2: two sweeps in place of two transforms. */
#ifndef LGF_SOLVER_SWEEP_H
#define LGF_SOLVER_SWEEP_H

#include "lib/solver/transform/stage.h"

/* Enough independent sweeps to hide the latency of each. */
enum { LGF_SWEEP_LINES = 8 };

/* Whether sweeps serve at this c^2, and so at any larger one. */
bool lgf_sweep_applies(const lgf_axis *axis, double complex c_squared);

/* Replaces the source in each of up to LGF_SWEEP_LINES lines by gain * the result. Each line has a
 * real c^2 for each lane. */
void lgf_sweep(const lgf_stage *stage, int count, const lgf_complex *c_squared, double gain,
               lgf_complex *lines, ptrdiff_t pitch);

#endif
