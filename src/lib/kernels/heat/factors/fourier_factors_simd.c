/* The factor h_n by the trapezoid rule in theta. With N angles that gives the sum of the images
 * h_(n + jN): for a periodic axis and N = the period, the factor itself. h dies out beyond a reach
 * of about 12 sqrt(alpha t), so a smaller N will often do, and the samples die out within about 26
 * angles. So a factor costs the same at any t, index and period.
 *
 * Each double of a line is computed in one lane of a vector, with an N of its own. A complex factor
 * takes two lanes, one for each part. */
#include "lib/kernels/heat/factors/fourier_factors.h"

#include "lib/base/vector/vector_exp.h"
#include "lib/base/vector/vector_sin.h"
#include "lib/kernels/heat/factors/kink.h"

enum {
    ANGLES_MAX = KINK_PERIOD / 2 + 1,
    GROUP = HEAT_PADDING / LANES,
    TOGETHER = 6 / GROUP /* indices that run side by side, to hide the latency */
};

/* What HEAT_PADDING consecutive doubles of a line need. */
typedef struct fourier_lanes {
    double complex tau[HEAT_PADDING]; /* alpha t */
    double decay[HEAT_PADDING];       /* the real part of tau */
    double spin[HEAT_PADDING];        /* its imaginary part, over pi */
    double phase[HEAT_PADDING];       /* 1/2 for a real part, and 0 for an imaginary one */
    double period[HEAT_PADDING];      /* N */
    double reach[HEAT_PADDING];       /* largest in the first or the last lane */
    double scale[HEAT_PADDING];
    const double *power; /* for a Mehrstellen stencil, or NULL */
    int kinks;           /* lanes, from the first on, that need the terms of kink.c */
    int angles;
    vec sample[ANGLES_MAX][GROUP];
} fourier_lanes;

/* Chooses a lane's N, so that no index up to `far` sees an image that the axis does not have.
 * `cosine` is that of the angle of t. */
static void choose_period(const lgf_axis *axis, double cosine, double far, fourier_lanes *lanes,
                          int lane) {
    const double decay = lanes->decay[lane];
    const bool kinked = lgf_is_spectral(axis->stencil) && M_PI * M_PI * decay < SIGNED_DEAD_DECAY;
    const double reach = kinked
                             ? KINK_PERIOD / 2.0
                             : GAUSSIAN_REACH * sqrt(decay) / cosine + reach_margin(axis->stencil);
    const double period = kinked ? KINK_PERIOD : ceil(reach + (far < reach ? far : reach));
    const bool is_whole = axis->periodic && (double)axis->length <= period;
    lanes->period[lane] = is_whole ? (double)axis->length : period;
    lanes->reach[lane] = reach;
    lanes->kinks += kinked && !is_whole;
}

/* The stencil's symbol at theta = 2 pi turns. */
static vec symbol_at(lgf_stencil stencil, vec turns) {
    if (lgf_is_spectral(stencil)) {
        return 4 * M_PI * M_PI * turns * turns;
    }
    const vec sine = vec_sin_pi_near(turns);
    const vec s = 4 * sine * sine;
    if (lgf_is_mehrstellen(stencil)) {
        return s / (1 - s * (1.0 / 12));
    }
    vec symbol = {0};
    for (int power = stencil.order / 2; power >= 1; power--) {
        symbol = (symbol + lgf_symbol_series[power - 1]) * s;
    }
    return symbol;
}

/* x^power for whole powers under 32, by repeated squaring. */
static vec integer_power(vec x, vec power) {
    const vec_bits bits = (vec_bits)(power + 0x1p52);
    vec product = vec_all(1);
    for (uint64_t bit = 1; bit < 32; bit *= 2) {
        product *= vec_select((bits & bit) != 0, x, vec_all(1));
        x *= x;
    }
    return product;
}

/* Samples exp(-tau symbol) from theta = 0 on, with the weights of the trapezoid rule. It stops at
 * pi, or once the samples are negligible in every lane. */
static void take_samples(fourier_lanes *lanes, lgf_stencil stencil, bool is_complex) {
    for (lanes->angles = 0; lanes->angles < ANGLES_MAX; lanes->angles++) {
        const double k = lanes->angles;
        vec alive = {0};
        for (ptrdiff_t g = 0; g < GROUP; g++) {
            const vec period = vec_load(lanes->period + g * LANES);
            const vec symbol = symbol_at(stencil, vec_min(k / period, vec_all(0.5)));
            const vec exponent = vec_load(lanes->decay + g * LANES) * symbol;
            const vec_mask counts = (2 * k <= period) & (exponent < SIGNED_DEAD_DECAY);
            const vec copies = vec_select(2 * k == period, vec_all(1), vec_all(k == 0 ? 1 : 2));
            vec sample = copies * vec_load(lanes->scale + g * LANES) / period * vec_exp(-exponent);
            if (lanes->power) {
                /* 1/b is 1 + p/12. */
                sample *= (1 + symbol * (1.0 / 12)) *
                          integer_power(vec_select(counts, exponent, (vec){0}),
                                        vec_load(lanes->power + g * LANES));
            }
            if (is_complex) {
                sample *= vec_sin_pi(vec_load(lanes->phase + g * LANES) -
                                     vec_load(lanes->spin + g * LANES) *
                                         vec_select(counts, symbol, (vec){0}));
            }
            lanes->sample[lanes->angles][g] = vec_select(counts, sample, (vec){0});
            alive += vec_select(counts, vec_all(1), (vec){0});
        }
        if (vec_sum(alive) == 0) {
            return;
        }
    }
}

/* The sum of sample_k cos(k x) by Clenshaw's recurrence, in Reinsch's form for small x (Gentleman,
 * Comput. J. 12, 1969). */
static void sum_cosines(const fourier_lanes *lanes, const double *n, vec sums[][GROUP]) {
    vec step[TOGETHER][GROUP];
    vec slope[TOGETHER][GROUP];
    vec level[TOGETHER][GROUP];
    for (int i = 0; i < TOGETHER; i++) {
        for (ptrdiff_t g = 0; g < GROUP; g++) {
            const vec turns = n[i] / vec_load(lanes->period + g * LANES);
            const vec sine = vec_sin_pi_near(vec_min(turns, vec_all(0.5)));
            step[i][g] = -4 * sine * sine;
            slope[i][g] = level[i][g] = (vec){0};
        }
    }
    for (int k = lanes->angles - 1; k >= 1; k--) {
#pragma GCC unroll 8
        for (int i = 0; i < TOGETHER; i++) {
#pragma GCC unroll 4
            for (ptrdiff_t g = 0; g < GROUP; g++) {
                slope[i][g] = (slope[i][g] + lanes->sample[k][g]) + step[i][g] * level[i][g];
                level[i][g] += slope[i][g];
            }
        }
    }
    for (int i = 0; i < TOGETHER; i++) {
        for (ptrdiff_t g = 0; g < GROUP; g++) {
            const vec sum = lanes->sample[0][g] + (slope[i][g] + step[i][g] / 2 * level[i][g]);
            sums[i][g] = vec_select(n[i] <= vec_load(lanes->reach + g * LANES), sum, (vec){0});
        }
    }
}

/* The distance from the origin, or from its nearest image. */
static int64_t distance(const lgf_axis *axis, int64_t index) {
    const int64_t within = axis->periodic ? index % axis->length : index;
    return axis->periodic && 2 * within > axis->length ? axis->length - within : within;
}

/* Adds the slowly decaying part of the spectral stencil's factors (kink.h). */
static void add_kinks(const fourier_lanes *lanes, const lgf_axis *axis, lgf_range range,
                      double *lines, ptrdiff_t length) {
    double complex sizes[HEAT_PADDING][KINK_TERMS];
    for (int lane = 0; lane < lanes->kinks; lane++) {
        lgf_kink_sizes(lanes->tau[lane], sizes[lane]);
    }
    for (int64_t l = range.first; l <= range.last; l++, lines += length) {
        double shapes[KINK_TERMS];
        lgf_kink_shapes(distance(axis, l), axis->length, shapes);
        for (int lane = 0; lane < lanes->kinks; lane++) {
            const double complex *size = sizes[lane];
            const double complex sum =
                size[0] * shapes[0] + size[1] * shapes[1] + size[2] * shapes[2];
            lines[lane] += lanes->phase[lane] != 0 ? creal(sum) : cimag(sum);
        }
    }
}

/* Writes the lanes of every line of the range. No factor is under `floor`. */
static void fill_lanes(const fourier_lanes *lanes, const lgf_axis *axis, double floor,
                       lgf_range range, double *lines, ptrdiff_t length) {
    for (int64_t first = range.first; first <= range.last; first += TOGETHER) {
        double n[TOGETHER];
        vec sums[TOGETHER][GROUP] = {{{0}}};
        bool reached = false;
        for (int i = 0; i < TOGETHER; i++) {
            n[i] = (double)distance(axis, first + i);
            reached |= n[i] <= lanes->reach[0] || n[i] <= lanes->reach[HEAT_PADDING - 1];
        }
        if (reached) {
            sum_cosines(lanes, n, sums);
        }
        for (int i = 0; i < TOGETHER && first + i <= range.last; i++, lines += length) {
            for (ptrdiff_t g = 0; g < GROUP; g++) {
                vec_store(lines + g * LANES, vec_max(sums[i][g], vec_all(floor)));
            }
        }
    }
}

static void fill_factors(const lgf_problem *problem, int number, double complex ray,
                         const double *t, const double *power, int count, lgf_range range,
                         double *lines) {
    const lgf_axis *axis = &problem->axis[number];
    const int parts = lgf_value_parts(problem);
    const ptrdiff_t length = heat_line_length(count) * parts;
    /* Where the factor is positive, rounding must not make it negative. */
    const double floor = lgf_is_three_point(axis->stencil) && !problem->is_complex ? 0 : -INFINITY;
    fourier_lanes lanes;
    for (ptrdiff_t q = 0; q < length; q += HEAT_PADDING) {
        lanes.power = power ? power + q : NULL;
        lanes.kinks = 0;
        for (int lane = 0; lane < HEAT_PADDING; lane++) {
            const double size = axis->coupling * t[(q + lane) / parts];
            lanes.tau[lane] = size * ray;
            lanes.decay[lane] = size * creal(ray);
            lanes.spin[lane] = size * cimag(ray) / M_PI;
            lanes.phase[lane] = lane % parts == 0 ? 0.5 : 0;
            lanes.scale[lane] = axis->periodic ? 1 : sqrt(4 * M_PI * size);
            choose_period(axis, creal(ray), (double)range.last, &lanes, lane);
        }
        take_samples(&lanes, axis->stencil, problem->is_complex);
        fill_lanes(&lanes, axis, floor, range, lines + q, length);
        if (lanes.kinks > 0) {
            add_kinks(&lanes, axis, range, lines + q, length);
        }
    }
}

void LGF_SIMD(lgf_fourier_factors)(const lgf_problem *problem, int axis, double complex ray,
                                   const double *t, int count, lgf_range range, double *lines) {
    fill_factors(problem, axis, ray, t, NULL, count, range, lines);
}

void LGF_SIMD(lgf_mehrstellen_factors)(const lgf_problem *problem, const double *t,
                                       const double *power, int count, lgf_range range,
                                       double *lines) {
    fill_factors(problem, 0, 1, t, power, count, range, lines);
}
