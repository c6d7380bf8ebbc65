/* The far field of a positive kernel in d = 2 or 3 dimensions, to full precision, with a point in
 * each lane.
 *
 * Let rho be the sum of n_i^2 / 4 alpha_i, and Y = rho / t. By far_table.h the product of the
 * Bessel factors is exp(-Y) times a series in the small numbers 1 / (alpha_i rho), whose terms are
 * polynomials in Y. The integral of each power of Y is a Bessel function of z = c r = 2 c
 * sqrt(rho):
 *
 *   N_k = integral of Y^(nu - 1) exp(-Y - z^2 / 4Y) dY = 2 (z/2)^nu K_nu(z),   nu = k + d/2 - 1.
 *
 * N_0 alone gives the continuum's kernel, and N_(k+1) = nu N_k + (z^2/4) N_(k-1) is stable.
 */
#include "lib/kernels/heat/far/far_field.h"

#include "lib/kernels/continuum/vector_k0.h"
#include "lib/kernels/heat/generated/far_table.h"
#include "lib/kernels/heat/rules/rule.h"

#define EULER_GAMMA 0.57721566490153286

/* Under this z^2/4, a difference in the plane is that at c = 0. */
#define UNSCREENED_BELOW 1e-19

/* Term j is at most x^j / j!, where x = Y^3 / (12 alpha rho) for the axis with the least alpha, at
 * Y = z/2 + FAR_Y_BASE + FAR_Y_STEP j. That is fitted from above, over z, the direction and alpha.
 */
#define FAR_Y_BASE 0.4
#define FAR_Y_STEP 0.58

typedef struct far_points {
    vec part[LGF_AXES_MAX]; /* each axis's part of rho */
    vec rho;
    vec inverse; /* of rho */
    vec w;       /* z^2/4 */
} far_points;

static bool any(vec_mask mask) {
    int64_t bits = 0;
    for (int lane = 0; lane < LANES; lane++) {
        bits |= mask[lane];
    }
    return bits != 0;
}

/* The lanes in which term j is negligible. `smallness` is 1 / (alpha rho) for the least alpha. */
static vec_mask ends_before(int j, vec smallness, vec half_z) {
    const vec y = half_z + (FAR_Y_BASE + FAR_Y_STEP * j);
    const vec x = vec_min(smallness * y * y * y * (1.0 / 12), vec_all(1));
    vec term = x;
    double allowed = HEAT_NEGLIGIBLE;
    for (int i = 2; i <= j; i++) {
        term *= x;
        allowed *= i;
    }
    return term < allowed;
}

/* Sets moments[0] and moments[1] to N_0 and N_1. Returns what a difference has yet to subtract. */
static vec first_moments(const lgf_problem *problem, const far_points *points, vec *moments) {
    const vec origin = vec_all(problem->options.difference ? creal(problem->origin) : 0);
    if (problem->axes == 3) {
        const vec half_z = vec_sqrt(points->w);
        moments[0] = 2 / M_2_SQRTPI * vec_exp(-2 * half_z);
        moments[1] = moments[0] * (0.5 + half_z);
        return origin;
    }
    const vec_mask unscreened = points->w < (problem->options.difference ? UNSCREENED_BELOW : 0);
    const k0_pair pair = vec_k0(vec_select(unscreened, vec_all(1), points->w),
                                any((points->w <= 1) & ~unscreened), any(points->w > 1));
    moments[0] = 2 * pair.k0;
    moments[1] = vec_select(unscreened, vec_all(1), pair.z_k1);
    if (any(unscreened)) {
        /* N_0 nears -ln w - 2 gamma, and the origin ln(64 alpha / (1 + alpha) c^2). */
        const double alpha = lgf_alpha(problem);
        const vec limit = -vec_log(64 * alpha / (1 + alpha) * points->rho) - 2 * EULER_GAMMA;
        moments[0] = vec_select(unscreened, limit, moments[0]);
    }
    return vec_select(unscreened, (vec){0}, origin);
}

/* One axis's series, laid out like far_q: the power i of term j goes with Y^(i + j). */
static void expand_axis(int order, vec part, vec smallness, vec *series) {
    vec scale = vec_all(1);
    for (int j = 0; j <= order; j++, scale *= smallness) {
        vec power = scale;
        for (int i = 0; i <= 2 * j; i++, power *= part) {
            series[j * j + i] = far_q[j * j + i] * power;
        }
    }
}

/* Multiplies the series `product` by the series `factor`, up to this order. Both start with 1. */
static void multiply_series(int order, vec *product, const vec *factor) {
    for (int j = order; j >= 1; j--) {
        for (int a = 1; a <= j; a++) {
            const int b = j - a;
            for (int k = 0; k <= 2 * b; k++) {
                const vec earlier = product[b * b + k];
                for (int i = 0; i <= 2 * a; i++) {
                    product[j * j + i + k] += factor[a * a + i] * earlier;
                }
            }
        }
    }
}

/* What the lattice adds to N_0. */
static vec correction(const lgf_problem *problem, const far_points *points, int order,
                      vec *moments) {
    vec product[FAR_TERMS];
    vec factor[FAR_TERMS];
    expand_axis(order, points->part[0] * points->inverse, points->inverse / lgf_alpha(problem),
                product);
    for (int i = 1; i < problem->axes; i++) {
        expand_axis(order, points->part[i] * points->inverse,
                    points->inverse * (1 / problem->axis[i].coupling), factor);
        multiply_series(order, product, factor);
    }
    for (int k = 1; k < 3 * order; k++) {
        moments[k + 1] = (k + 0.5 * (problem->axes - 2)) * moments[k] + points->w * moments[k - 1];
    }
    vec sum = {0};
    for (int j = order; j >= 1; j--) {
        vec term = {0};
        for (int i = 0; i <= 2 * j; i++) {
            term += product[j * j + i] * moments[j + i];
        }
        sum += term;
    }
    return sum;
}

void LGF_SIMD(lgf_far_field)(const lgf_problem *problem, int count, const double *const *index,
                             double *values, bool *done) {
    double weight[LGF_AXES_MAX] = {0}; /* 1 / 4 alpha */
    double weakest = 0;                /* the largest 1 / alpha */
    double volume = 1;
    for (int i = 0; i < problem->axes; i++) {
        weight[i] = 0.25 / problem->axis[i].coupling;
        weakest = 4 * weight[i] > weakest ? 4 * weight[i] : weakest;
        volume *= weight[i] / M_PI;
    }
    for (int first = 0; first < count; first += LANES) {
        far_points points = {.rho = {0}};
        for (int i = 0; i < problem->axes; i++) {
            const vec n = vec_load(index[i] + first);
            points.part[i] = n * n * weight[i];
            points.rho += points.part[i];
        }
        points.rho = vec_max(points.rho, vec_all(weakest));
        points.inverse = 1 / points.rho;
        points.w = creal(problem->c_squared) * points.rho;
        const vec half_z = vec_sqrt(points.w);
        const vec_mask served = ends_before(FAR_ORDER + 1, weakest * points.inverse, half_z);
        for (int lane = 0; lane < LANES; lane++) {
            done[first + lane] = served[lane];
        }
        if (!any(served)) {
            continue;
        }
        int order = 0;
        while (any(served & ~ends_before(order + 1, weakest * points.inverse, half_z))) {
            order++;
        }
        points.w = vec_select(served, points.w, vec_all(2));
        vec moments[3 * FAR_ORDER + 1];
        const vec origin = first_moments(problem, &points, moments);
        const vec scale =
            problem->axes == 3 ? vec_sqrt(volume * points.inverse) : vec_all(sqrt(volume));
        vec_store(values + first,
                  scale * (moments[0] + correction(problem, &points, order, moments)) - origin);
    }
}

bool LGF_SIMD(lgf_far_field_serves)(const lgf_problem *problem, const lgf_range *point) {
    double rho = 0;
    double weakest = 0;
    for (int i = 0; i < problem->axes; i++) {
        const double inverse = 1 / problem->axis[i].coupling;
        rho += (double)point[i].first * (double)point[i].first * inverse / 4;
        weakest = inverse > weakest ? inverse : weakest;
    }
    return rho > weakest && ends_before(FAR_ORDER + 1, vec_all(weakest / rho),
                                        vec_all(sqrt(creal(problem->c_squared) * rho)))[0];
}
