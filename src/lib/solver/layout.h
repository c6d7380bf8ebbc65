/* A problem for the solver, and how far each of its axes is padded. */
#ifndef LGF_SOLVER_LAYOUT_H
#define LGF_SOLVER_LAYOUT_H

#include "lib/problem/problem.h"

typedef struct lgf_layout {
    lgf_problem problem; /* an axis that is not in use has the length 1 */
    double area;         /* the square of the second spacing */
    int64_t depth;       /* the padded third axis, or 1 in 2D */
    bool has_modes;      /* each frequency of the third axis is a problem in the plane */
} lgf_layout;

/* Checks the arguments of lgf_solver_create. */
lgf_status lgf_layout_make(lgf_layout *layout, lgf_domain domain, const int64_t *shape,
                           const double *spacing, double screening, const lgf_options *options);

/* A plane is one frequency of the third axis, from 0 to depth / 2. */
static inline int64_t lgf_layout_planes(const lgf_layout *layout) {
    return layout->depth / 2 + 1;
}

/* The kernel of a plane, or if there are no modes of the whole grid. */
lgf_problem lgf_layout_kernel(const lgf_layout *layout, int64_t plane);

typedef struct lgf_padding {
    double c;
    int64_t rows;    /* the padded length of a row */
    int64_t columns; /* and of a column, or 0 if the columns are swept */
} lgf_padding;

lgf_padding lgf_layout_padding(const lgf_layout *layout, int64_t plane);

#endif
