/* Copies between the rows of an array with any strides and the two lanes of a block's slots. */
#ifndef LGF_SOLVER_LANES_H
#define LGF_SOLVER_LANES_H

#include "lib/solver/transform/dft.h"

#include <stdbool.h>

enum { LGF_SLOTS_MAX = 32 };

typedef struct lgf_lane_rows {
    double *start[LGF_SLOTS_MAX][2]; /* of each lane of each slot */
    int64_t slots;
    int64_t length;
    ptrdiff_t step; /* along a row, in doubles */
    bool are_real;  /* else the lanes of a slot are the two parts of one row */
} lgf_lane_rows;

/* The rows get gain * values + share * addends. With a share of 0 the addends are not read. */
typedef struct lgf_lane_targets {
    const lgf_lane_rows *rows;
    const lgf_lane_rows *addends;
    double gain;
    double share;
} lgf_lane_targets;

/* One slot, for rows whose own entries lie together. The processor does not run ahead along them
 * while it transforms, so their start is best fetched before that. */
void lgf_lanes_fetch(const lgf_lane_rows *rows, int64_t slot);
void lgf_lanes_load(const lgf_lane_rows *rows, int64_t slot, lgf_complex *values);
void lgf_lanes_store(const lgf_lane_targets *to, int64_t slot, const lgf_complex *values);

/* All slots, `pitch` apart, for rows that lie closer to each other than their own entries do. */
void lgf_lanes_load_across(const lgf_lane_rows *rows, lgf_complex *values, ptrdiff_t pitch);
void lgf_lanes_store_across(const lgf_lane_targets *to, const lgf_complex *values, ptrdiff_t pitch);

#endif
