/* The leading term far from the origin, after Katsura and Inawashiro. Their x is (r tau)^2 in the
 * terms of saddle.c. The relative error falls as 1/r, and there is no bound on it. */
#include "lib/kernels/method.h"
#include "lib/kernels/paper/saddle.h"

#include <math.h>

#define POINT_SECONDS 1e-7 /* empirical */

static lgf_cost cost(const lgf_problem *problem, lgf_range n, lgf_range m) {
    (void)problem;
    return (lgf_cost){POINT_SECONDS * (double)lgf_length(n) * (double)lgf_length(m), 0};
}

static lgf_status point(const lgf_problem *problem, int64_t n, int64_t m, double *value,
                        double *error) {
    *error = NAN;
    if (n == 0 && m == 0) {
        *value = INFINITY; /* the form grows as 1/sqrt(r) */
        return LGF_OK;
    }
    const lgf_saddle saddle = lgf_saddle_find(problem->c, 1, (double)n, (double)m);
    *value = saddle.amplitude * exp(-(double)n * saddle.rate_n - (double)m * saddle.rate_m);
    return LGF_OK;
}

const lgf_method_def lgf_asymptotic_method = {
    .title = "the asymptotic form", .isotropic = true, .cost = cost, .point = point};
