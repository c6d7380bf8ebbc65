/* The factors of one axis, for a run of indices and all nodes. */
#ifndef LGF_HEAT_FACTORS_H
#define LGF_HEAT_FACTORS_H

#include "lib/kernels/heat/rules/rule.h"

/* Lines of work space that are written beyond the last factor. */
enum { HEAT_SPARE_LINES = 34 };

/* Line i of `lines` gets the factors of index range.first + i, at `count` values of |t| and their
 * padding: P_n(2 alpha t) where that serves, and otherwise the h of signed.h. */
typedef void heat_factors_function(const lgf_problem *problem, int axis, double complex turn,
                                   const double *t, int count, lgf_range range, double *lines);
LGF_SIMD_DECLARE(heat_factors_function, lgf_heat_factors);

#endif
