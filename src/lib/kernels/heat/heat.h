/* The heat-kernel method in two and three dimensions, for the rest of the library. */
#ifndef LGF_HEAT_H
#define LGF_HEAT_H

#include "lib/kernels/heat/rule.h"
#include "lib/kernels/method.h"

/* Bounds on the absolute errors of `count` values of the kernel, which lie `stride` apart. */
void lgf_heat_errors(const heat_kernel *kernel, int64_t count, ptrdiff_t stride,
                     const double *values, double *errors);

/* `index` has LGF_AXES_MAX entries, none negative. */
void lgf_heat_value(const heat_kernel *kernel, const int64_t *index, double *value, double *error);

/* `ranges` has LGF_AXES_MAX entries. */
lgf_cost lgf_heat_cost(const lgf_range *ranges);

/* Work space for tables. Start from zeros, and free `doubles` in the end. */
typedef struct heat_space {
    double *doubles;
    size_t count;
} heat_space;

/* Grows the work space to suit a table over these ranges. */
lgf_status lgf_heat_reserve(heat_space *space, const lgf_range *ranges, int threads);

/* Fills a window that has no negative index, in space that was reserved for it. */
void lgf_heat_table(const heat_kernel *kernel, const lgf_window *window, const heat_space *space,
                    int threads, lgf_worst *worst);

#endif
