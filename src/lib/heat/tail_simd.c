/* The tail of a rule: why the cost does not grow as c falls.
 *
 * From t = T on, the product F of the P is a polynomial of degree 12 in s = T/t, to 1e-17. Write
 * F(s) = F(0) + s G(s). The trapezoid nodes, however many, then act on G as a positive measure
 * with masses s_q weight_q, and its Gauss rule of six nodes gives the same sum. What is left of the
 * weight goes to s = 0. There F = 1 at every index, so a difference leaves that node out, and is
 * finite at c = 0.
 */
#include "lib/heat/gauss.h"
#include "lib/heat/place.h"

/* A rule with a tail has a step over 0.18, so s falls below 1e-17 within this many nodes. */
enum { MEASURE_MAX = 224, CHUNK = 16 };
#define S_NEGLIGIBLE 1e-17

typedef struct measure {
    int count;
    double start; /* T */
    double total; /* of the weights, to the very end unless the kernel is a difference */
    double s[MEASURE_MAX];
    double mass[MEASURE_MAX];
} measure;

static void collect(const heat_kernel *kernel, const heat_rule *rule, measure *measure) {
    double t[CHUNK];
    double weight[CHUNK];
    vec total = {0};
    vec lost = {0}; /* Kahan's correction: equal weights round the same way every time */
    measure->count = 0;
    for (int first = 0;; first += CHUNK) {
        place_nodes(kernel, rule, rule->end + first, CHUNK, t, weight);
        if (first == 0) {
            measure->start = t[0];
        }
        const bool in_measure = first < MEASURE_MAX && measure->start > S_NEGLIGIBLE * t[0];
        if (!in_measure && kernel->difference) {
            break;
        }
        for (int q = 0; q < CHUNK; q += LANES) {
            const vec addend = vec_load(weight + q) - lost;
            const vec sum = total + addend;
            lost = (sum - total) - addend;
            total = sum;
            if (in_measure) {
                const vec s = measure->start / vec_load(t + q);
                vec_store(measure->s + first + q, s);
                vec_store(measure->mass + first + q, s * vec_load(weight + q));
                measure->count += LANES;
            }
        }
        if (weight[CHUNK - 1] < 1e-18 * total[0]) {
            break;
        }
    }
    measure->total = vec_sum(total);
}

/* Stieltjes's procedure, on monic polynomials. Returns the measure's mass. */
static double tridiagonalise(const measure *measure, jacobi_matrix *matrix) {
    double older[MEASURE_MAX];
    double newer[MEASURE_MAX];
    double norm[GAUSS_NODES];
    for (int k = 0; k < GAUSS_NODES; k++) {
        const double ratio = k > 1 ? norm[k - 1] / norm[k - 2] : 0;
        vec square_sum = {0};
        vec moment_sum = {0};
        /* From the small masses up. */
        for (int q = measure->count - LANES; q >= 0; q -= LANES) {
            const vec s = vec_load(measure->s + q);
            vec previous = {0};
            vec p = vec_all(1);
            if (k > 0) {
                previous = vec_load(newer + q);
                p = (s - matrix->diagonal[k - 1]) * previous - ratio * vec_load(older + q);
            }
            vec_store(older + q, previous);
            vec_store(newer + q, p);
            const vec square = vec_load(measure->mass + q) * p * p;
            square_sum += square;
            moment_sum += square * s;
        }
        norm[k] = vec_sum(square_sum);
        matrix->diagonal[k] = vec_sum(moment_sum) / norm[k];
        if (k > 0) {
            matrix->beside[k - 1] = sqrt(norm[k] / norm[k - 1]);
        }
    }
    return norm[0];
}

int LGF_SIMD(lgf_heat_tail)(const heat_kernel *kernel, const heat_rule *rule, double *t,
                            double *weight) {
    measure measure;
    jacobi_matrix matrix = {{0}, {0}};
    collect(kernel, rule, &measure);
    const double mass = tridiagonalise(&measure, &matrix);
    double s[GAUSS_NODES];
    lgf_gauss_rule(matrix, s, weight);
    double placed = 0;
    for (int i = 0; i < GAUSS_NODES; i++) {
        t[i] = measure.start / s[i];
        weight[i] *= mass / s[i];
        placed += weight[i];
    }
    if (kernel->difference) {
        return GAUSS_NODES;
    }
    t[GAUSS_NODES] = measure.start / (S_NEGLIGIBLE * S_NEGLIGIBLE);
    weight[GAUSS_NODES] = measure.total - placed;
    return GAUSS_NODES + 1;
}
