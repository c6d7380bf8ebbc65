/* Away from the origin, a Gauss rule of 6 to 20 nodes does the work of a box's 30 to 50.
 *
 * The terms at the centre of the box are a positive measure in s = t_0 / t. The terms of any other
 * entry are that measure times a smooth function f, close to exp(-s * constant). If f has the
 * coefficient f_k on the measure's orthonormal polynomial of degree k, then the Gauss rule of k
 * nodes is off by about f_k^2 / binomial(2k, k). The two extreme corners have the steepest f, so
 * they choose k, and their sums then check the new rule against the old.
 */
#include "lib/heat/stieltjes.h"
#include "lib/heat/terms.h"

/* Relative errors at B = 1. Both grow as |ln B| / 20, as the rounding errors do. */
#define TRUNCATION 5e-16
#define DISAGREEMENT 3e-15

/* Terms are magnified, so that a box may reach into the values that underflow. Below SUM_MIN the
 * smaller terms of a sum are lost even so. */
#define MAGNIFIED 0x1p600
#define SUM_MIN 1e-285

/* Coefficients this large will not come down in time, and would go on to overflow. */
#define HOPELESS 1e4

typedef struct corner {
    const double *index;
    double sum;
    double term[HEAT_COMPRESSIBLE_MAX];
} corner;

static double evaluate(const heat_kernel *kernel, const double *index, int count, const double *t,
                       const double *weight, double *term) {
    const int length = (int)heat_line_length(count);
    for (int q = 0; q < length; q++) {
        term[q] = MAGNIFIED * weight[q];
    }
    return LGF_SIMD(lgf_heat_terms)(kernel, index, length, t, term);
}

static double coefficient(const measure *measure, const corner *corner) {
    vec sum = {0};
    for (int q = 0; q < measure->count; q += LANES) {
        sum += vec_load(measure->polynomial + q) * vec_load(corner->term + q);
    }
    return vec_sum(sum) / corner->sum;
}

static bool converge(measure *measure, const corner *corners, double tolerance) {
    double binomial = 1;
    for (int k = 1; k <= GAUSS_NODES_MAX && stieltjes_step(measure); k++) {
        binomial *= 4 - 2.0 / k;
        const double near = coefficient(measure, &corners[0]);
        const double far = coefficient(measure, &corners[1]);
        if (fabs(near) + fabs(far) > HOPELESS) {
            return false;
        }
        if (near * near + far * far < tolerance * binomial) {
            return true;
        }
    }
    return false;
}

/* The measure's Gauss rule, as nodes and weights for any index. False if it has no such form. */
static bool make_rule(const heat_kernel *kernel, const double *centre, const measure *measure,
                      double mass, double first_t, double *t, double *weight) {
    const int count = measure->matrix.size;
    double s[GAUSS_NODES_MAX];
    double factor[HEAT_COMPRESSIBLE_MAX];
    lgf_gauss_rule(measure->matrix, s, weight);
    if (s[count - 1] < 1e-12) {
        return false;
    }
    for (int q = 0; q < count; q++) {
        t[q] = first_t / s[q];
    }
    pad_nodes(count, t, weight);
    for (int q = 0; q < heat_line_length(count); q++) {
        factor[q] = 1;
    }
    LGF_SIMD(lgf_heat_terms)(kernel, centre, count, t, factor);
    for (int q = 0; q < count; q++) {
        if (factor[q] == 0) {
            return false;
        }
        weight[q] *= mass / factor[q] / MAGNIFIED;
    }
    return true;
}

bool LGF_SIMD(lgf_heat_compress)(const heat_kernel *kernel, const heat_box *box,
                                 heat_nodes *nodes) {
    if (nodes->count > HEAT_COMPRESSIBLE_MAX) {
        return false;
    }
    corner corners[2];
    for (int i = 1; i >= 0; i--) {
        corner *corner = &corners[i];
        corner->index = i == 0 ? box->near : box->far;
        corner->sum =
            evaluate(kernel, corner->index, nodes->count, nodes->t, nodes->weight, corner->term);
        if (corner->sum < SUM_MIN) {
            return false;
        }
    }
    double centre[LGF_AXES_MAX];
    for (int i = 0; i < LGF_AXES_MAX; i++) {
        centre[i] = floor((box->near[i] + box->far[i]) / 2);
    }
    measure measure;
    measure.count = (int)heat_line_length(nodes->count);
    evaluate(kernel, centre, nodes->count, nodes->t, nodes->weight, measure.mass);
    for (int q = 0; q < measure.count; q++) {
        measure.s[q] = nodes->t[0] / nodes->t[q];
    }
    const double mass = stieltjes_start(&measure);
    const double allowance = fmax(1, (log(MAGNIFIED) - log(corners[0].sum)) / 20);
    double t[HEAT_COMPRESSIBLE_MAX];
    double weight[HEAT_COMPRESSIBLE_MAX];
    if (!converge(&measure, corners, TRUNCATION * allowance) ||
        !make_rule(kernel, centre, &measure, mass, nodes->t[0], t, weight)) {
        return false;
    }
    const int count = measure.matrix.size;
    for (int i = 0; i < 2; i++) {
        const double sum = evaluate(kernel, corners[i].index, count, t, weight, corners[i].term);
        if (fabs(sum - corners[i].sum) > DISAGREEMENT * allowance * corners[i].sum) {
            return false;
        }
    }
    nodes->count = count;
    memcpy(nodes->t, t, heat_line_length(count) * sizeof *t);
    memcpy(nodes->weight, weight, heat_line_length(count) * sizeof *weight);
    return true;
}
