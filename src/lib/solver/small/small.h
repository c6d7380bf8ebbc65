/* The route for a small grid whose axes are all closed: fast diagonalisation (Lynch, Rice and
 * Thomas, Numer. Math. 6, 1964). The whole field is multiplied by the matrix of eigenvectors along
 * each axis, then by a stored multiplier, and then by the inverse matrices. That is more arithmetic
 * than the passes do, but on lines this short they spend most of their time between the transforms.
 *
 * A `level` is an axis counted from the slowest in the caller's arrays. Each product takes the
 * slowest axis of a packed array and makes it the fastest, so one turn through the levels needs no
 * transposition. The parts of a complex field go round like one more axis.
 */
#ifndef LGF_SOLVER_SMALL_H
#define LGF_SOLVER_SMALL_H

#include "lib/solver/passes/rows.h"
#include "lib/solver/setup/layout.h"

/* Row k holds what input k gives to each output. Rows are padded with zeros to whole vectors. */
typedef struct lgf_axis_matrix {
    int64_t inputs;
    int64_t outputs; /* with that padding */
    double *entries;
} lgf_axis_matrix;

typedef struct lgf_small {
    const lgf_layout *layout;
    int first_level; /* 1 in 2D */
    lgf_axis_matrix to_modes[LGF_AXES_MAX];
    lgf_axis_matrix to_nodes[LGF_AXES_MAX];
    double *multiplier[2]; /* its parts, packed like the modes; the second is NULL if it is real */
    int64_t mean_place;    /* of the lowest mode among them */
    int64_t room;          /* the doubles in each of the two arrays that a worker's scratch holds */
    double *memory;        /* of the matrices and the multiplier */
} lgf_small;

/* Whether the route applies to a grid on one rank, and is the quicker one. */
bool lgf_small_applies(const lgf_layout *layout);

/* The caller frees small->memory, whatever the status. */
lgf_status lgf_small_make(lgf_small *small, const lgf_layout *layout, lgf_stage_cache *cache);

/* The three steps of a solve, as solver.h describes them for the passes (small_simd.c). */
typedef struct lgf_small_steps {
    double (*start)(const lgf_small *small, lgf_worker *worker, const lgf_view *f,
                    const lgf_source_terms *terms);
    lgf_complex (*middle)(const lgf_small *small, lgf_worker *worker);
    void (*finish)(const lgf_small *small, lgf_worker *worker, const lgf_view *u, double gain);
} lgf_small_steps;

LGF_SIMD_DECLARE(const lgf_small_steps, lgf_small_solve);

/* The longest axis that the route takes. */
enum { LGF_SMALL_LENGTH_MAX = 64 };

#endif
