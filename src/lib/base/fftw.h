/* The library's one way to make and destroy FFTW plans.
 *
 * Any thread may call these while the host program plans with FFTW too. Every plan runs on one
 * thread, so that values do not depend on the thread count: share it between OpenMP threads through
 * fftw_execute_dft, on arrays that are aligned like those it was planned for.
 */
#ifndef LGF_FFTW_H
#define LGF_FFTW_H

#include <fftw3.h>
#include <lgf.h>

enum { LGF_TRANSFORM_AXES_MAX = 3 };

/* Only complex transforms, which are the ones that FFTW vectorises best. The real kinds could not
 * be kept apart from the host's wisdom in the same way: with FFTW_CONSERVE_MEMORY, FFTW 3.3.10
 * finds no plan for long odd real transforms, and searches for minutes for some DCTs. */
typedef enum lgf_transform_kind {
    LGF_TRANSFORM_FORWARD = FFTW_FORWARD,  /* with e^(-i...) */
    LGF_TRANSFORM_BACKWARD = FFTW_BACKWARD /* with e^(+i...) */
} lgf_transform_kind;

/* A problem of FFTW's guru interface. Each axis is {length, input stride, output stride}, with
 * strides in complex numbers, and a length of 0 ends a list. For instance
 *
 *   {.kind = LGF_TRANSFORM_FORWARD, .axes = {{n, 1, 1}}, .batch = {{rows, n, n}},
 *    .in = a, .out = b}
 */
typedef struct lgf_transform {
    lgf_transform_kind kind;
    fftw_iodim64 axes[LGF_TRANSFORM_AXES_MAX];
    fftw_iodim64 batch[LGF_TRANSFORM_AXES_MAX];
    void *in;
    void *out;
    unsigned flags; /* such as FFTW_DESTROY_INPUT, but not the planner's rigour */
} lgf_transform;

/* LGF_PLANNING_MEASURE overwrites both arrays. On failure *plan is NULL, and the status is
 * LGF_NO_MEMORY, or LGF_UNSUPPORTED if FFTW has no algorithm that the flags allow. */
lgf_status lgf_fftw_plan(fftw_plan *plan, const lgf_transform *transform, int32_t planning);

/* NULL is allowed. */
void lgf_fftw_destroy(fftw_plan plan);

/* The least 2^a 3^b 5^c 7^d that is at least `minimum`, which is at most 2^60. */
int64_t lgf_fftw_size(int64_t minimum);

#endif
