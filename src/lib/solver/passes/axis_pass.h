/* A pass that convolves every line of an array along one axis, and leaves the lines where they are.
 * A short kernel is applied as a filter, and a long one by the stage's transform. */
#ifndef LGF_SOLVER_AXIS_PASS_H
#define LGF_SOLVER_AXIS_PASS_H

#include "lib/solver/operators/operator.h"

/* The places on both sides of a line's source that a filter may read. */
enum { LGF_HALO_MAX = 2 * (LGF_FILTER_RADIUS_MAX + LGF_GHOSTS_MAX + 1) };

/* A place outside the source holds `sign` times the value at `node`. */
typedef struct lgf_halo_entry {
    int64_t place;
    int64_t node;
    double sign;
} lgf_halo_entry;

/* An even kernel along one axis. */
typedef struct lgf_axis_kernel {
    const lgf_stage *stage;
    int radius; /* of the filter, or -1 if the multiplier is to be used */
    double weights[LGF_FILTER_RADIUS_MAX + 1];
    int halo_count;
    lgf_halo_entry halo[LGF_HALO_MAX];
    double *multiplier; /* for each wavenumber of the stage */
} lgf_axis_kernel;

/* Sets the halo from the stage and the radius. */
void lgf_axis_kernel_find_halo(lgf_axis_kernel *kernel);

typedef struct lgf_axis_pass {
    const lgf_axis_kernel *kernel;
    int axis;
    double gain;
    int32_t isa;
    lgf_view from; /* holds the stage's source along the axis */
    lgf_view to;   /* holds its result for the same lines, and may overlap them node for node */
} lgf_axis_pass;

/* The entries of a worker's scratch for passes of a stage over at most this many lines. */
int64_t lgf_axis_pass_room(const lgf_stage *stage, int64_t lines);

void lgf_axis_pass_run(lgf_team team, const lgf_axis_pass *pass);

/* Filters the first `width` columns of a tile, whose rows are `pitch` doubles apart, in place: row
 * n becomes the sum over |d| <= radius of weights[|d|] * row (n + radius + d), for n < count. It
 * works in whole blocks, so the pitch must be a multiple of 8, and LGF_FILTER_ROWS more rows must
 * follow (filter_simd.c). */
enum { LGF_FILTER_ROWS = 5 };
typedef void lgf_filter_kernel(const double *weights, int radius, double *tile, ptrdiff_t pitch,
                               int64_t width, int64_t count);
LGF_SIMD_DECLARE(lgf_filter_kernel, lgf_filter);

#endif
