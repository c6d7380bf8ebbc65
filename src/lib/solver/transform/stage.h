/* The stage of one axis: the transform that diagonalises its stencil.
 *
 * A line is an array of pairs of doubles, and its two channels are the first and the second of each
 * pair. They hold a complex row, or two real ones. An open side is first closed far away, so that
 * the line is periodic, or has a wall at both ends. A wall is even (Neumann) or odd (Dirichlet).
 * The modes are then those of a DFT, a DCT or a DST, and each has a wavenumber k, with the angle
 *
 *   theta = pi (2 k + odd_walls) / period.
 *
 * Fourier modes k and period - k have the same wavenumber. Between walls, mode k has the wavenumber
 * k. Schumann and Sweet (J. Comput. Phys. 75, 1988) give the transforms for walls that lie between
 * nodes. A ghost is a node of u that lies outside the grid. */
#ifndef LGF_SOLVER_STAGE_H
#define LGF_SOLVER_STAGE_H

#include "lib/base/isa.h"
#include "lib/problem/problem.h"
#include "lib/solver/sizes.h"
#include "lib/solver/transform/dft.h"

/* What the two channels of a line hold. */
typedef enum lgf_packing {
    LGF_PACKING_COMPLEX,   /* the parts of a complex number, which the transform may mix */
    LGF_PACKING_TWO_MODES, /* two modes of an earlier stage, which it must keep apart */
    LGF_PACKING_TWO_ROWS   /* two real rows, whose modes go two to a line */
} lgf_packing;

typedef struct lgf_stage {
    lgf_axis axis;
    lgf_packing packing;
    lgf_range source; /* the nodes at which f is read */
    lgf_range result; /* the nodes at which u is written, with its ghosts */

    /* Of the closed axis with its mirror image. 0 on an axis that is swept, which is solved with no
     * transform. */
    int64_t period;
    int64_t span;   /* the nodes of the closed axis */
    int64_t offset; /* the place of the grid's node 0 among them */
    int wall[2];    /* of the closed axis: 1 if even, -1 if odd; both 0 if it is periodic */
    int odd_walls;  /* how many of those two are odd */
    int64_t modes;
    int64_t wavenumbers;
    int64_t lines;           /* how many lines the modes make for the next stage */
    int64_t length;          /* of the complex DFT that computes the transform */
    ptrdiff_t buffer_length; /* room for a line with its ghosts, or for its modes and one more */

    /* Set for James's method, between two odd walls that are not on nodes. Its lines are nearly
     * constant, so the backward transform takes that constant, the level, out of the modes and adds
     * it to the nodes. This saves digits: the FFT's rounding is in proportion to what passes
     * through it. */
    bool is_levelled;

    /* NULL until lgf_stage_find has planned the transform, and on an axis that is swept. */
    const lgf_dft *dft;
    struct lgf_direct *direct; /* in place of the DFT, for some lines with two walls on nodes */
    const struct lgf_line_transforms *transforms;
    double *three_point;     /* 4 sin^2(theta / 2) for each wavenumber */
    double *symbols;         /* the stencil's eigenvalue for each wavenumber */
    lgf_complex *rotations;  /* e^(-i theta / 2), or NULL */
    lgf_complex *twiddles;   /* e^(-i pi j / length), or NULL */
    lgf_complex *unit_level; /* the modes that give 1 at every node, or NULL */
    double *tails;           /* of an open axis with the spectral stencil (spectral_tail.h) */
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

/* The sizes of a stage, with no transform planned. `period` is read only for an open axis: it is
 * even, and a multiple of 4 with a wall.
 */
lgf_stage lgf_stage_sized(const lgf_axis *axis, lgf_packing packing, int ghosts, int64_t period);

/* The wavenumber in one channel of a line that the stage makes for the next. It never falls from
 * one line to the next. */
int64_t lgf_stage_wavenumber(const lgf_stage *stage, int64_t line, int channel);

/* The eigenvalue of a wavenumber: the coupling times the stencil's symbol. */
double lgf_stage_symbol(const lgf_stage *stage, int64_t wavenumber);

/* The index of a wavenumber in a kernel's spectrum over the padded period of an open axis. */
static inline int64_t lgf_stage_frequency(const lgf_stage *stage, int64_t wavenumber) {
    return wavenumber + stage->odd_walls / 2;
}

/* Moves a place that is outside the closed axis to its image inside. Returns the sign by which the
 * values at the two differ.
 */
double lgf_stage_image(const lgf_stage *stage, int64_t *place);

/* Completes a line of u from its values inside the closed axis: 0 on odd walls, and the images at
 * the ghosts outside.
 */
void lgf_stage_extend(const lgf_stage *stage, lgf_complex *values);

static inline bool lgf_stage_needs_extending(const lgf_stage *stage) {
    return stage->result.first < 0 || (stage->axis.on_nodes && stage->odd_walls > 0);
}

/* The planned stages of a solver, so that each is made once. Both lists start as NULL. */
typedef struct lgf_stage_cache {
    lgf_stage *stages;
    lgf_dft *transforms;
    const lgf_options *options;
    lgf_complex *buffers; /* room for two lines of any stage, for FFTW to plan in */
} lgf_stage_cache;

/* Finds the planned stage with these sizes in the cache, or plans and adds it. */
lgf_status lgf_stage_find(lgf_stage_cache *cache, const lgf_stage *sized, const lgf_stage **found);
void lgf_stage_cache_release(lgf_stage_cache *cache);

/* ---- The transforms (stage_simd.c) ----
 *
 * Node j of a line is values[offset + j]. Both arrays are buffers of buffer_length entries, and the
 * low ghosts lie in the end of the buffer before. The input is overwritten. Forward and back, a
 * line gains the factor lgf_stage_gain, provided that Fourier modes k and period - k change places
 * in between.
 */

/* The multiplier of wavenumber k is gain * ({channel[0][k * step], channel[1][k * step]} -
 * local_part). That pair is one complex number, or else a real one for each channel.
 */
typedef struct lgf_factors {
    const double *channel[2];
    ptrdiff_t step;
    double local_part;
    double gain;
    bool is_complex;
} lgf_factors;

typedef struct lgf_line_transforms {
    void (*forward)(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes);
    /* Multiplies the modes, and makes Fourier modes k and period - k change places. */
    void (*multiply)(const lgf_stage *stage, const lgf_factors *factors, lgf_complex *modes);
    void (*backward)(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values);
} lgf_line_transforms;

LGF_SIMD_DECLARE(const lgf_line_transforms, lgf_transforms);

/* The transforms are not normalised: forward and back, they multiply a line by this. */
static inline double lgf_stage_gain(const lgf_stage *stage) {
    const bool doubles = lgf_stage_is_fourier(stage) && stage->packing != LGF_PACKING_COMPLEX;
    return (doubles ? 2 : 1) * (double)stage->period;
}

/* Turns Fourier modes k and -k into twice the sums of the line with cos and with sin. Those sums
 * have real coefficients, and so keep the two channels apart.
 */
static inline void lgf_separate_modes(lgf_complex *a, lgf_complex *b) {
    const lgf_complex sum = *a + *b;
    *b = lgf_times_i(*a - *b);
    *a = sum;
}

/* Turns the sums with cos and with sin into twice the Fourier modes -k and k. */
static inline void lgf_combine_modes(lgf_complex *a, lgf_complex *b) {
    const lgf_complex turned = lgf_times_i(*b);
    *b = *a - turned;
    *a += turned;
}

#endif
