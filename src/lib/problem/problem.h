/* The one description of a problem. The public functions fill it in; every kernel, the solver and
 * the references read it. The operator is
 *
 *   c^2 + the sum over the axes of coupling * (the stencil of that axis),
 *
 * where a stencil stands for minus the second derivative.
 */
#ifndef LGF_PROBLEM_H
#define LGF_PROBLEM_H

#include "lib/base/threads.h"
#include "lib/problem/stencil.h"
#include "lib/problem/window.h"

#include <complex.h>

typedef struct lgf_axis {
    double coupling; /* the stencil's coefficient: alpha, 1 and alpha3 for a kernel's axes */
    lgf_stencil stencil;
    bool periodic;
    int64_t length; /* the period, or the nodes of a solver's grid; else 0 */
    /* At the low and the high side: 1 for a Neumann (even) wall, -1 for a Dirichlet (odd) one, and
     * 0 for none. */
    int wall[2];
    bool on_nodes; /* the walls lie on the outermost nodes, and not half a step past them */
} lgf_axis;

typedef struct lgf_problem {
    int axes;
    lgf_axis axis[LGF_AXES_MAX];
    double c; /* the root of |c^2| */
    double complex c_squared;
    bool is_complex;     /* each value is two doubles */
    lgf_options options; /* with the defaults of `threads` and `isa` filled in */

    /* Set when a method adopts the problem. */
    bool promises_tolerance; /* a larger error bound makes the status LGF_INACCURATE */
    const void *settings;    /* the method's own, or NULL */
    double complex origin;   /* the kernel's value at index 0, if the method needs it */
} lgf_problem;

static inline double lgf_alpha(const lgf_problem *problem) {
    return problem->axis[0].coupling;
}

/* The doubles in one value. */
static inline int lgf_value_parts(const lgf_problem *problem) {
    return problem->is_complex ? 2 : 1;
}

/* The lattice of the calls in two dimensions, and of those in three. */
lgf_lattice lgf_lattice_2d(double c, double alpha);
lgf_lattice lgf_lattice_3d(double c, double alpha, double alpha3, int64_t period);

/* Describes a lattice with its options, and checks nothing. */
lgf_problem lgf_problem_of(const lgf_lattice *lattice, const lgf_options *options);

/* Describes the lattice and the options that a caller gave, after checking them. Either may come
 * from another release, and the options may be NULL. */
lgf_status lgf_problem_read(lgf_problem *problem, const lgf_lattice *lattice,
                            const lgf_options *options);

/* One Fourier mode of the last axis: the problem in the axes before it, with that axis's coupling
 * times `symbol` added to c^2. So c may pass its limit. */
lgf_problem lgf_problem_mode(const lgf_problem *problem, double symbol);

/* ---- The parts of lgf_problem_read ---- */

/* A public struct that starts with its size, and may grow at its end. */
typedef struct lgf_growing {
    const char *name;
    const char *initialiser;
    size_t first_size; /* in the release that brought it */
    size_t known_size; /* of the fields that this release reads */
} lgf_growing;

/* Copies the fields that both the caller and this release know, the size aside. */
lgf_status lgf_copy_fields(const lgf_growing *kind, const void *given, void *copy);

/* Copies and checks a caller's options, which may be NULL, and fills in their defaults. */
lgf_status lgf_read_options(const lgf_options *given, lgf_options *options);

/* Refuses a c that is neither 0 nor within its limits. */
lgf_status lgf_check_c(double c);

/* Refuses a coupling outside its limits. `name` is what the message calls it. */
lgf_status lgf_check_alpha(const char *name, double alpha);

#endif
