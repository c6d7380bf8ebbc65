/* Every row of the table of methods against Arb, through the plan as the programs use it. */
#include "harness/methods.h"
#include "harness/random.h"
#include "reference/reference.h"
#include "support/check.h"

#include <inttypes.h>
#include <string.h>

enum { CASES = 240, SIDE = 3, ENTRIES = SIDE * SIDE };

/* A method sits out the cases that it reckons would take longer. */
#define CASE_SECONDS 0.02

typedef struct sweep_case {
    double c;
    double alpha;
    double tolerance;
    lgf_range n;
    lgf_range m;
    int entry; /* the one that is checked */
    int64_t entry_n;
    int64_t entry_m;
    reference_value reference;
} sweep_case;

static sweep_case cases[CASES];

static lgf_range draw_range(random_state *random, double reach) {
    const int64_t distance = (int64_t)random_log_uniform(random, 1, reach) - 1;
    const int64_t first = (random_bits(random) & 1 ? distance : -distance) - 1;
    return (lgf_range){first, first + SIDE - 1};
}

/* Three in four are where most methods can go; the rest are anywhere within the limits. */
static int draw_cases(void **state) {
    (void)state;
    random_state random = {2024};
    for (int i = 0; i < CASES; i++) {
        sweep_case *one = &cases[i];
        const bool wide = i % 4 == 0;
        one->c = random_log_uniform(&random, wide ? 1e-8 : 0.03, wide ? LGF_C_MAX : 30);
        const double spread = wide ? LGF_ALPHA_MAX : 20;
        one->alpha = i % 3 == 0 ? 1 : random_log_uniform(&random, 1 / spread, spread);
        one->tolerance = random_log_uniform(&random, 1e-15, 1e-4);
        const double reach = i % 16 == 0 ? LGF_INDEX_MAX - SIDE : 100;
        one->n = draw_range(&random, reach);
        one->m = draw_range(&random, reach);
        one->entry = (int)random_integer(&random, 0, ENTRIES - 1);
        one->entry_n = one->n.first + one->entry / SIDE;
        one->entry_m = one->m.first + one->entry % SIDE;
        if (reference_certified(one->c, one->alpha, false, one->entry_n, one->entry_m,
                                &one->reference) != LGF_OK) {
            return -1;
        }
    }
    return 0;
}

static lgf_plan *plan_for(const method *method, double c, double alpha, double tolerance) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = tolerance;
    options.threads = 1;
    lgf_plan *plan = NULL;
    assert_ok(method_plan(method, c, alpha, &options, NULL, &plan));
    return plan;
}

static void describe(const method *method, const sweep_case *one) {
    print_error("%s: c = %.17g, alpha = %.17g, tolerance %.17g at (%" PRId64 ", %" PRId64 ")\n",
                method->name, one->c, one->alpha, one->tolerance, one->entry_n, one->entry_m);
}

/* Returns whether the method took the case on. */
static bool check_case(const method *method, const sweep_case *one) {
    if (!method_meets(method, LGF_ANISOTROPY) && one->alpha != 1) {
        return false;
    }
    lgf_plan *plan = plan_for(method, one->c, one->alpha, one->tolerance);
    const bool quick = lgf_plan_cost(plan, (lgf_range[]){one->n, one->m}).seconds < CASE_SECONDS;
    double values[ENTRIES];
    double errors[ENTRIES];
    const lgf_status status =
        quick ? lgf_plan_table(plan, one->n, one->m, values, errors, NULL) : LGF_TOO_COSTLY;
    lgf_plan_destroy(plan);
    if (!quick) {
        return false;
    }
    double largest = 0;
    for (int i = 0; i < ENTRIES; i++) {
        largest = fmax(largest, errors[i]);
    }
    /* Rounding is no excuse for missing a tolerance this far above it. */
    const bool reachable = one->tolerance > 1e-12 * fmax(1, 1 / sqrt(one->alpha));
    const double error = reference_error(one->reference, values[one->entry]);
    const bool covered = error <= errors[one->entry] + one->reference.radius;
    const lgf_status expected = largest <= one->tolerance ? LGF_OK : LGF_INACCURATE;
    if (!covered || status != expected || (reachable && status != LGF_OK)) {
        describe(method, one);
        fail_msg("status %d, error %g, reported %g", (int)status, error, errors[one->entry]);
    }
    return true;
}

static void reported_error_covers_the_true_one_and_decides_the_status(void **state) {
    (void)state;
    for (const method *method = methods; method < methods + method_count; method++) {
        if (method->errors == ERRORS_NONE || method->errors == ERRORS_ESTIMATED) {
            continue;
        }
        int taken = 0;
        for (int i = 0; i < CASES; i++) {
            taken += check_case(method, &cases[i]);
        }
        assert_true(taken >= CASES / 6);
    }
}

static double value_of(const method *method, const sweep_case *one, double *error) {
    double value = NAN;
    lgf_plan *plan = plan_for(method, one->c, one->alpha, one->tolerance);
    assert_ok(lgf_plan_points(plan, 1, &one->entry_n, &one->entry_m, &value, error));
    lgf_plan_destroy(plan);
    return value;
}

/* Where the value is too large to be overlooked, and c and alpha are moderate. Even there QAGI
 * converges falsely about once in a thousand cases, though in none of these. */
static void bessel_integral_meets_the_tolerance_where_it_should(void **state) {
    (void)state;
    int taken = 0;
    for (int i = 0; i < CASES; i++) {
        const sweep_case *one = &cases[i];
        if (i % 4 != 0 && one->tolerance > 1e-13 && one->reference.value > 1e3 * one->tolerance) {
            double error = NAN;
            const double value = value_of(method_find("bessel"), one, &error);
            assert_at_most(reference_error(one->reference, value), error);
            assert_at_most(error, one->tolerance);
            taken++;
        }
    }
    assert_true(taken >= CASES / 8);
}

/* Its relative error is of the order of 1 / min(n, m, c r). */
static void asymptotic_form_is_near_and_claims_nothing(void **state) {
    (void)state;
    int taken = 0;
    for (int i = 0; i < CASES; i++) {
        const sweep_case *one = &cases[i];
        const double n = fabs((double)one->entry_n);
        const double m = fabs((double)one->entry_m);
        const double scale = fmin(fmin(n, m), one->c * hypot(n, m));
        if (one->alpha == 1 && scale >= 1 && one->reference.value > DBL_MIN) {
            double error = 0;
            const double value = value_of(method_find("asymptotic"), one, &error);
            assert_relative(value, one->reference.value, 0.25 / scale);
            assert_true(isnan(error));
            taken++;
        }
    }
    assert_true(taken >= CASES / 16);
}

static void tolerance_below_rounding_is_missed_with_good_values(void **state) {
    (void)state;
    reference_value reference;
    assert_ok(reference_certified(0.5, 1, false, 1, 2, &reference));
    for (const method *method = methods; method < methods + method_count; method++) {
        if (method->errors == ERRORS_NONE) {
            continue;
        }
        double value = NAN;
        double error = NAN;
        lgf_plan *plan = plan_for(method, 0.5, 1, 1e-20);
        assert_status(lgf_plan_points(plan, 1, (int64_t[]){-1}, (int64_t[]){2}, &value, &error),
                      LGF_INACCURATE);
        lgf_plan_destroy(plan);
        assert_non_null(strstr(lgf_last_error(), "reached"));
        assert_at_most(reference_error(reference, value), error);
        assert_at_most(error, 1e-12);
    }
}

static void hopeless_work_is_refused_with_advice(void **state) {
    (void)state;
    static const char *const slow_at_small_c[] = {"fft", "trapezoid", "series", "appell", "hyp4f3"};
    const lgf_range one = {0, 0};
    const lgf_range all = {-LGF_INDEX_MAX, LGF_INDEX_MAX};
    for (size_t i = 0; i < COUNT(slow_at_small_c); i++) {
        double value = NAN;
        lgf_plan *plan = plan_for(method_find(slow_at_small_c[i]), LGF_C_MIN, 1, 0);
        assert_status(lgf_plan_table(plan, one, one, &value, NULL, NULL), LGF_TOO_COSTLY);
        assert_non_null(strstr(lgf_last_error(), "(lgf"));
        lgf_plan_destroy(plan);
    }
    for (const method *method = methods; method < methods + method_count; method++) {
        lgf_plan *plan = plan_for(method, 1e-6, 1, 0);
        assert_status(lgf_plan_check(plan, (lgf_range[]){all, all}), LGF_TOO_COSTLY);
        lgf_plan_destroy(plan);
    }
}

/* Most of this row underflows and costs nothing, but its start would take days. */
static void cost_of_a_long_row_counts_its_start(void **state) {
    (void)state;
    lgf_plan *plan = plan_for(method_find("appell"), 0.03, 1, 0);
    assert_status(lgf_plan_check(plan, (lgf_range[]){{0, 20000000}, {0, 0}}), LGF_TOO_COSTLY);
    assert_ok(lgf_plan_check(plan, (lgf_range[]){{10000000, 20000000}, {0, 0}}));
    lgf_plan_destroy(plan);
}

/* A method either refuses a demand by name, or its values follow the heat kernel's under it. */
static void each_method_meets_a_demand_or_refuses_it(void **state) {
    (void)state;
    static const struct {
        const char *name;
        unsigned demands;
        lgf_lattice lattice;
        lgf_options options;
    } asks[] = {
        {"alpha = 1", LGF_ANISOTROPY, {.axes = 2, .c = 0.5, .alpha = 2}, {.order = 2}},
        {"--difference", LGF_DIFFERENCE, {.axes = 2, .c = 0.5, .alpha = 1}, {.difference = 1}},
        {"--difference", LGF_UNSCREENED, {.axes = 2, .alpha = 1}, {.difference = 1}},
        {"--order", LGF_HIGH_ORDER, {.axes = 2, .c = 0.5, .alpha = 1}, {.order = 6}},
        {"spectral stencil",
         LGF_SPECTRAL_STENCIL,
         {.axes = 2, .c = 0.5, .alpha = 1},
         {.stencil = LGF_STENCIL_SPECTRAL}},
        {"--c-squared",
         LGF_COMPLEX,
         {.axes = 2, .is_complex = 1, .c_squared = {0.1, 0.2}, .alpha = 1},
         {.order = 2}},
        {"--fast", LGF_FAST, {.axes = 2, .c = 0.5, .alpha = 1}, {.tolerance = 1e-13, .fast = 1}},
        {"third axis",
         LGF_THIRD_AXIS | LGF_PERIOD,
         {.axes = 3, .c = 0.5, .alpha = 1, .period = 5},
         {.order = 2}},
    };
    const int64_t *const point[] = {(int64_t[]){9}, (int64_t[]){-7}, (int64_t[]){2}};
    for (size_t i = 0; i < COUNT(asks) * method_count; i++) {
        const method *method = &methods[i / COUNT(asks)];
        const size_t ask = i % COUNT(asks);
        lgf_lattice lattice = asks[ask].lattice;
        lgf_options options = asks[ask].options;
        lattice.size = sizeof lattice;
        lattice.alpha3 = 1;
        options.size = sizeof options;
        lgf_plan *plans[2] = {NULL, NULL};
        const bool meets = method_meets(method, asks[ask].demands);
        assert_status(method_plan_on(method, lattice, &options, NULL, &plans[0]),
                      meets ? LGF_OK : LGF_UNSUPPORTED);
        if (!meets) {
            assert_non_null(strstr(lgf_last_error(), asks[ask].name));
            continue;
        }
        assert_ok(lgf_plan_create_on(&plans[1], &lattice, &options));
        double values[2][2] = {{0}};
        for (int k = 0; k < 2; k++) {
            assert_ok(lgf_plan_evaluate(plans[k], 1, point, values[k], NULL));
            lgf_plan_destroy(plans[k]);
        }
        const double tolerance = method->errors == ERRORS_NONE ? 0.1 * fabs(values[1][0]) : 1e-12;
        assert_near(values[0][0], values[1][0], tolerance);
        assert_near(values[0][1], values[1][1], tolerance);
    }
    for (const method *method = methods; method < methods + method_count; method++) {
        lgf_plan *plan = NULL;
        assert_status(method_plan(method, NAN, 1, NULL, NULL, &plan), LGF_INVALID);
    }
}

static void values_do_not_depend_on_the_threads(void **state) {
    (void)state;
    const lgf_range range = {-1, 3};
    for (const method *method = methods; method < methods + method_count; method++) {
        double values[2][25];
        for (int run = 0; run < 2; run++) {
            lgf_options options = LGF_OPTIONS_INIT;
            options.threads = 1 + 2 * run;
            lgf_plan *plan = NULL;
            assert_ok(method_plan(method, 0.2, 1, &options, NULL, &plan));
            assert_ok(lgf_plan_table(plan, range, range, values[run], NULL, NULL));
            lgf_plan_destroy(plan);
        }
        assert_memory_equal(values[0], values[1], sizeof values[0]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reported_error_covers_the_true_one_and_decides_the_status),
        cmocka_unit_test(bessel_integral_meets_the_tolerance_where_it_should),
        cmocka_unit_test(asymptotic_form_is_near_and_claims_nothing),
        cmocka_unit_test(tolerance_below_rounding_is_missed_with_good_values),
        cmocka_unit_test(hopeless_work_is_refused_with_advice),
        cmocka_unit_test(cost_of_a_long_row_counts_its_start),
        cmocka_unit_test(each_method_meets_a_demand_or_refuses_it),
        cmocka_unit_test(values_do_not_depend_on_the_threads),
    };
    return cmocka_run_group_tests(tests, draw_cases, NULL);
}
