/* The inside of a solver.
 *
 * A solve passes the first stage over f, into `work`. In 2D, that holds the lines of the one plane.
 * In 3D it holds the planes, whose rows go in turn through the next stage into a worker's lines.
 * The lines are convolved, and the passes run backward. Across ranks there is an exchange before
 * each stage, unless every rank already has what it needs.
 */
#ifndef LGF_SOLVER_SOLVER_H
#define LGF_SOLVER_SOLVER_H

#include "lib/solver/passes/columns.h"
#include "lib/solver/ranks/decomposition.h"

struct lgf_solver {
    lgf_network network; /* all 0 without one. It comes first, for liblgf_mpi to read */
    lgf_layout layout;
    lgf_decomposition decomposition;

    lgf_team team;     /* for one field */
    int stack_threads; /* that may each take whole fields. The team's workers are the first */
    bool plane_each;   /* threads take whole planes, instead of sharing each plane's passes */

    lgf_stage_cache cache;
    const lgf_stage *first;
    lgf_plane *planes; /* this rank's, round by round, each with room for a whole batch */
    double *spectra;
    double local_part; /* the part of the kernel at the origin that bypasses the transforms */

    ptrdiff_t work_pitch;
    ptrdiff_t lines_pitch;
    lgf_complex *memory; /* of the workers, and of the three below */

    /* What the exchanges deliver, or NULL. */
    double *pencil;
    lgf_complex *batch;
    lgf_complex *columns;
    ptrdiff_t batch_pitch;
    ptrdiff_t columns_pitch;
};

/* ---- Making it ---- */

/* What the planes need (planes.c). */
typedef struct lgf_plane_needs {
    int64_t tables;
    int64_t spectra;         /* doubles */
    ptrdiff_t buffer_length; /* the largest */
} lgf_plane_needs;

/* Leaves the tables out unless `in_full`, which takes a while if there are very many planes. */
lgf_plane_needs lgf_planes_count(const lgf_solver *solver, bool in_full);

/* Finds the stages and builds the kernels, in memory that is there. Collective. */
lgf_status lgf_planes_build(lgf_solver *solver, const lgf_plane_needs *needs);

/* Sets up the teams and allocates, unless that is more than the machine has (space.c). */
lgf_status lgf_workspace_make(lgf_solver *solver, lgf_plane_needs *needs);

/* ---- A solve (solve.c) ---- */

/* The caller's arrays. The views are of the first source. */
typedef struct lgf_stack {
    const lgf_solver *solver;
    int64_t count;
    lgf_view f;
    lgf_view u;
    ptrdiff_t f_step; /* in doubles, from one source to the next */
    ptrdiff_t u_step;
} lgf_stack;

lgf_status lgf_stack_solve(const lgf_stack *stack);

/* ---- One field (convolve.c). The views hold this rank's pencil. ---- */

/* The first pass, over gain * f. Returns the sum of its magnitudes on this rank. */
double lgf_convolve_start(const lgf_solver *solver, lgf_team team, const lgf_view *f, double gain);

/* The stages between the two passes. Returns the mean of gain * f on the rank that has the lowest
 * mode, if there are no open or odd sides, and 0 on the others. */
lgf_complex lgf_convolve_middle(const lgf_solver *solver, lgf_team team);

/* The last pass, which undoes the gain of the first. */
void lgf_convolve_finish(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain);

#endif
