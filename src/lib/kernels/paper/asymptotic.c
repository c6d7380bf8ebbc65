/* The leading term far from the origin, after Katsura and Inawashiro: Theorem 2.3 of Hou and
 * Colonius. It is the saddle-point approximation of the Fourier integral. The relative error falls
 * as 1/r, and there is no bound on it. */
#include "lib/kernels/method.h"
#include "lib/kernels/paper/saddle.h"

#include <math.h>

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    (void)problem;
    return (lgf_cost){ASYMPTOTIC_POINT_SECONDS * lgf_entries(2, ranges), 0};
}

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    const double n = (double)index[0];
    const double m = (double)index[1];
    *error = NAN;
    if (n == 0 && m == 0) {
        *value = INFINITY; /* the form grows as 1/sqrt(r) */
        return LGF_OK;
    }
    const lgf_saddle saddle = lgf_saddle_find(problem->c, 1, n, m);
    *value = saddle.amplitude * exp(-n * saddle.rate_n - m * saddle.rate_m);
    return LGF_OK;
}

const lgf_method_def lgf_asymptotic_method = {.title = "the asymptotic form",
                                              .meets = LGF_ANY_METHOD & ~LGF_FAST,
                                              .cost = cost,
                                              .point = point};
