#include "lib/kernels/heat/point.h"

#include "lib/base/vector/underflow.h"
#include "lib/kernels/heat/allowance.h"
#include "lib/kernels/heat/rules/signed.h"

double complex lgf_heat_sum(const lgf_problem *problem, const double *index) {
    const bool is_origin = index[0] + index[1] + index[2] == 0;
    if (is_origin && (problem->options.difference || problem->options.fast)) {
        return problem->options.difference ? 0 : problem->origin;
    }
    const heat_box box = {{index[0], index[1], index[2]},
                          {index[0], index[1], index[2]},
                          lgf_heat_allowance(problem, index)};
    const int32_t isa = problem->options.isa;
    const unsigned mode = lgf_underflow_flush();
    const double complex sum = heat_is_positive(problem)
                                   ? LGF_SIMD_SELECT(lgf_heat_point, isa)(problem, &box)
                                   : LGF_SIMD_SELECT(lgf_signed_point, isa)(problem, &box);
    lgf_underflow_restore(mode);
    return sum;
}
