/* The tail of the quadrature rule for a heat-kernel sum whose terms may change sign. From some time
 * T on, the factors of the open axes are polynomials in s = T / t, so a few nodes can replace all
 * the later ones. The weights are no positive measure here, so there is no Gauss rule. The factors
 * are interpolated at Chebyshev's points instead, and the weight of a point is the rule's sum of
 * its Lagrange polynomial. The factor of a periodic axis is never a polynomial, and goes into those
 * sums.
 *
 * The last point is s = 0, where all indices give the same factor. A difference leaves out its
 * weight, or with a period the weight of the mean, which is the part that is infinite at c = 0. */
#include "lib/kernels/heat/rules/signed_terms.h"

enum { POINTS = SIGNED_TAIL_NODES, LAST = POINTS - 1 };

/* The sum ends at a run of nodes that weighs less than this fraction of those before it. */
#define WEIGHT_NEGLIGIBLE 1e-18

typedef struct lagrange_basis {
    double s[POINTS];
    double inverse[POINTS];              /* of the product of the distances to the other points */
    double at_run[POINTS][HEAT_PADDING]; /* each polynomial at the nodes of a run */
} lagrange_basis;

static void choose_points(lagrange_basis *basis) {
    for (int j = 0; j < POINTS; j += LANES) {
        const vec sine = vec_sin_pi_near((LAST - j - vec_lanes()) / (2 * LAST));
        vec_store(basis->s + j, sine * sine);
    }
    for (int j = 0; j < POINTS; j += LANES) {
        vec product = vec_all(1);
        for (int i = 0; i < POINTS; i++) {
            const vec gap = vec_load(basis->s + j) - basis->s[i];
            product *= vec_select(gap == 0, vec_all(1), gap);
        }
        vec_store(basis->inverse + j, 1 / product);
    }
}

static void evaluate_basis(lagrange_basis *basis, double start, const double *t) {
    for (int q = 0; q < HEAT_PADDING; q += LANES) {
        const vec s = start / vec_load(t + q);
        vec before[POINTS];
        before[0] = vec_all(1);
        for (int j = 1; j < POINTS; j++) {
            before[j] = before[j - 1] * (s - basis->s[j - 1]);
        }
        vec after = vec_all(1);
        for (int j = LAST; j >= 0; j--) {
            vec_store(basis->at_run[j] + q, before[j] * after * basis->inverse[j]);
            after *= s - basis->s[j];
        }
    }
}

static void add_to_line(double *line, int parts, ptrdiff_t j, double complex weight) {
    line[j * parts] += creal(weight);
    if (parts == 2) {
        line[2 * j + 1] += cimag(weight);
    }
}

/* Whether the periodic factor still differs from its mean at t. */
static bool varies(const lgf_problem *problem, const heat_rule *rule, double t) {
    const lgf_axis *axis = &problem->axis[2];
    return heat_is_periodic(problem) && axis->length > 1 &&
           axis->coupling * t * creal(rule->ray) * lgf_symbol(axis->stencil, 1, axis->length) <
               SIGNED_DEAD_DECAY;
}

/* Adds to sums[j] the rule's sum of Lagrange polynomial j, over all nodes from `first` on. A
 * periodic factor is constant there, and is left to the caller. */
static void sum_rest(const lgf_problem *problem, const heat_rule *rule, lagrange_basis *basis,
                     double start, int first, double complex *sums) {
    double complex lost = 0; /* Kahan's correction: equal weights round the same way every time */
    for (double sizes = 0;; first += HEAT_PADDING) {
        const node_run run = place_run(rule, first);
        const bool interpolates = start > HEAT_S_NEGLIGIBLE * run.t[0];
        if (interpolates) {
            evaluate_basis(basis, start, run.t);
            for (int j = 0; j < LAST; j++) {
                sums[j] += sum_run(&run, basis->at_run[j]);
            }
        }
        const double complex addend =
            sum_run(&run, interpolates ? basis->at_run[LAST] : NULL) - lost;
        const double complex sum = sums[LAST] + addend;
        lost = (sum - sums[LAST]) - addend;
        sums[LAST] = sum;
        const double size = fabs(run.real[0]) + fabs(run.imaginary[0]);
        sizes += size;
        if (size <= WEIGHT_NEGLIGIBLE * sizes ||
            (heat_subtracts_origin(problem) && !interpolates)) {
            return;
        }
    }
}

void LGF_SIMD(lgf_signed_tail)(const lgf_problem *problem, const heat_rule *rule, lgf_range l_range,
                               double *t, double *lines, ptrdiff_t pitch, double *scratch) {
    const int parts = lgf_value_parts(problem);
    const double mean = heat_is_periodic(problem) ? 1 / (double)problem->axis[2].length : 1;
    int first = rule->end;
    node_run run = place_run(rule, first);
    const double start = run.t[0];
    lagrange_basis basis;
    choose_points(&basis);
    for (int j = 0; j < POINTS; j++) {
        t[j] = start / (j < LAST ? basis.s[j] : HEAT_S_NEGLIGIBLE * HEAT_S_NEGLIGIBLE);
    }
    for (int64_t i = 0; i < lgf_length(l_range); i++) {
        memset(lines + i * pitch, 0, sizeof *lines * POINTS * parts);
    }
    double complex dropped = 0;
    while (varies(problem, rule, run.t[0]) &&
           creal(rule->damping) * run.t[0] < 2 * SIGNED_DEAD_DECAY) {
        evaluate_basis(&basis, start, run.t);
        dropped -= sum_run(&run, basis.at_run[LAST]);
        LGF_SIMD(lgf_fourier_factors)(problem, 2, rule->ray, run.t, HEAT_PADDING, l_range, scratch);
        for (int64_t i = 0; i < lgf_length(l_range); i++) {
            node_run terms = run;
            multiply_run(&terms, scratch + i * HEAT_PADDING * parts, parts);
            for (int j = 0; j < POINTS; j++) {
                add_to_line(lines + i * pitch, parts, j, sum_run(&terms, basis.at_run[j]));
            }
        }
        first += HEAT_PADDING;
        run = place_run(rule, first);
    }
    double complex rest[POINTS] = {0};
    sum_rest(problem, rule, &basis, start, first, rest);
    rest[LAST] = heat_subtracts_origin(problem) ? dropped : rest[LAST];
    for (int64_t i = 0; i < lgf_length(l_range); i++) {
        for (int j = 0; j < POINTS; j++) {
            add_to_line(lines + i * pitch, parts, j, mean * rest[j]);
        }
    }
}
