/* The bounds of Hou and Colonius (arXiv:2403.03076).
 *
 * For 0 < delta < 1 and eta = (1 - delta)^2 c^2 / alpha, the trapezoid rule of N nodes has
 *
 *   |error| <= 2M e^(-gamma (N - n)) / (1 - e^(-gamma N)),
 *   gamma = 2 asinh(sqrt(eta) / 2),
 *   2M = 1 / sqrt(c^2 - eta alpha) = 1 / (c sqrt(2 delta - delta^2)).
 *
 * The paper prints c^2 / alpha - eta under that root, which is right only at alpha = 1.
 */
#include "lib/kernels/paper/bounds.h"

#include "lib/base/status.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* The paper's choice for N_ap. */
#define DELTA_APPROXIMATE 0.01

lgf_means lgf_origin_means(double c, double alpha, double ratio) {
    lgf_means means = {sqrt((c * c + 4) * (c * c + 4 * alpha)), c * sqrt(c * c + 4 + 4 * alpha)};
    while (means.arithmetic > ratio * means.geometric) {
        means = (lgf_means){(means.arithmetic + means.geometric) / 2,
                            sqrt(means.arithmetic * means.geometric)};
    }
    return means;
}

double lgf_decay_rate(double c, double alpha) {
    return 2 * asinh(c / (2 * sqrt(alpha)));
}

bool lgf_decays(const lgf_problem *problem) {
    return lgf_is_three_point(problem->axis[0].stencil) && creal(problem->c_squared) > 0 &&
           !problem->options.difference;
}

double lgf_decay_screening(const lgf_problem *problem) {
    return problem->is_complex ? sqrt(creal(problem->c_squared)) : problem->c;
}

/* Each axis gets the part of c^2 that it has of r^2, which is the best split as c tends to 0. */
double lgf_decay_exponent(const lgf_problem *problem, const double *index) {
    const double c = lgf_decay_screening(problem);
    double r_squared = 0;
    for (int i = 0; i < lgf_open_axes(problem); i++) {
        r_squared += index[i] * index[i] / problem->axis[i].coupling;
    }
    double exponent = 0;
    for (int i = 0; i < lgf_open_axes(problem) && r_squared > 0; i++) {
        const double alpha = problem->axis[i].coupling;
        exponent += index[i] * lgf_decay_rate(c * index[i] / sqrt(alpha * r_squared), alpha);
    }
    return exponent;
}

/* ---- The bound as a function of delta, which sets the strip of analyticity ---- */

typedef struct strip_query {
    double c;
    double alpha;
    double tolerance; /* for margin_at */
    double nodes;     /* for log_error_at */
    double n;
} strip_query;

static double gamma_at(const strip_query *query, double delta) {
    return lgf_decay_rate((1 - delta) * query->c, query->alpha);
}

static double log_2m_at(const strip_query *query, double delta) {
    return -log(query->c * sqrt(delta * (2 - delta)));
}

/* N - n from 2M e^(-gamma (N - n)) = tolerance. That takes the bound's denominator for 1, so a
 * tolerance as large as 2M still gets enough nodes to bring the denominator up to 1/2. */
static double margin_at(const strip_query *query, double delta) {
    return fmax(log_2m_at(query, delta) - log(query->tolerance), M_LN2) / gamma_at(query, delta);
}

static double log_error_at(const strip_query *query, double delta) {
    const double gamma = gamma_at(query, delta);
    return log_2m_at(query, delta) - gamma * (query->nodes - query->n) -
           log(-expm1(-gamma * query->nodes));
}

/* Golden-section search in ln(delta). Both functions rise on either side of one minimum. */
static double least_over_strips(double (*f)(const strip_query *, double),
                                const strip_query *query) {
    const double golden = (sqrt(5) - 1) / 2;
    double low = log(1e-12);
    double high = 0;
    while (high - low > 1e-7) {
        const double left = high - golden * (high - low);
        const double right = low + golden * (high - low);
        if (f(query, exp(left)) <= f(query, exp(right))) {
            high = right;
        } else {
            low = left;
        }
    }
    return f(query, exp(low));
}

double lgf_nodes_margin(double c, double alpha, double tolerance) {
    const strip_query query = {.c = c, .alpha = alpha, .tolerance = tolerance};
    return ceil(margin_at(&query, DELTA_APPROXIMATE));
}

/* ---- The public calls ---- */

static lgf_status check_arguments(double c, double alpha, int64_t n, int64_t m,
                                  const void *result) {
    if (lgf_check_c(c) != LGF_OK || lgf_check_alpha("alpha", alpha) != LGF_OK ||
        lgf_check_range(0, (lgf_range){n, n}) != LGF_OK ||
        lgf_check_range(1, (lgf_range){m, m}) != LGF_OK) {
        return LGF_INVALID;
    }
    if (c == 0) {
        return LGF_FAIL(LGF_INVALID, "c is 0, where B is infinite; the bounds need c > 0");
    }
    return result ? LGF_OK : LGF_FAIL(LGF_INVALID, "the place for the result is NULL");
}

static lgf_status check_tolerance(double tolerance) {
    if (tolerance > 0 && isfinite(tolerance)) {
        return LGF_OK;
    }
    return LGF_FAIL(LGF_INVALID, "the tolerance is %g; it must be positive and finite", tolerance);
}

static lgf_status add_margin(int64_t n, double margin, int64_t *nodes) {
    if (margin > 0x1p62) {
        return LGF_FAIL(LGF_TOO_COSTLY,
                        "the trapezoid rule would need %.3g nodes; use the heat kernel (lgf)",
                        margin);
    }
    *nodes = llabs(n) + (int64_t)margin;
    return LGF_OK;
}

lgf_status lgf_nodes_approximate(double c, double alpha, int64_t n, double tolerance,
                                 int64_t *nodes) {
    if (check_arguments(c, alpha, n, 0, nodes) != LGF_OK || check_tolerance(tolerance) != LGF_OK) {
        return LGF_INVALID;
    }
    return add_margin(n, lgf_nodes_margin(c, alpha, tolerance), nodes);
}

lgf_status lgf_nodes_optimal(double c, double alpha, int64_t n, double tolerance, int64_t *nodes) {
    if (check_arguments(c, alpha, n, 0, nodes) != LGF_OK || check_tolerance(tolerance) != LGF_OK) {
        return LGF_INVALID;
    }
    const strip_query query = {.c = c, .alpha = alpha, .tolerance = tolerance};
    const double margin = ceil(least_over_strips(margin_at, &query));
    return add_margin(n, fmin(margin, lgf_nodes_margin(c, alpha, tolerance)), nodes);
}

lgf_status lgf_trapezoid_bound(double c, double alpha, int64_t nodes, int64_t n, double *bound) {
    if (check_arguments(c, alpha, n, 0, bound) != LGF_OK) {
        return LGF_INVALID;
    }
    if (nodes < 1) {
        return LGF_FAIL(LGF_INVALID, "nodes is %" PRId64 "; it must be positive", nodes);
    }
    const strip_query query = {
        .c = c, .alpha = alpha, .nodes = (double)nodes, .n = (double)llabs(n)};
    *bound = exp(least_over_strips(log_error_at, &query));
    return LGF_OK;
}

/* (lambda / (lambda + c^2))^terms / c^2, with lambda = 2 + 2 alpha. */
static double series_tail(double c, double alpha, int64_t terms) {
    return exp(-(double)terms * log1p(c * c / (2 + 2 * alpha)) - 2 * log(c));
}

lgf_status lgf_series_bound(double c, double alpha, int64_t terms, double *bound) {
    if (check_arguments(c, alpha, 0, 0, bound) != LGF_OK) {
        return LGF_INVALID;
    }
    if (terms < 0) {
        return LGF_FAIL(LGF_INVALID, "terms is %" PRId64 "; it must not be negative", terms);
    }
    *bound = series_tail(c, alpha, terms);
    return LGF_OK;
}

/* The first |n| + |m| terms of the series are zero at (n,m). */
lgf_status lgf_decay_bound(double c, double alpha, int64_t n, int64_t m, double *bound) {
    if (check_arguments(c, alpha, n, m, bound) != LGF_OK) {
        return LGF_INVALID;
    }
    *bound = series_tail(c, alpha, llabs(n) + llabs(m));
    return LGF_OK;
}
