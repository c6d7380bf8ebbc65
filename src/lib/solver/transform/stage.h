/* The stage of one axis: the transform that turns its stencil into a product.
 *
 * A line holds two lanes: a complex row, or two real ones. An open side is first closed far away,
 * so that the line is periodic, or has a wall at both ends. Its modes are then those of a Fourier,
 * cosine or sine transform, and each has a tone t, with the angle
 *
 *   theta = pi (2 t + shift) / period.
 *
 * Fourier modes k and period - k have the same tone. Between walls, mode t has the tone t.
 */
#ifndef LGF_SOLVER_STAGE_H
#define LGF_SOLVER_STAGE_H

#include "lib/base/isa.h"
#include "lib/problem/problem.h"
#include "lib/solver/sizes.h"
#include "lib/solver/transform/dft.h"

/* What the two lanes are to the stage. */
typedef enum lgf_packing {
    LGF_PACKING_COMPLEX,   /* parts of one complex number, which the transform may mix */
    LGF_PACKING_TWO_MODES, /* modes of an earlier stage with different tones, which it must not mix
                            */
    LGF_PACKING_TWO_ROWS   /* two real rows. Each makes lines of its own, with two modes in each */
} lgf_packing;

typedef struct lgf_stage {
    lgf_axis axis;
    lgf_packing packing;
    lgf_range source;
    lgf_range result;

    int64_t period; /* of the closed axis with its mirror image, or 0 if there is no transform */
    int64_t span;   /* the nodes of the closed axis */
    int64_t offset; /* of node 0 among them */
    int wall[2];    /* of the closed axis: both 0 if it is periodic */
    int odd_walls;  /* the number of odd walls */
    int64_t modes;
    int64_t wavenumbers;
    int64_t lines;           /* that the modes make for the next stage */
    int64_t length;          /* of the Fourier transform behind it all */
    ptrdiff_t buffer_length; /* room for a line with its ghosts, or for its modes and one more */

    /* What an outline lacks, and so does a stage without a transform. */
    const lgf_dft *dft;
    const struct lgf_line_transforms *transforms;
    double *three_point;    /* 4 sin^2(theta / 2) for each tone */
    double *symbols;        /* lgf_stage_symbol for each tone */
    lgf_complex *rotations; /* e^(-i theta / 2), or NULL */
    lgf_complex *twiddles;  /* e^(-i pi j / length), or NULL */
    struct lgf_stage *next;
} lgf_stage;

static inline bool lgf_axis_is_open(const lgf_axis *axis) {
    return !axis->periodic && !(axis->wall[0] && axis->wall[1]);
}

/* The nodes at which f is read: all but those on an odd wall. */
static inline lgf_range lgf_axis_source(const lgf_axis *axis) {
    const lgf_range source = {axis->on_nodes && axis->wall[0] < 0,
                              axis->length - 1 - (axis->on_nodes && axis->wall[1] < 0)};
    return source.first <= source.last ? source : (lgf_range){0, -1};
}

/* The nodes at which u is written. */
static inline lgf_range lgf_axis_result(const lgf_axis *axis, int ghosts) {
    return (lgf_range){-ghosts, axis->length - 1 + ghosts};
}

/* On an open axis, the farthest that a source or its mirror image lies from a node of u. */
static inline int64_t lgf_axis_farthest(const lgf_axis *axis, int ghosts) {
    const int64_t last = axis->length - 1;
    return last + ghosts + (axis->wall[0] || axis->wall[1] ? last + !axis->on_nodes : 0);
}

static inline int lgf_stage_ghosts(const lgf_stage *stage) {
    return (int)-stage->result.first;
}

static inline bool lgf_stage_is_fourier(const lgf_stage *stage) {
    return stage->wall[0] == 0;
}

/* The sizes of a stage. `period` is for an open axis: even, and a multiple of 4 with a wall. */
lgf_stage lgf_stage_sized(const lgf_axis *axis, lgf_packing packing, int ghosts, int64_t period);

/* The tone of a lane of a line. Lines come in the order of their tones. */
int64_t lgf_stage_wavenumber(const lgf_stage *stage, int64_t line, int channel);

/* The coupling times the stencil's symbol. */
double lgf_stage_symbol(const lgf_stage *stage, int64_t wavenumber);

/* Where a tone lies in the cosine transform of a kernel over the period of an open axis. */
static inline int64_t lgf_stage_frequency(const lgf_stage *stage, int64_t wavenumber) {
    return wavenumber + stage->odd_walls / 2;
}

/* Moves a place past the closed axis to its image within the span, and returns the sign. */
double lgf_stage_image(const lgf_stage *stage, int64_t *place);

/* Completes the result from the nodes of the closed axis: on odd walls, and at the ghosts past it.
 */
void lgf_stage_extend(const lgf_stage *stage, lgf_complex *values);

/* The stages of a solver, each of which is made once. Both lists start as NULL. */
typedef struct lgf_stage_cache {
    lgf_stage *stages;
    lgf_dft *transforms;
    const lgf_options *options;
    lgf_complex *buffers; /* two of any stage, to plan in */
} lgf_stage_cache;

lgf_status lgf_stage_find(lgf_stage_cache *cache, const lgf_stage *sized, const lgf_stage **found);
void lgf_stage_cache_release(lgf_stage_cache *cache);

/* ---- The transforms (stage_simd.c) ----
 *
 * Node j of a line is values[offset + j]. Both arrays are slots, and the low ghosts lie in the end
 * of the slot before. The input is overwritten. There and back, a line gains the factor
 * lgf_stage_gain, provided that Fourier modes k and period - k change places. */

/* What multiplies tone t: gain * ({lane[0][t * step], lane[1][t * step]} - direct), which is a
 * complex number, or else a real one for each lane. */
typedef struct lgf_factors {
    const double *channel[2];
    ptrdiff_t step;
    double local_part;
    double gain;
    bool is_complex;
} lgf_factors;

typedef struct lgf_line_transforms {
    void (*forward)(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes);
    /* Between the two, and makes the Fourier modes change places. */
    void (*multiply)(const lgf_stage *stage, const lgf_factors *factors, lgf_complex *modes);
    void (*backward)(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values);
} lgf_line_transforms;

LGF_SIMD_DECLARE(const lgf_line_transforms, lgf_transforms);

static inline double lgf_stage_gain(const lgf_stage *stage) {
    const bool doubles = lgf_stage_is_fourier(stage) && stage->packing != LGF_PACKING_COMPLEX;
    return (doubles ? 2 : 1) * (double)stage->period;
}

/* From Fourier modes k and -k to twice the sums of the line with cos and with sin, which keep the
 * lanes apart. */
static inline void lgf_separate_modes(lgf_complex *a, lgf_complex *b) {
    const lgf_complex sum = *a + *b;
    *b = lgf_times_i(*a - *b);
    *a = sum;
}

/* From those two to twice the modes -k and k. */
static inline void lgf_combine_modes(lgf_complex *a, lgf_complex *b) {
    const lgf_complex turned = lgf_times_i(*b);
    *b = *a - turned;
    *a += turned;
}

#endif
