/* The random walk: against Arb, the paper's constant, closed forms and a simulation. */
#include "harness/random.h"
#include "reference/reference.h"
#include "support/check.h"

#include <string.h>

static double chance_and_error(double p1, double p2, int64_t n, int64_t m, double *error) {
    double value = NAN;
    assert_ok(lgf_walk_points(p1, p2, 1, &n, &m, &value, error, NULL));
    return value;
}

static double chance(double p1, double p2, int64_t n, int64_t m) {
    return chance_and_error(p1, p2, n, m, NULL);
}

static double certified(double c, double alpha, int64_t n, int64_t m) {
    reference_value reference;
    assert_ok(reference_certified(c, alpha, false, n, m, &reference));
    return reference.value;
}

/* p2 is a power of 4 and c has few bits, so p1 and alpha follow from them without rounding. */
static void it_matches_arb_far_into_the_tails(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 60; trial++) {
        const double p2 = ldexp(1, -2 * (int)random_integer(&random, 1, 5));
        const double c =
            ldexp((double)random_integer(&random, 1, 7), -(int)random_integer(&random, 3, 19));
        const double p1 = 0.5 - p2 - c * c * p2 / 2;
        const double steps = random_log_uniform(&random, 0.1, 400) / c;
        const int64_t n = (int64_t)fmin(steps * random_uniform(&random, 0, sqrt(p1 / p2)), 1e9);
        const int64_t m = -(int64_t)fmin(steps, 1e9);
        const double expected = certified(c, p1 / p2, n, m) / certified(c, p1 / p2, 0, 0);
        double error = NAN;
        const double value = chance_and_error(p1, p2, n, m, &error);
        assert_relative(value, expected, 1e-14 * fmax(1, -log(expected) / 20));
        assert_near(value, expected, error);
        assert_at_most(error, 1e-12 * expected);
    }
}

/* p_k is 2^-40 + 2^-59, whose second term is lost in 1 - 2 p1 - 2 p2 as doubles. */
static void a_small_chance_of_dying_keeps_its_digits(void **state) {
    (void)state;
    const double p1 = 0x1p-10 - 0x1p-60;
    const double p2 = 0.5 - 0x1p-10 - 0x1p-41;
    const double c = sqrt((0x1p-40 + 0x1p-59) / p2);
    const int64_t m = 30000000;
    assert_relative(chance(p1, p2, 0, m), certified(c, p1 / p2, 0, m) / certified(c, p1 / p2, 0, 0),
                    3e-14);
}

/* The paper has rho = C B / p2, with C = 1 / (1 + 2 alpha B(1,0) + 2 B(0,1)) as printed. */
static void it_matches_the_papers_constant(void **state) {
    (void)state;
    for (int step = 2; step <= 10; step++) {
        const double dying = pow(10, -step / 2.0);
        const double p1 = 0.2 * (1 - dying);
        const double p2 = 0.3 * (1 - dying);
        const double c = sqrt((2 * (0.5 - p2 - p1)) / p2);
        const double alpha = p1 / p2;
        const double constant =
            1 / (1 + 2 * alpha * certified(c, alpha, 1, 0) + 2 * certified(c, alpha, 0, 1));
        const double expected = constant / p2 * certified(c, alpha, 99, 99);
        assert_relative(chance(p1, p2, 99, 99), expected, 1e-14 * fmax(1, -log(expected) / 10));
    }
}

static bool arrives(random_state *random, double p1, double p2, int64_t n, int64_t m) {
    while (n != 0 || m != 0) {
        const double draw = random_uniform(random, 0, 1);
        if (draw < 2 * p1) {
            n += draw < p1 ? 1 : -1;
        } else if (draw < 2 * p1 + 2 * p2) {
            m += draw < 2 * p1 + p2 ? 1 : -1;
        } else {
            return false;
        }
    }
    return true;
}

static void it_matches_a_simulation(void **state) {
    (void)state;
    enum { WALKS = 200000 };
    static const struct {
        double p1, p2;
        int64_t n, m;
    } cases[] = {{0.1, 0.38, 2, 0}, {0.1, 0.38, 0, -2}, {0.3, 0.1, 1, 1}, {0, 0.45, 0, 3}};
    random_state random = {2};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double arrivals = 0;
        for (int walk = 0; walk < WALKS; walk++) {
            arrivals += arrives(&random, cases[i].p1, cases[i].p2, cases[i].n, cases[i].m);
        }
        const double expected = chance(cases[i].p1, cases[i].p2, cases[i].n, cases[i].m);
        assert_near(arrivals / WALKS, expected, 4 * sqrt(expected * (1 - expected) / WALKS));
    }
}

/* As doubles, these pairs add up to a rounding below 1/2, to 1/2, or to a rounding above. */
static void a_walk_that_never_dies_always_arrives(void **state) {
    (void)state;
    for (int thousandths = 1; thousandths < 500; thousandths++) {
        double error = NAN;
        assert_near(chance_and_error(thousandths / 1000.0, (500 - thousandths) / 1000.0,
                                     LGF_INDEX_MAX, -7, &error),
                    1, 0);
        assert_near(error, 0, 0);
    }
    assert_near(chance(1e-300, 0.5, 5, 5), 1, 0);
    assert_at_most(chance(0.25, 0.25 - 2 * DBL_EPSILON, 1, 0), 0.95);
}

static void walks_on_a_line_and_at_rest(void **state) {
    (void)state;
    /* r = 0.4 (1 + r^2) gives r = 1/2. */
    double error = NAN;
    assert_relative(chance(0.4, 0, -3, 0), 0.125, 8 * DBL_EPSILON);
    const double far = chance_and_error(0, 4.0 / 17, 0, 200, &error); /* r = 1/4 */
    assert_relative(far, 0x1p-400, 1e-13);
    assert_near(far, 0x1p-400, error);
    assert_near(chance(0.4, 0, 3, 1), 0, 0);
    assert_near(chance(0, 0.5, 0, 1000), 1, 0);
    assert_near(chance(0, 0.5, 1, 0), 0, 0);
    assert_near(chance(0, 0, 0, 0), 1, 0);
    assert_near(chance(0, 0, 0, 1), 0, 0);
    assert_relative(chance(1e-200, 0, 1, 0), 1e-200, 1e-13);
}

static void a_table_obeys_the_law_of_the_walk(void **state) {
    (void)state;
    enum { REACH = 40, SIDE = 2 * REACH + 1 };
    static double table[SIDE][SIDE]; /* [m][n] */
    static double errors[SIDE][SIDE];
    const double p1 = 0.18;
    const double p2 = 0.27;
    const lgf_range range = {-REACH, REACH};
    assert_ok(
        lgf_walk_table(p1, p2, range, range, table[0], errors[0], (ptrdiff_t[]){1, SIDE}, NULL));
    assert_near(table[REACH][REACH], 1, 0);
    for (int m = 1; m < SIDE - 1; m++) {
        for (int n = 1; n < SIDE - 1; n++) {
            if (n != REACH || m != REACH) {
                const double onward = p1 * (table[m][n - 1] + table[m][n + 1]) +
                                      p2 * (table[m - 1][n] + table[m + 1][n]);
                assert_near(table[m][n], onward, errors[m][n]);
            }
        }
    }
}

static void check_refusal(double p1, double p2, const char *words) {
    const lgf_range range = {0, 0};
    double value = -1;
    assert_status(lgf_walk_table(p1, p2, range, range, &value, NULL, NULL, NULL), LGF_INVALID);
    assert_non_null(strstr(lgf_last_error(), words));
    assert_status(lgf_walk_points(p1, p2, 0, NULL, NULL, NULL, NULL, NULL), LGF_INVALID);
    assert_near(value, -1, 0);
}

static void nonsense_is_refused(void **state) {
    (void)state;
    check_refusal(-0.1, 0.2, "[0, 0.5]");
    check_refusal(0.2, NAN, "[0, 0.5]");
    check_refusal(INFINITY, 0, "[0, 0.5]");
    check_refusal(0.3, 0.3, "at most 1");
    check_refusal(0.25, 0.25 + 2 * DBL_EPSILON, "at most 1");
    check_refusal(1e-10, 0.2, "p1 / p2");
    check_refusal(1e-13, 1e-13, "at least");

    const int64_t far = LGF_INDEX_MAX + 1;
    const lgf_range range = {1, 1};
    double value = 0;
    assert_status(lgf_walk_points(0.25, 0.25, 1, &far, &far, &value, NULL, NULL), LGF_INVALID);
    assert_status(lgf_walk_points(0.25, 0.25, 1, &range.first, &range.first, NULL, NULL, NULL),
                  LGF_INVALID);
    assert_status(lgf_walk_table(0.25, 0.25, (lgf_range){1, 0}, range, &value, NULL, NULL, NULL),
                  LGF_INVALID);
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = 1e-20;
    assert_status(lgf_walk_table(0.2, 0.2, range, range, &value, NULL, NULL, &options),
                  LGF_INACCURATE);
    options.difference = 1;
    assert_status(lgf_walk_table(0.2, 0.2, range, range, &value, NULL, NULL, &options),
                  LGF_UNSUPPORTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_matches_arb_far_into_the_tails),
        cmocka_unit_test(a_small_chance_of_dying_keeps_its_digits),
        cmocka_unit_test(it_matches_the_papers_constant),
        cmocka_unit_test(it_matches_a_simulation),
        cmocka_unit_test(a_walk_that_never_dies_always_arrives),
        cmocka_unit_test(walks_on_a_line_and_at_rest),
        cmocka_unit_test(a_table_obeys_the_law_of_the_walk),
        cmocka_unit_test(nonsense_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
