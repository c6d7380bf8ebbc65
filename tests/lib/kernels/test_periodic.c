/* The kernel with a periodic third axis: against Arb, sums of images, and the stencil. */
#include "harness/random.h"
#include "reference/reference.h"
#include "support/check.h"

#include <stdlib.h>

typedef struct kernel {
    double c;
    double alpha;
    double alpha3;
    int64_t period;
    bool spectral;
} kernel;

typedef struct estimate {
    double value;
    double error;
} estimate;

static lgf_status fill(kernel g, const lgf_range *ranges, double *values, double *errors,
                       const ptrdiff_t *strides, int32_t threads) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.spectral = g.spectral;
    options.threads = threads;
    return lgf_table_3d(g.c, g.alpha, g.alpha3, g.period, ranges[0], ranges[1], ranges[2], values,
                        errors, strides, &options);
}

static estimate value_at(kernel g, int64_t n, int64_t m, int64_t l) {
    estimate result = {NAN, NAN};
    assert_ok(
        fill(g, (lgf_range[]){{n, n}, {m, m}, {l, l}}, &result.value, &result.error, NULL, 1));
    return result;
}

static double promised_error(kernel g, double value) {
    return 2e-14 * fmax(fmax(1, fabs(value)), 1 / sqrt(g.alpha));
}

static void check_value(kernel g, int64_t n, int64_t m, int64_t l, double expected) {
    const estimate result = value_at(g, n, m, l);
    assert_near(result.value, expected, promised_error(g, expected));
    assert_near(result.value, expected, result.error);
}

typedef double plane_value(double kappa, double alpha, int64_t n, int64_t m);

static double from_arb(double kappa, double alpha, int64_t n, int64_t m) {
    reference_value reference;
    assert_ok(reference_certified(kappa, alpha, kappa == 0, n, m, &reference));
    return reference.value;
}

static double from_library(double kappa, double alpha, int64_t n, int64_t m) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = kappa == 0;
    double value = NAN;
    assert_ok(lgf_points(kappa, alpha, 1, &n, &m, &value, NULL, &options));
    return value;
}

/* The definition, term by term. */
static double sum_of_modes(kernel g, plane_value *plane, int64_t n, int64_t m, int64_t l) {
    const long double step = 2 * acosl(-1) / (long double)g.period;
    long double sum = 0;
    for (int64_t k = 0; 2 * k <= g.period; k++) {
        const long double angle = step * (long double)k;
        const long double root = g.spectral ? angle : 2 * sinl(angle / 2);
        const double kappa = (double)hypotl(g.c, sqrtl(g.alpha3) * root);
        const int copies = k == 0 || 2 * k == g.period ? 1 : 2;
        sum += copies * cosl(step * (long double)(k * l % g.period)) * plane(kappa, g.alpha, n, m);
    }
    return (double)(sum / (long double)g.period);
}

static kernel random_kernel(random_state *random, int trial, int64_t period) {
    return (kernel){trial % 3 ? random_log_uniform(random, 1e-12, 10) : 0,
                    random_log_uniform(random, LGF_ALPHA_MIN, LGF_ALPHA_MAX),
                    random_log_uniform(random, LGF_ALPHA_MIN, LGF_ALPHA_MAX), period, trial % 2};
}

static void short_periods_match_arb(void **state) {
    (void)state;
    static const int64_t periods[] = {1, 2, 3, 4, 7, 12, 13};
    random_state random = {1};
    for (int trial = 0; trial < 4 * (int)COUNT(periods); trial++) {
        const kernel g = random_kernel(&random, trial, periods[trial % COUNT(periods)]);
        const int64_t n = (int64_t)random_log_uniform(&random, 0.2, 1000);
        const int64_t m = -(int64_t)random_log_uniform(&random, 0.2, 30);
        const int64_t l = random_integer(&random, -30, 30);
        check_value(g, n, m, l, sum_of_modes(g, from_arb, n, m, l));
    }
}

/* From 512 on the library sums bands, in place of all the modes. */
static void long_periods_match_the_definition(void **state) {
    (void)state;
    static const int64_t periods[] = {511, 512, 513, 2047, 2048, 2053, 9001};
    random_state random = {2};
    for (int trial = 0; trial < 6 * (int)COUNT(periods); trial++) {
        const kernel g = random_kernel(&random, trial, periods[trial % COUNT(periods)]);
        const int64_t n = (int64_t)random_log_uniform(&random, 0.1, 1000);
        const int64_t m = (int64_t)random_log_uniform(&random, 0.1, 30);
        const int64_t l = (int64_t)random_log_uniform(&random, 0.5, (double)g.period);
        check_value(g, n, m, l, sum_of_modes(g, from_library, n, m, l));
    }
}

static double unbounded(kernel g, int64_t n, int64_t m, int64_t l) {
    g.period = 0;
    return value_at(g, n, m, l).value;
}

static void it_is_the_sum_of_unbounded_images(void **state) {
    (void)state;
    static const int64_t periods[] = {1, 2, 5, 64, 101, 1000, 65537, 100000000};
    random_state random = {3};
    for (size_t i = 0; i < 3 * COUNT(periods); i++) {
        const int64_t period = periods[i % COUNT(periods)];
        const kernel g = {1.0 / (double)period, random_log_uniform(&random, 0.01, 100), 0.02,
                          period, false};
        const int64_t l = (int64_t)random_log_uniform(&random, 0.5, (double)period);
        long double sum = 0;
        for (int64_t image = -9; image <= 9; image++) { /* each is e^-3.9 of the last, or less */
            sum += unbounded(g, 2, 1, l + image * period);
        }
        check_value(g, 2, 1, l, (double)sum);
    }
}

/* B(0,0) nears ln(32 / kappa^2) / (4 pi), and the product of 2 sin(pi k / P) over 0 < k < P is P.
 * So at c = 0 a long period lowers the unbounded kernel by ln(32 P^2) / (4 pi P). */
static void the_longest_period_nears_watsons_constant(void **state) {
    (void)state;
    const kernel g = {0, 1, 1, LGF_INDEX_MAX, false};
    const double period = LGF_INDEX_MAX;
    const double constant = -log(period * sqrt(32)) / (2 * M_PI * period);
    check_value(g, 0, 0, 0, 0.252731009858663 + constant);
    check_value(g, 3, 4, -LGF_INDEX_MAX + 5, unbounded(g, 3, 4, 5) + constant);
}

static void check_stencil(kernel g, lgf_range levels) {
    enum { SIDE = 5 };
    const ptrdiff_t depth = levels.last - levels.first + 1;
    const ptrdiff_t steps[] = {SIDE * depth, depth, 1};
    const double couplings[] = {g.alpha, 1, g.alpha3};
    double *table = malloc((size_t)(SIDE * steps[0]) * sizeof *table);
    assert_ok(fill(g, (lgf_range[]){{-1, 3}, {-2, 2}, levels}, table, NULL, NULL, 0));
    const double size = (g.c * g.c + 4 * (g.alpha + 1 + g.alpha3)) * promised_error(g, 0);
    for (int64_t n = 0; n <= 2; n++) {
        for (int64_t l = levels.first + 1; l < levels.last; l++) {
            const double *at = table + (n + 1) * steps[0] + 2 * steps[1] + (l - levels.first);
            double result = g.c * g.c * at[0];
            for (int axis = 0; axis < 3; axis++) {
                result += couplings[axis] * (2 * at[0] - at[steps[axis]] - at[-steps[axis]]);
            }
            assert_near(result, n == 0 && l % g.period == 0, size / 10);
        }
    }
    free(table);
}

static void the_stencil_gives_a_source_in_every_period(void **state) {
    (void)state;
    check_stencil((kernel){0, 0.5, 2, 1, false}, (lgf_range){-2, 2});
    check_stencil((kernel){0, 16, 0.03, 17, false}, (lgf_range){-20, 40});
    check_stencil((kernel){0.3, 1, 1, 128, false}, (lgf_range){120, 260});
    check_stencil((kernel){0, 2, 3, 2999, false}, (lgf_range){-3, 3001});
}

/* Only the mode at k = 0 has a mean, so this fixes the additive constant. */
static void the_sum_over_a_period_is_the_plane_kernel(void **state) {
    (void)state;
    enum { PERIOD = 601 };
    double line[PERIOD];
    for (int spectral = 0; spectral <= 1; spectral++) {
        const kernel g = {0, 1, 0.7, PERIOD, spectral};
        assert_ok(fill(g, (lgf_range[]){{2, 2}, {0, 0}, {1, PERIOD}}, line, NULL, NULL, 0));
        long double sum = 0;
        for (int l = 0; l < PERIOD; l++) {
            sum += line[l];
        }
        assert_near((double)sum, 2 / M_PI - 1, 2e-14);
    }
}

/* kappa passes the limit of c. The first term of the series is then all of B. */
static void the_corner_of_the_limits(void **state) {
    (void)state;
    const kernel g = {LGF_C_MAX, 1, LGF_ALPHA_MAX, 2, false};
    const double expected = (1 / (1e12 + 4) + 1 / (1e12 + 4e8 + 4)) / 2;
    assert_relative(value_at(g, 0, 0, 0).value, expected, 1e-14);
}

/* The window needs four tiles. */
static void tiles_strides_and_threads_agree(void **state) {
    (void)state;
    enum { ROWS = 150, COLUMNS = 140, LEVELS = 9, ENTRIES = ROWS * COLUMNS * LEVELS };
    const kernel g = {0.001, 2, 0.001, 256, false};
    const lgf_range ranges[] = {{-3, ROWS - 4}, {5, COLUMNS + 4}, {250, 258}};
    const ptrdiff_t strides[] = {1, ROWS, -(ptrdiff_t)ROWS * COLUMNS};
    double *packed = malloc(3 * sizeof *packed * ENTRIES);
    double *errors = packed + ENTRIES;
    double *turned = errors + ENTRIES + (LEVELS - 1) * -strides[2];
    assert_ok(fill(g, ranges, packed, errors, NULL, 1));
    assert_ok(fill(g, ranges, turned, NULL, strides, 3));
    for (int64_t i = 0; i < ENTRIES; i++) {
        const int64_t at[] = {i / LEVELS / COLUMNS, i / LEVELS % COLUMNS, i % LEVELS};
        assert_near(turned[at[0] + at[1] * strides[1] + at[2] * strides[2]], packed[i], 0);
        if (i % 4999 == 0 || i == ENTRIES - 1) {
            const estimate single = value_at(g, at[0] - 3, at[1] + 5, at[2] + 250);
            assert_near(packed[i], single.value, errors[i]);
            assert_relative(errors[i], single.error, 0.01);
        }
    }
    free(packed);
}

static void a_tolerance_is_judged(void **state) {
    (void)state;
    const lgf_range zero = {0, 0};
    lgf_options options = LGF_OPTIONS_INIT;
    double value = 0;
    options.tolerance = 1e-13;
    assert_ok(lgf_table_3d(0, 1, 1, 8, zero, zero, zero, &value, NULL, NULL, &options));
    options.tolerance = 1e-20;
    assert_status(lgf_table_3d(0, 1, 1, 8, zero, zero, zero, &value, NULL, NULL, &options),
                  LGF_INACCURATE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_periods_match_arb),
        cmocka_unit_test(long_periods_match_the_definition),
        cmocka_unit_test(it_is_the_sum_of_unbounded_images),
        cmocka_unit_test(the_longest_period_nears_watsons_constant),
        cmocka_unit_test(the_stencil_gives_a_source_in_every_period),
        cmocka_unit_test(the_sum_over_a_period_is_the_plane_kernel),
        cmocka_unit_test(the_corner_of_the_limits),
        cmocka_unit_test(tiles_strides_and_threads_agree),
        cmocka_unit_test(a_tolerance_is_judged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
