/* The inside of a solver, which applies an operator to f by transforms along each axis, as in
 * Hockney's method (J. ACM 12, 1965).
 *
 * The first pass transforms the rows of f along one axis, into a worker's `work`. In 2D, that array
 * holds the lines of the one plane. In 3D it holds a plane for each mode, whose rows a second pass
 * transforms into a worker's `lines`. Each line is then convolved along the last axis, and the
 * passes run backward. Across ranks an exchange comes before each pass, unless every rank already
 * has what it needs. A stack is several fields that one call solves. There is a glossary in
 * maintainers/solver-internals.md. */
#ifndef LGF_SOLVER_SOLVER_H
#define LGF_SOLVER_SOLVER_H

#include "lib/solver/james/james.h"
#include "lib/solver/passes/columns.h"
#include "lib/solver/passes/rows.h"
#include "lib/solver/ranks/decomposition.h"
#include "lib/solver/small/small.h"

struct lgf_solver {
    lgf_network network; /* first, for liblgf_mpi to read; all 0 in a serial solver */
    lgf_layout layout;
    lgf_decomposition decomposition;

    lgf_team team;     /* the threads that work together on one field */
    int stack_threads; /* the threads that may each take whole fields of a stack */
    bool plane_each;   /* each thread takes whole planes, and not a part of every plane */

    lgf_stage_cache cache;
    const lgf_stage *first; /* the stage of the first pass */
    lgf_plane *planes;      /* this rank's planes: `batch` places for each round */
    double *spectra;   /* the transforms of the tabulated kernels, which the planes point into */
    double local_part; /* the multiple of f that bypasses the transforms */
    lgf_james james;   /* all 0 unless the layout uses that method */
    lgf_small small;   /* all 0 unless the layout is small */

    /* Each pitch is the distance from one line or plane to the next, in the array of that name. */
    ptrdiff_t work_pitch;
    ptrdiff_t lines_pitch;
    int64_t bytes;       /* that a solve of one field uses, tables included */
    lgf_complex *memory; /* one allocation for the workers' arrays and the three below */

    /* Where the exchanges deliver this rank's pencil, its planes of the rounds in flight, and its
     * lines of a plane. Each is NULL if that exchange is not needed.
     */
    double *pencil;
    lgf_complex *batch;
    lgf_complex *columns;
    ptrdiff_t batch_pitch;
    ptrdiff_t columns_pitch;

    /* Each is NULL until a call first needs it. */
    double *faces;                   /* the wall values that this rank gets from the others */
    struct lgf_separable *separable; /* the work space of diffusion */
};

/* ---- Making it ---- */

/* What the tabulated kernels and the stages of this rank's planes need (setup/planes.c). */
typedef struct lgf_plane_needs {
    int64_t tables;
    int64_t spectra;         /* the doubles in all the tables */
    ptrdiff_t buffer_length; /* the largest of any stage */
} lgf_plane_needs;

/* Counts the tables only if `in_full`, since that takes a while for very many planes. */
lgf_plane_needs lgf_planes_count(const lgf_solver *solver, bool in_full);

/* Plans the stages and builds the kernels, after lgf_workspace_make. Collective. */
lgf_status lgf_planes_build(lgf_solver *solver, const lgf_plane_needs *needs);

/* Chooses the threads and allocates. Refuses a solver that the machine could not hold. */
lgf_status lgf_workspace_make(lgf_solver *solver, lgf_plane_needs *needs);

/* ---- A solve (solve.c) ---- */

/* The caller's arrays for a stack of fields. The views are those of the first field. */
typedef struct lgf_stack {
    const lgf_solver *solver;
    int64_t count;
    lgf_view f;
    lgf_view u;
    ptrdiff_t f_step; /* in doubles, from one source to the next */
    ptrdiff_t u_step;
    const struct lgf_walls *walls; /* NULL if no wall has values */

    /* NULL for a solve. For diffusion it is the factor that lgf_separable_prepare returned. */
    const lgf_scale *separable;
} lgf_stack;

lgf_status lgf_stack_solve(const lgf_stack *stack);

/* lgf_solver_apply_walls for the Fortran and Julia bindings, and no part of the interface. They
 * give the solver its axes in reverse. `faces` is in their user's order, both of sides and of axes,
 * and so are the messages about it. */
LGF_API lgf_status lgf_private_solver_apply_reversed(lgf_solver *solver, size_t count,
                                                     const double *f, const ptrdiff_t *f_strides,
                                                     double *u, const ptrdiff_t *u_strides,
                                                     const lgf_face *faces);

/* ---- One field (passes/convolve.c). The views hold this rank's pencil. ---- */

/* The first pass, over f plus any terms. Returns the sum of their magnitudes on this rank. */
double lgf_convolve_start(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                          const lgf_source_terms *terms);

/* Everything between the first pass and the last. With no open or odd side, it returns the mean
 * of the source on the rank that has the lowest mode, and 0 on the others.
 */
lgf_complex lgf_convolve_middle(const lgf_solver *solver, lgf_team team);

/* The last pass, which writes gain * the result in units of the spacing of axis 1. */
void lgf_convolve_finish(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain);

#endif
