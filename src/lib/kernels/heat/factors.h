/* The factors P_n(2 alpha t_q) of one axis, for a run of indices and all nodes. */
#ifndef LGF_HEAT_FACTORS_H
#define LGF_HEAT_FACTORS_H

#include "lib/kernels/heat/rule.h"

/* Lines of work space that are written beyond the last factor. */
enum { HEAT_SPARE_LINES = 34 };

/* Line i of `lines` gets the factors of index range.first + i. */
typedef void heat_factors_function(const heat_nodes *nodes, double alpha, lgf_range range,
                                   double *lines);
LGF_SIMD_DECLARE(heat_factors_function, lgf_heat_factors);

#endif
