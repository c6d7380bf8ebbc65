/* Compression of the quadrature rule for a box of indices. Away from the origin, a Gauss rule of 6
 * to 20 nodes does the work of the trapezoid rule's 30 to 50.
 *
 * The terms at the centre of the box are a positive measure in s = t_0 / t. The terms of any other
 * entry are that measure times a smooth function f, close to exp(-s * constant). If f has the
 * coefficient f_k on the measure's orthonormal polynomial of degree k, then the Gauss rule of k
 * nodes is off by about f_k^2 / binomial(2k, k). The corners choose k, and their sums then check
 * the new rule against the old. The nearest and furthest corners alone will not do: they have the
 * steepest f, but one axis can damp there what is hard about another.
 *
 * f also has poles, at the zeros of the centre's Bessel functions: on the imaginary axis, from
 * about x = i n on. Their part of the error oscillates with the index, and so can vanish at every
 * corner. It is about 1 / |p_k|^2 at the pole, where p_k is the polynomial, and that must be small
 * too. */
#include "lib/kernels/heat/factors/vector_bessel.h"
#include "lib/kernels/heat/rules/stieltjes.h"
#include "lib/kernels/heat/rules/terms.h"

#include <complex.h>

/* Relative errors at B = 1: the one promised, the one that the new rule aims at, and the gap
 * allowed between the two rules at a corner. They grow as |ln B| / 20, as the rounding errors do,
 * or up to the relative error that the box allows. */
#define PROMISE 1e-14
#define TRUNCATION 5e-16
#define DISAGREEMENT 3e-15

/* Terms are magnified, so that a box may reach into the values that underflow. Below SUM_MIN the
 * smaller terms of a sum are lost even so. */
#define MAGNIFIED 0x1p600
#define SUM_MIN 1e-285

/* The Gauss nodes, and the roots of their weights, have absolute errors. An entry magnifies the
 * first by the slope of ln f, and the second by the root mean square of f over its mean. The limits
 * on these are empirical, and grow with |ln B| / 20 too. */
#define SLOPE_MAX 45.0
#define AMPLIFICATION_MAX 4.0

/* The terms of one corner of the box. */
typedef struct corner {
    double sum;
    double term[HEAT_COMPRESSIBLE_MAX];
} corner;

/* A corner's f_k, for the measure's latest polynomial. */
static double coefficient(const measure *measure, const corner *corner) {
    vec sum = {0};
    for (int q = 0; q < measure->count; q += LANES) {
        sum += vec_load(measure->polynomial + q) * vec_load(corner->term + q);
    }
    return vec_sum(sum) / corner->sum;
}

/* Whether the entries of the box stay within SLOPE_MAX and AMPLIFICATION_MAX, times the slack. */
static bool is_well_conditioned(const measure *measure, const corner *corners, int corner_count,
                                double slack) {
    const corner *far = &corners[corner_count - 1];
    if (far->term[0] / far->sum < measure->mass[0] * exp(-SLOPE_MAX * slack)) {
        return false;
    }
    const double limit = AMPLIFICATION_MAX * slack;
    for (int i = 0; i < corner_count; i++) {
        vec squares = {0};
        for (int q = 0; q < measure->count; q += LANES) {
            const vec fraction = vec_load(corners[i].term + q) * (1 / corners[i].sum);
            squares += fraction * fraction / vec_max(vec_load(measure->mass + q), vec_all(1e-100));
        }
        if (vec_sum(squares) > limit * limit) {
            return false;
        }
    }
    return true;
}

/* Bit `axis` of a corner's number is set if it is far along that axis. */
static void evaluate_corners(const lgf_problem *problem, const heat_box *box, int count,
                             const double *t, const double *weight, corner *corners) {
    vec sums[1 << LGF_AXES_MAX] = {{0}};
    for (int q = 0; q < heat_line_length(count); q += LANES) {
        vec terms[1 << LGF_AXES_MAX] = {MAGNIFIED * vec_load(weight + q)};
        for (int axis = 0; axis < problem->axes; axis++) {
            const vec x = 2 * problem->axis[axis].coupling * vec_load(t + q);
            const vec near = bessel(box->near[axis], x);
            const vec far = bessel(box->far[axis], x);
            for (int i = 0; i < 1 << axis; i++) {
                terms[i + (1 << axis)] = terms[i] * far;
                terms[i] *= near;
            }
        }
        for (int i = 0; i < 1 << problem->axes; i++) {
            vec_store(corners[i].term + q, terms[i]);
            sums[i] += terms[i];
        }
    }
    for (int i = 0; i < 1 << LGF_AXES_MAX; i++) {
        corners[i].sum = vec_sum(sums[i]);
    }
}

/* |s| at the pole that is nearest to 0. Low orders count as 20, for the term exp(-2x) in the Bessel
 * factor. */
static double nearest_pole(const lgf_problem *problem, const heat_box *box, double first_t) {
    double pole = 1e3; /* from here on four nodes are enough, and p_k cannot overflow */
    for (int axis = 0; axis < problem->axes; axis++) {
        if (box->near[axis] < box->far[axis]) {
            pole = fmin(pole, 2 * problem->axis[axis].coupling * first_t / (box->far[axis] + 20));
        }
    }
    return pole;
}

/* Whether the error from a pole at s = i pole is under the tolerance. */
static bool clears_pole(const jacobi_matrix *matrix, double pole, double tolerance) {
    double complex previous = 0;
    double complex p = 1;
    for (int k = 0; k < matrix->size; k++) {
        const double complex next =
            (pole * I - matrix->diagonal[k]) * p - (k > 0 ? matrix->beside[k - 1] : 0) * previous;
        previous = p;
        p = next / matrix->beside[k];
        if (tolerance * (creal(p) * creal(p) + cimag(p) * cimag(p)) > 1) {
            return true;
        }
    }
    return false;
}

/* Raises the degree until the Gauss rule meets the tolerance. False if it never does. */
static bool converge(measure *measure, const corner *corners, int corner_count, double pole,
                     double tolerance) {
    double binomial = 1;
    for (int k = 1; k <= GAUSS_NODES_MAX && stieltjes_step(measure); k++) {
        binomial *= 4 - 2.0 / k;
        double largest = 0;
        for (int i = 0; i < corner_count; i++) {
            const double size = fabs(coefficient(measure, &corners[i]));
            largest = size > largest ? size : largest;
        }
        if (largest * largest < tolerance * binomial &&
            clears_pole(&measure->matrix, pole, tolerance)) {
            return true;
        }
    }
    return false;
}

/* The measure's Gauss rule, as nodes and weights for any index. False if it has no such form. */
static bool make_rule(const lgf_problem *problem, const double *centre, const measure *measure,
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
    LGF_SIMD(lgf_heat_terms)(problem, centre, count, t, factor);
    for (int q = 0; q < count; q++) {
        if (factor[q] == 0) {
            return false;
        }
        weight[q] *= mass / factor[q] / MAGNIFIED;
    }
    return true;
}

bool LGF_SIMD(lgf_heat_compress)(const lgf_problem *problem, const heat_box *box,
                                 heat_nodes *nodes) {
    const int corner_count = problem->axes == 3 ? 8 : 4;
    corner corners[1 << LGF_AXES_MAX];
    if (nodes->count > HEAT_COMPRESSIBLE_MAX) {
        return false;
    }
    evaluate_corners(problem, box, nodes->count, nodes->t, nodes->weight, corners);
    if (corners[corner_count - 1].sum < SUM_MIN) {
        return false;
    }
    double centre[LGF_AXES_MAX];
    for (int i = 0; i < LGF_AXES_MAX; i++) {
        centre[i] = floor((box->near[i] + box->far[i]) / 2);
    }
    measure measure;
    measure.count = (int)heat_line_length(nodes->count);
    for (int q = 0; q < measure.count; q++) {
        measure.s[q] = nodes->t[0] / nodes->t[q];
        measure.mass[q] = MAGNIFIED * nodes->weight[q];
    }
    if (LGF_SIMD(lgf_heat_terms)(problem, centre, measure.count, nodes->t, measure.mass) <
        SUM_MIN) {
        return false;
    }
    const double mass = stieltjes_start(&measure);
    const double slack =
        fmax(fmax(1, (log(MAGNIFIED) - log(corners[0].sum)) / 20), box->allowance / PROMISE);
    double t[HEAT_COMPRESSIBLE_MAX];
    double weight[HEAT_COMPRESSIBLE_MAX];
    if (!is_well_conditioned(&measure, corners, corner_count, slack) ||
        !converge(&measure, corners, corner_count, nearest_pole(problem, box, nodes->t[0]),
                  TRUNCATION * slack) ||
        !make_rule(problem, centre, &measure, mass, nodes->t[0], t, weight)) {
        return false;
    }
    const int count = measure.matrix.size;
    corner checks[1 << LGF_AXES_MAX];
    evaluate_corners(problem, box, count, t, weight, checks);
    for (int i = 0; i < corner_count; i++) {
        if (fabs(checks[i].sum - corners[i].sum) > DISAGREEMENT * slack * corners[i].sum) {
            return false;
        }
    }
    nodes->count = count;
    memcpy(nodes->t, t, heat_line_length(count) * sizeof *t);
    memcpy(nodes->weight, weight, heat_line_length(count) * sizeof *weight);
    return true;
}
