/* The factor h_n of an open axis with the spectral stencil. At tau = alpha t it is the continuum's
 * heat kernel g(x) = exp(-x^2 / 4 tau) / sqrt(4 pi tau), with its wavenumbers past pi cut off:
 *
 *   h_n = the integral over x of g(x) sinc(n - x),   where sinc(y) = sin(pi y) / (pi y).
 *
 * Once exp(-pi^2 tau) is negligible nothing is cut off, and h_n = g(n). Before that, h_n falls only
 * as (-1)^n / n^2, and never becomes negligible. But the integrand above is entire and nearly
 * band-limited, and the midpoint rule gives it with at most 37 pairs of points x and -x, the same
 * for every n. A pair adds
 *
 *   g(x) (-1)^n (2 / pi) x sin(pi x) / (x^2 - n^2).
 *
 * Each double of a line is computed in one lane of a vector. A complex factor takes two lanes. */
#include "lib/kernels/heat/factors/fourier_factors.h"

#include "lib/base/vector/vector_exp.h"
#include "lib/base/vector/vector_sin.h"

enum { PAIRS_MAX = 40 };

/* g(x) sqrt(4 pi |tau|), for the real or the imaginary part in each lane. */
typedef struct gaussian_lanes {
    vec decay; /* Re 1 / 4 tau */
    vec spin;  /* Im 1 / 4 tau, over pi */
    vec phase; /* over pi: -arg(tau) / 2, and a quarter turn more for a real part */
    bool is_complex;
} gaussian_lanes;

static inline vec gaussian_at(const gaussian_lanes *gaussian, vec x) {
    const vec size = vec_exp(-gaussian->decay * x * x);
    if (!gaussian->is_complex) {
        return size;
    }
    const vec turns = vec_select(size > 0, gaussian->spin * x * x, (vec){0});
    return size * vec_sin_pi(gaussian->phase - turns);
}

typedef struct midpoint_rule {
    int pairs;
    vec x[PAIRS_MAX];
    vec numerator[PAIRS_MAX]; /* the step times g(x) (2 / pi) x sin(pi x) */
} midpoint_rule;

/* The rule for the lanes that are `cut`, with Re tau = real_tau. Its aliases are of the size of
 * exp(-Re tau (2 pi / step - pi)^2). */
static void make_rule(midpoint_rule *rule, const gaussian_lanes *gaussian, vec real_tau,
                      vec_mask cut) {
    const vec widest = M_PI / (M_PI + vec_sqrt(SIGNED_DEAD_DECAY / real_tau));
    /* Half the step is under 1, and is rounded to an odd multiple of a small power of two. Its odd
     * multiples x are then exact, and none is an integer, so x - n is exact and never 0. */
    const vec half_step = (vec)(((vec_bits)widest & ~UINT64_C(0x3ff)) | 0x400);
    for (rule->pairs = 0; rule->pairs < PAIRS_MAX; rule->pairs++) {
        const vec x = (2.0 * rule->pairs + 1) * half_step;
        const vec_mask counts = cut & (gaussian->decay * x * x < SIGNED_DEAD_DECAY);
        if (vec_sum(vec_select(counts, vec_all(1), (vec){0})) == 0) {
            return;
        }
        const vec numerator = 4 / M_PI * half_step * gaussian_at(gaussian, x) * x * vec_sin_pi(x);
        rule->x[rule->pairs] = vec_select(counts, x, vec_all(0.5));
        rule->numerator[rule->pairs] = vec_select(counts, numerator, (vec){0});
    }
}

static inline vec sum_pairs(const midpoint_rule *rule, int64_t index) {
    const double n = (double)index;
    vec sum = {0};
    for (int j = rule->pairs - 1; j >= 0; j--) {
        sum += rule->numerator[j] / ((rule->x[j] - n) * (rule->x[j] + n));
    }
    return index % 2 ? -sum : sum;
}

void LGF_SIMD(lgf_spectral_factors)(const lgf_problem *problem, int axis, double complex ray,
                                    const double *t, int count, lgf_range range, double *lines) {
    const int parts = lgf_value_parts(problem);
    const ptrdiff_t length = heat_line_length(count) * parts;
    const double angle = problem->is_complex ? carg(ray) : 0;
    for (ptrdiff_t q = 0; q < length; q += LANES) {
        double sizes[LANES];
        double phases[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            sizes[lane] = problem->axis[axis].coupling * t[(q + lane) / parts];
            phases[lane] = (lane % parts == 0 ? 0.5 : 0) - angle / (2 * M_PI);
        }
        const vec size = vec_load(sizes);
        const gaussian_lanes gaussian = {creal(ray) / 4 / size, -cimag(ray) / (4 * M_PI) / size,
                                         vec_load(phases), problem->is_complex};
        const vec_mask cut = M_PI * M_PI * creal(ray) * size < SIGNED_DEAD_DECAY;
        const bool all_cut = vec_sum(vec_select(cut, (vec){0}, vec_all(1))) == 0;
        midpoint_rule rule;
        make_rule(&rule, &gaussian, creal(ray) * size, cut);
        for (int64_t n = range.first; n <= range.last; n++) {
            const vec uncut = all_cut ? (vec){0} : gaussian_at(&gaussian, vec_all((double)n));
            vec_store(lines + (n - range.first) * length + q,
                      vec_select(cut, sum_pairs(&rule, n), uncut));
        }
    }
}
