/* lgf: lattice Green's functions of the screened Poisson equation.
 *
 * B(n,m) decays at infinity and solves
 *
 *   (c^2 + 2 + 2 alpha) B(n,m) - alpha [B(n+1,m) + B(n-1,m)] - [B(n,m+1) + B(n,m-1)] = delta(n,m).
 *
 * No function prints, exits or keeps a pointer that it was given. Any number of threads may call
 * the library at once; a plan or a solver serves one call at a time. OpenMP and FFTW end the
 * process if they find no thread or no memory. The library checks for both first, so that is left
 * to happen only if something else takes the last of them in between.
 */
#ifndef LGF_H
#define LGF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define LGF_API __attribute__((visibility("default")))
#else
#define LGF_API
#endif

#define LGF_VERSION_MAJOR 1
#define LGF_VERSION_MINOR 2
#define LGF_VERSION_PATCH 0

/* The version of the library in use, such as "1.2.0". */
LGF_API const char *lgf_version(void);

/* ---- Limits. c may also be 0 where a function says so. ---- */

#define LGF_C_MIN 1e-30
#define LGF_C_MAX 1e6
#define LGF_ALPHA_MIN 1e-8
#define LGF_ALPHA_MAX 1e8
#define LGF_INDEX_MAX 1000000000

/* The heat kernel has full relative accuracy above this. Smaller values may come out as 0. */
#define LGF_VALUE_MIN 1e-290

/* ---- Status. The numbers never change; later releases may add to them. ---- */

typedef enum lgf_status {
    LGF_OK = 0,
    LGF_INACCURATE = 1,  /* the values were written, but miss the tolerance or the mean of f */
    LGF_INVALID = 2,     /* an argument is malformed or past a limit */
    LGF_NO_MEMORY = 3,   /* an allocation failed */
    LGF_UNSUPPORTED = 4, /* this method or processor cannot do what was asked */
    LGF_TOO_COSTLY = 5   /* the work would take hours, or more memory than there is */
} lgf_status;

/* A fixed phrase for a status. */
LGF_API const char *lgf_status_text(lgf_status status);

/* One line on the calling thread's latest status other than LGF_OK: the cause, and what to try. */
LGF_API const char *lgf_last_error(void);

/* ---- Options ---- */

typedef enum lgf_method {
    LGF_METHOD_HEAT = 0,       /* heat kernel: full relative accuracy for every c */
    LGF_METHOD_FFT = 1,        /* Hou and Colonius, Algorithm 1 */
    LGF_METHOD_TRAPEZOID = 2,  /* one trapezoid sum for each entry */
    LGF_METHOD_SERIES = 3,     /* the N-term series G_N */
    LGF_METHOD_ASYMPTOTIC = 4, /* Katsura and Inawashiro; alpha = 1, and no tolerance */
    LGF_METHOD_BOX = 5,        /* one FFT of 1/symbol on a periodic box */
    LGF_METHOD_CONTINUUM = 6   /* K_0, or the far field of the difference; no tolerance */
} lgf_method;

typedef enum lgf_isa {
    LGF_ISA_AUTO = 0, /* the widest that the processor has, or what $LGF_ISA names */
    LGF_ISA_PORTABLE = 1,
    LGF_ISA_AVX2 = 2,
    LGF_ISA_AVX512 = 3
} lgf_isa;

typedef enum lgf_planning {
    LGF_PLANNING_QUICK = 0,  /* next to no time, and the same rounding on every run */
    LGF_PLANNING_MEASURE = 1 /* FFTW times its candidates: for plans that run many times */
} lgf_planning;

/* What stands for minus the Laplacian. The Mehrstellen stencils are for kernels with c = 0,
 * alpha = alpha3 = 1 and no period. */
typedef enum lgf_stencil_kind {
    LGF_STENCIL_CENTRED = 0,     /* central differences of order 2 (the default), 4, 6 or 8 */
    LGF_STENCIL_SPECTRAL = 1,    /* the symbol theta^2 along every axis. It takes no order */
    LGF_STENCIL_MEHRSTELLEN = 2, /* the compact scheme L u = R f, of order 4 (the default) or 6 */
    LGF_STENCIL_MEHRSTELLEN_LEFT = 3 /* its left side alone: L u = f */
} lgf_stencil_kind;

/* Start from LGF_OPTIONS_INIT, or pass NULL. Zero is the default of every field. Later releases
 * add fields at the end, and `size` tells them which ones the caller knows. */
typedef struct lgf_options {
    size_t size;
    double tolerance;    /* absolute. Default: full precision for the heat kernel, else 1e-12 */
    int64_t forced_size; /* N_pts, nodes, terms or the box's side, in place of a tolerance */
    int32_t method;      /* an lgf_method. 3D has HEAT, BOX and, with a period, FFT */
    int32_t threads;     /* at most; default: OpenMP's, within any quota. No value depends on it */
    int32_t isa;         /* an lgf_isa */
    int32_t planning;    /* an lgf_planning */
    int32_t difference;  /* nonzero: B(n,m) - B(0,0), which is finite at c = 0 too */
    int32_t spectral;    /* nonzero: a periodic axis has the spectral symbol */
    int32_t order;       /* of the stencil: 2, 4, 6 or 8 */
    int32_t fast;        /* nonzero: 0 for entries that are certainly under the tolerance */
    int32_t stencil;     /* an lgf_stencil_kind */
    int32_t reserved;    /* must be 0 */
} lgf_options;

#define LGF_OPTIONS_INIT                                                                           \
    { sizeof(lgf_options), 0.0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }

/* ---- Values and tables in two dimensions ----
 *
 * Entry (n,m) of a table goes to values[(n - n.first) * strides[0] + (m - m.first) * strides[1]].
 * Strides count doubles and may be negative; NULL means packed, with the last index fastest.
 * `errors` may be NULL. Otherwise it is laid out like `values`, and gets a bound on each absolute
 * error, or NaN from a method that has none.
 */

/* The indices first, first + 1, ..., last. */
typedef struct lgf_range {
    int64_t first;
    int64_t last;
} lgf_range;

LGF_API lgf_status lgf_value(double c, double alpha, int64_t n, int64_t m, double *value);

LGF_API lgf_status lgf_table(double c, double alpha, lgf_range n, lgf_range m, double *values,
                             double *errors, const ptrdiff_t *strides, const lgf_options *options);

/* values[i] = B(n[i], m[i]) for i < count. */
LGF_API lgf_status lgf_points(double c, double alpha, size_t count, const int64_t *n,
                              const int64_t *m, double *values, double *errors,
                              const lgf_options *options);

/* A plan fixes c, alpha and the options, and keeps its work space from one call to the next. */
typedef struct lgf_plan lgf_plan;

/* On failure *plan is NULL. */
LGF_API lgf_status lgf_plan_create(lgf_plan **plan, double c, double alpha,
                                   const lgf_options *options);

/* Optional: allocates and plans now for a later lgf_plan_table over these ranges. */
LGF_API lgf_status lgf_plan_prepare(lgf_plan *plan, lgf_range n, lgf_range m);

LGF_API lgf_status lgf_plan_table(lgf_plan *plan, lgf_range n, lgf_range m, double *values,
                                  double *errors, const ptrdiff_t *strides);

LGF_API lgf_status lgf_plan_points(lgf_plan *plan, size_t count, const int64_t *n, const int64_t *m,
                                   double *values, double *errors);

/* NULL is allowed. */
LGF_API void lgf_plan_destroy(lgf_plan *plan);

/* ---- Three dimensions ----
 *
 * The third axis has the coefficient alpha3, and is unbounded if period is 0. c may be 0; the mean
 * over a period is then B(n,m) - B(0,0), divided by the period. Tables take three strides.
 */

LGF_API lgf_status lgf_table_3d(double c, double alpha, double alpha3, int64_t period, lgf_range n,
                                lgf_range m, lgf_range l, double *values, double *errors,
                                const ptrdiff_t *strides, const lgf_options *options);

LGF_API lgf_status lgf_points_3d(double c, double alpha, double alpha3, int64_t period,
                                 size_t count, const int64_t *n, const int64_t *m, const int64_t *l,
                                 double *values, double *errors, const lgf_options *options);

/* ---- Any kernel: in two or three dimensions, with a real c or a complex c^2 ---- */

/* Start from LGF_LATTICE_INIT: two axes, alpha = alpha3 = 1 and c = 0. It grows as the options do.
 */
typedef struct lgf_lattice {
    size_t size;
    int32_t axes;       /* 2 or 3 */
    int32_t is_complex; /* nonzero: c_squared stands in place of c, and the values are complex */
    double c;
    double c_squared[2]; /* the real part, which must not be negative, and the imaginary part */
    double alpha;
    double alpha3;
    int64_t period; /* of the third axis, or 0 */
} lgf_lattice;

#define LGF_LATTICE_INIT                                                                           \
    { sizeof(lgf_lattice), 2, 0, 0.0, {0.0, 0.0}, 1.0, 1.0, 0 }

/* On failure *plan is NULL. */
LGF_API lgf_status lgf_plan_create_on(lgf_plan **plan, const lgf_lattice *lattice,
                                      const lgf_options *options);

/* A table from any plan, with a range and a stride for each axis. A complex value is two doubles,
 * as in C's double complex, and its error is one. Strides count values. */
LGF_API lgf_status lgf_plan_fill(lgf_plan *plan, const lgf_range *ranges, double *values,
                                 double *errors, const ptrdiff_t *strides);

/* Points from any plan. indices[axis] is an array of `count` indices. */
LGF_API lgf_status lgf_plan_evaluate(lgf_plan *plan, size_t count, const int64_t *const *indices,
                                     double *values, double *errors);

/* ---- The solver of (screening^2 - Laplacian) u = f ---- */

#define LGF_SPACING_RATIO_MAX 1e6
#define LGF_GHOSTS_MAX 16

/* A wall keeps the order of the stencil only if the mirrored solution is smooth. Otherwise u is of
 * second order. */
typedef enum lgf_boundary {
    LGF_BOUNDARY_OPEN = 0,     /* the grid goes on for ever, with f = 0 */
    LGF_BOUNDARY_PERIODIC = 1, /* on both sides of an axis, whose length is the period */
    LGF_BOUNDARY_EVEN = 2,     /* a wall, past which u is its mirror image */
    LGF_BOUNDARY_ODD = 3,      /* a wall, past which u is minus its mirror image */
    LGF_BOUNDARY_NEUMANN = 2,  /* other names for those two walls */
    LGF_BOUNDARY_DIRICHLET = 3
} lgf_boundary;

typedef enum lgf_centring {
    LGF_CENTRING_CELL = 0, /* a wall lies half a step outside the array */
    LGF_CENTRING_NODE = 1  /* on its outermost entries. f is not read on an odd wall */
} lgf_centring;

/* Start from LGF_GRID_INIT: two open axes with spacings of 1, real values and no screening. It
 * grows as the options do, which hold the stencil and its order. With two axes, the third entry of
 * each array is not read. */
typedef struct lgf_grid {
    size_t size;
    int32_t axes;       /* 2 or 3 */
    int32_t is_complex; /* nonzero: each value of f and u is two doubles, as in double complex */
    int64_t shape[3];   /* of f */
    double spacing[3];
    int32_t boundary[3][2]; /* an lgf_boundary for the low and the high side of each axis */
    int32_t centring;       /* an lgf_centring */
    int32_t ghosts;         /* u has this many more nodes than f on every side */
    double screening;
    double screening_squared[2]; /* in its place: a real part >= 0, and an imaginary part */
    int64_t remove_mean;         /* nonzero: where f must have the mean 0, any other is no fault */
} lgf_grid;

#define LGF_GRID_INIT                                                                              \
    { sizeof(lgf_grid), 2, 0, {0, 0, 0}, {1.0, 1.0, 1.0}, {{0, 0}}, 0, 0, 0.0, {0.0, 0.0}, 0 }

typedef struct lgf_solver lgf_solver;

/* Builds the kernel. On failure *solver is NULL. */
LGF_API lgf_status lgf_solver_create_on(lgf_solver **solver, const lgf_grid *grid,
                                        const lgf_options *options);

/* Solves for a stack of `count` sources, and allocates nothing. Each array has a stride from one
 * source to the next, and then one for each axis. Strides count values and may be negative; NULL
 * means packed, with the last axis fastest. u points at its first ghost node, if it has any. Each
 * node of f may lie where that node of u does; the arrays must not overlap in any other way.
 *
 * With no screening and no open or odd side, u has the mean 0. If f has not, then u solves for f
 * minus its mean, and the status is LGF_INACCURATE unless the grid has remove_mean. */
LGF_API lgf_status lgf_solver_apply(lgf_solver *solver, size_t count, const double *f,
                                    const ptrdiff_t *f_strides, double *u,
                                    const ptrdiff_t *u_strides);

/* The same for one source, with both arrays packed. */
LGF_API lgf_status lgf_solver_solve(lgf_solver *solver, const double *f, double *u);

typedef enum lgf_side {
    LGF_X_LOW = 0,
    LGF_X_HIGH = 1,
    LGF_Y_LOW = 2,
    LGF_Y_HIGH = 3,
    LGF_Z_LOW = 4,
    LGF_Z_HIGH = 5
} lgf_side;

#define LGF_SIDES 6

/* The values on one wall: u if it is odd, and the outward derivative of u if it is even. They are
 * complex if the grid is, and 0 beyond the array. All zeros is a side with no values.
 *
 * With axes = 0, `values` is one number. Otherwise it has the shape of f without the wall's own
 * axis: one face for the whole stack, or with the count of sources first, a face for each. */
typedef struct lgf_face {
    const double *values;
    int64_t axes;
    int64_t shape[3];
    const ptrdiff_t *strides; /* one for each of those axes, in values; NULL means packed */
} lgf_face;

/* lgf_solver_apply with values on the walls. `faces` has LGF_SIDES entries, in the order of
 * lgf_side, or is NULL. No face may overlap u. Nodes on a wall and ghosts hold the real solution.
 * With no open or odd side, the fluxes through the walls count in the mean of f. */
LGF_API lgf_status lgf_solver_apply_walls(lgf_solver *solver, size_t count, const double *f,
                                          const ptrdiff_t *f_strides, double *u,
                                          const ptrdiff_t *u_strides, const lgf_face *faces);

/* Diffusion: u = exp(time (Laplacian - screening^2)) f, for any time >= 0. The arrays are as for
 * lgf_solver_apply. The first call on a solver allocates, and later ones do not. */
LGF_API lgf_status lgf_solver_diffuse(lgf_solver *solver, double time, size_t count,
                                      const double *f, const ptrdiff_t *f_strides, double *u,
                                      const ptrdiff_t *u_strides);

typedef enum lgf_domain {
    LGF_DOMAIN_2D = 0,         /* open */
    LGF_DOMAIN_3D = 1,         /* open */
    LGF_DOMAIN_3D_PERIODIC = 2 /* open, open, periodic */
} lgf_domain;

/* lgf_solver_create_on for three common grids. shape and spacing have one entry for each axis. */
LGF_API lgf_status lgf_solver_create(lgf_solver **solver, lgf_domain domain, const int64_t *shape,
                                     const double *spacing, double screening,
                                     const lgf_options *options);

/* How a solver treats an axis. */
typedef enum lgf_route {
    LGF_ROUTE_CLOSED = 0,  /* it has no open side, and is transformed as it is */
    LGF_ROUTE_PADDING = 1, /* it is padded with zeros */
    LGF_ROUTE_JAMES = 2,   /* its open sides are closed by walls, whose effect is then taken out */
    LGF_ROUTE_MATRIX = 3   /* it is closed and short, and is transformed by a matrix product */
} lgf_route;

/* What a solver chose. Another release may choose differently, and may add fields and routes. */
typedef struct lgf_choices {
    size_t size;
    int32_t route[3];   /* an lgf_route for each axis */
    int32_t swept_axis; /* along which most lines are solved by sweeps, with no transform; or -1 */
    int64_t length[3];  /* the most nodes that a line along each axis has, with any padding */
    int32_t threads;    /* that share one field */
    int32_t ranks;
    int64_t bytes; /* that this rank's solver uses for one field, without f and u */
} lgf_choices;

#define LGF_CHOICES_INIT                                                                           \
    { sizeof(lgf_choices), {0, 0, 0}, 0, {0, 0, 0}, 0, 0, 0 }

/* Fills in `choices`, which starts from LGF_CHOICES_INIT. It is not collective. */
LGF_API lgf_status lgf_solver_explain(const lgf_solver *solver, lgf_choices *choices);

/* NULL is allowed. */
LGF_API void lgf_solver_destroy(lgf_solver *solver);

/* ---- The random walk with killing ----
 *
 * The chance of reaching the origin from (n,m), for a walk that steps to each neighbour in n with
 * probability p1, to each neighbour in m with probability p2, and otherwise dies.
 */

LGF_API lgf_status lgf_walk_table(double p1, double p2, lgf_range n, lgf_range m, double *values,
                                  double *errors, const ptrdiff_t *strides,
                                  const lgf_options *options);

LGF_API lgf_status lgf_walk_points(double p1, double p2, size_t count, const int64_t *n,
                                   const int64_t *m, double *values, double *errors,
                                   const lgf_options *options);

/* ---- The bounds of Hou and Colonius, corrected for alpha != 1 ---- */

/* N_ap: enough trapezoid nodes for the tolerance at index n, from the strip at delta = 0.01. */
LGF_API lgf_status lgf_nodes_approximate(double c, double alpha, int64_t n, double tolerance,
                                         int64_t *nodes);

/* N_opt: the same from the best strip. */
LGF_API lgf_status lgf_nodes_optimal(double c, double alpha, int64_t n, double tolerance,
                                     int64_t *nodes);

/* The error of the trapezoid rule at index n and any m, rounding aside. */
LGF_API lgf_status lgf_trapezoid_bound(double c, double alpha, int64_t nodes, int64_t n,
                                       double *bound);

/* The error of the series after `terms` terms, at any point, rounding aside. */
LGF_API lgf_status lgf_series_bound(double c, double alpha, int64_t terms, double *bound);

/* An upper bound on B(n,m). */
LGF_API lgf_status lgf_decay_bound(double c, double alpha, int64_t n, int64_t m, double *bound);

/* ---- Beside a host program's own forks and use of FFTW ---- */

/* Optional, right before fork(): stops the calling thread's idle OpenMP threads, so that the child
 * can start its own. Otherwise the child of a process with threads computes on one. */
LGF_API void lgf_before_fork(void);

/* The lock of FFTW's planner. FFTW takes it by itself to make or destroy a plan. Hold it to import,
 * export or forget wisdom while other threads may be in the library. Calls may nest. */
LGF_API void lgf_fftw_lock(void);
LGF_API void lgf_fftw_unlock(void);

#ifdef __cplusplus
}
#endif

#endif
