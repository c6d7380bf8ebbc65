/* One value of the kernel, by the heat-kernel sum with a quadrature rule of its own. */
#ifndef LGF_HEAT_POINT_H
#define LGF_HEAT_POINT_H

#include "lib/kernels/heat/cases.h"

/* `index` has LGF_AXES_MAX whole numbers, none negative, and 0 for an axis that is not in use. */
double complex lgf_heat_sum(const lgf_problem *problem, const double *index);

#endif
