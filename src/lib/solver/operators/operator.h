/* What the solver applies to f: a function of the stencil's symbol, such as its inverse.
 *
 * The layout, the passes and the ranks know an operator only through this type. It gives its
 * multiplier, its reach and its quick routes. Lengths are in steps, and `c_squared` is the
 * screening plus the eigenvalues of the modes along any axes that have been transformed already.
 */
#ifndef LGF_SOLVER_OPERATOR_H
#define LGF_SOLVER_OPERATOR_H

#include "lib/solver/team.h"
#include "lib/solver/view.h"

/* The kernel has died out where it has fallen by e^-39 = 1e-17. */
#define LGF_REACH_EXPONENT 39.0

/* The lines of one call of `sweep`: enough independent recurrences to hide the latency of each. */
enum { LGF_SWEEP_LINES = 8 };

/* Empirical: a longer filter is slower than two transforms. */
enum { LGF_FILTER_RADIUS_MAX = 72 };

/* A rank's part of a table of the kernel in two or three open axes. Each axis runs from 0 to half
 * its padded period, and on for `margin` more layers, which are the operator's to use. */
typedef struct lgf_kernel_table {
    const lgf_problem *kernel;
    const lgf_stage *cosine[LGF_AXES_MAX]; /* the DCT-I of each axis; NULL if it is not in use */
    lgf_view view;
    int margin;
} lgf_kernel_table;

/* How an operator's multiplier is found where several open axes leave it no closed form: its kernel
 * is tabulated, and transformed along each axis. */
typedef struct lgf_tabulation {
    int (*margin)(const lgf_problem *kernel);

    /* Fills the view, margins included. */
    lgf_status (*fill)(const lgf_kernel_table *table, int threads);

    /* Called before the transform along an axis, while the view is whole along it. */
    void (*prepare_axis)(const lgf_kernel_table *table, int axis);

    /* Called after all the transforms, to improve their accuracy. `squares` is the sum of the
     * squares of what `fill` gave on all ranks. */
    void (*refine)(lgf_team team, const lgf_kernel_table *table, double squares);
} lgf_tabulation;

typedef struct lgf_operator lgf_operator;

struct lgf_operator {
    /* The multiplier at each wavenumber of a stage, and 0 where there is none. On a padded axis it
     * is the transform of the kernel, cut off at half the period. `imaginary` may be NULL for a
     * real c^2. */
    void (*multiplier)(const lgf_operator *op, const lgf_stage *stage, double complex c_squared,
                       double *real, double *imaginary);

    /* The steps along an axis within which the kernel dies out, or more. It may be infinite. */
    double (*reach)(const lgf_operator *op, const lgf_axis *axis, double complex c_squared);

    /* The least padding that `multiplier` needs on an open axis: the period must exceed the
     * farthest distance from f to u by this, unless the kernel has died out sooner. */
    int64_t (*least_gap)(const lgf_axis *axis);

    const lgf_tabulation *tabulation;

    /* ---- Quick routes. NULL where the operator has none ---- */

    /* Whether `sweep` applies at this c^2, and so at any larger one. */
    bool (*sweep_applies)(const lgf_axis *axis, double complex c_squared);

    /* Replaces the source in each of up to LGF_SWEEP_LINES lines by gain * the result, with no
     * transform. Each line has a real c^2 for each channel. */
    void (*sweep)(const lgf_stage *stage, int count, const lgf_complex *c_squared, double gain,
                  lgf_complex *lines, ptrdiff_t pitch);

    /* A typical multiplier at high wavenumbers. That multiple of f may bypass the transforms. */
    double (*local_part)(const lgf_problem *problem);

    /* Whether it is the inverse of the stencil. James's method (james/james.h) then applies. */
    bool inverts_stencil;

    /* Only an operator that is a product over the axes has this (passes/separable.h). It needs no
     * least gap and no tabulation. So that nothing underflows, `multiplier` is asked along each
     * axis with c^2 set to minus the least eigenvalue there. Given the sum of those eigenvalues,
     * this returns the factor by which the result must still be multiplied. */
    lgf_scale (*common_factor)(const lgf_operator *op, const lgf_problem *problem,
                               double eigenvalues);

    /* For such an operator, its kernel along one axis at c^2 = 0 and at the distances from 0 to its
     * reach, which is at most LGF_FILTER_RADIUS_MAX. Returns the last distance that counts. */
    int (*filter)(const lgf_operator *op, const lgf_axis *axis, double *weights);
};

static inline bool lgf_operator_sweeps(const lgf_operator *op, const lgf_axis *axis,
                                       double complex c_squared) {
    return op->sweep && op->sweep_applies(axis, c_squared);
}

/* The inverse of c^2 minus the Laplacian (poisson.c). */
extern const lgf_operator lgf_poisson_operator;

#endif
