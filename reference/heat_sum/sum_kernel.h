/* What the heat sum knows of a kernel before it computes anything: bounds on its integrand and on
 * its decay.
 *
 * The time runs along the ray t = (1 - i tilt) r, r > 0, which halves the argument of a complex
 * c^2. With x = c^2 + the symbols, the integrand is the mean over the angles of wave * exp(-x t):
 *
 *   the kernel            wave = cos(n . theta)
 *   a difference          wave = cos(n . theta) - 1
 *   a period at c = 0     wave = cos(n . theta), less 1 on the periodic axis's constant mode
 *
 * A Mehrstellen stencil has x = sum p + delta p_1 p_2 p_3, with b = 1 - s/12 and p = s/b along each
 * axis, and its wave is divided by b_1 b_2 b_3. In the plane, delta is 0. */
#ifndef REFERENCE_SUM_KERNEL_H
#define REFERENCE_SUM_KERNEL_H

#include "reference/ball/ball.h"

typedef struct sum_kernel {
    const ball_task *task;
    const lgf_problem *problem;
    int axes;
    int parts;      /* the balls in one value: 2 if it is complex */
    bool subtracts; /* a difference, or a period at c = 0 */
    bool positive;  /* every factor is positive, so that nothing cancels in the sum */
    double tilt;
    slong inverse_delta;    /* 1/delta of a Mehrstellen stencil in 3D, and else 0 */
    int twin[LGF_AXES_MAX]; /* the first axis that has the same factors as this one */
    arb_ptr coupling;       /* of each axis */
    mag_t ray;              /* at least |1 - i tilt| */
    mag_t screening;        /* at most the real part of (1 - i tilt) c^2 */
} sum_kernel;

void sum_kernel_init(sum_kernel *kernel, const ball_task *task);
void sum_kernel_clear(sum_kernel *kernel);

/* A majorant: a function of r that falls, and exceeds the mean of |wave * exp(-x t)|. */
typedef struct sum_majorant {
    const sum_kernel *kernel;
    bool subtracts;
    double spread[LGF_AXES_MAX]; /* if it subtracts: |wave| <= the sum of spread^2 s / 2 */
} sum_majorant;

/* For the wave cos(n . theta), at any n. */
sum_majorant sum_majorant_plain(const sum_kernel *kernel);

/* For the wave cos(n . theta) - 1, and for the kernel's own wave, at all indices up to `reach`. */
sum_majorant sum_majorant_difference(const sum_kernel *kernel, const int64_t *reach);
sum_majorant sum_majorant_own(const sum_kernel *kernel, const int64_t *reach);

/* The majorant at r, without its factor exp(-screening r). */
void sum_majorant_at(mag_t bound, const sum_majorant *majorant, const mag_t r);

/* Bounds on its integral over |dt|: from r to infinity, and from 0 to r, where NULL is infinity. */
void sum_majorant_tail(mag_t bound, const sum_majorant *majorant, const mag_t r);
void sum_majorant_integral(mag_t bound, const sum_majorant *majorant, const mag_t r);

/* A bound on |(1 - i tilt) x| at all angles. */
void sum_symbol_bound(mag_t bound, const sum_kernel *kernel);

/* |G(n)| <= 2^front exp(-n . rate), at all folded indices n. */
typedef struct sum_decay {
    double front;
    double rate[LGF_AXES_MAX];
} sum_decay;

/* The bound that is about the best at one index. Where the kernel has hardly decayed, or does not
 * decay exponentially, `front` is infinite and the rates are 0. */
sum_decay sum_decay_towards(const sum_kernel *kernel, const int64_t *index);

/* Just under n . rate / ln 2. */
double sum_decay_bits(const sum_decay *decay, const int64_t *index);

#endif
