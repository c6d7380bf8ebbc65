/* Whole windows by recurrence, against the three other routes through Arb. */
#include "harness/methods.h"
#include "harness/random.h"
#include "reference/ball/ball_window.h"
#include "support/balls.h"
#include "support/check.h"

#include <stdlib.h>

typedef struct window_case {
    double c;
    double alpha;
    bool difference;
    lgf_range ranges[2];
} window_case;

static lgf_options options_of(const window_case *one) {
    return (lgf_options){sizeof(lgf_options), .difference = one->difference};
}

static size_t entries_of(const window_case *one) {
    return (size_t)lgf_entries(2, one->ranges);
}

/* The values, and after them their errors. */
static double *recurrence_table(const window_case *one, int64_t bits) {
    double *table = calloc(2 * entries_of(one), sizeof *table);
    lgf_options options = options_of(one);
    options.forced_size = bits;
    lgf_plan *plan = NULL;
    assert_ok(method_plan(method_find("recurrence"), one->c, one->alpha, &options, NULL, &plan));
    assert_ok(lgf_plan_fill(plan, one->ranges, table, table + entries_of(one), NULL));
    lgf_plan_destroy(plan);
    return table;
}

static reference_value *certified_window(const window_case *one) {
    reference_value *balls = calloc(entries_of(one), sizeof *balls);
    const lgf_lattice lattice = lgf_lattice_2d(one->c, one->alpha);
    const lgf_options options = options_of(one);
    assert_ok(reference_window(&lattice, &options, one->ranges, balls));
    return balls;
}

static void check_entry(const window_case *one, size_t entry, reference_value ball) {
    const int64_t n = one->ranges[0].first + (int64_t)entry / lgf_length(one->ranges[1]);
    const int64_t m = one->ranges[1].first + (int64_t)entry % lgf_length(one->ranges[1]);
    reference_value other;
    assert_ok(reference_certified(one->c, one->alpha, one->difference, n, m, &other));
    assert_same_ball(ball, other);
    if (!one->difference && one->c * one->c > 0.01 * (1 + one->alpha)) {
        assert_ok(reference_appell(one->c, one->alpha, n, m, &other));
        assert_same_ball(ball, other);
        if (one->alpha == 1) {
            assert_ok(reference_hyp4f3(one->c, n, m, &other));
            assert_same_ball(ball, other);
        }
    }
}

/* Every entry of the method is the reference's nearest double, and its last and one more are
 * checked by the other routes. */
static void check_window(const window_case *one, random_state *random) {
    const size_t entries = entries_of(one);
    double *table = recurrence_table(one, 0);
    reference_value *balls = certified_window(one);
    for (size_t i = 0; i < entries; i++) {
        assert_near(table[i], balls[i].value, 0);
        assert_at_most(fabs(balls[i].low), table[entries + i] + balls[i].radius);
        assert_at_most(table[entries + i], DBL_EPSILON / 2 * fabs(table[i]) + 2 * DBL_TRUE_MIN);
    }
    const size_t chosen = (size_t)random_uniform(random, 0, (double)entries);
    check_entry(one, entries - 1, balls[entries - 1]);
    check_entry(one, chosen, balls[chosen]);
    free(table);
    free(balls);
}

static void seeded_windows_agree_with_the_other_routes(void **state) {
    (void)state;
    random_state random = {10};
    for (int i = 0; i < 60; i++) {
        window_case one = {i % 2 ? random_log_uniform(&random, 0.1, LGF_C_MAX)
                                 : random_log_uniform(&random, LGF_C_MIN, 1),
                           random_log_uniform(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX),
                           .difference = i % 5 == 0};
        one.c = i % 10 == 0 ? 0 : one.c;
        one.alpha = i % 3 == 0 ? 1 : one.alpha;
        for (int axis = 0; axis < 2; axis++) {
            const int64_t first = random_integer(&random, -60, 60);
            one.ranges[axis] = (lgf_range){first, first + random_integer(&random, 0, 40)};
        }
        check_window(&one, &random);
    }
}

static void hard_windows_agree_with_the_other_routes(void **state) {
    (void)state;
    static const window_case cases[] = {
        {LGF_C_MIN, LGF_ALPHA_MIN, false, {{0, 20}, {0, 20}}},
        {LGF_C_MIN, LGF_ALPHA_MAX, true, {{0, 20}, {0, 20}}},
        {LGF_C_MAX, LGF_ALPHA_MIN, false, {{0, 3}, {0, 3}}},
        {LGF_C_MAX, LGF_ALPHA_MAX, true, {{0, 90}, {0, 40}}},
        {0.3, 1, false, {{-70, 70}, {-70, 70}}},           /* one octant serves for eight */
        {0.01, 0.7, false, {{0, 0}, {0, 2000}}},           /* thin */
        {0, 3, true, {{-1500, 0}, {2, 3}}},                /* thin the other way */
        {0.1, 2, false, {{900, 940}, {920, 960}}},         /* far, across the diagonal */
        {1, 1, false, {{0, 1}, {720, 770}}},               /* through the subnormals to 0 */
        {2, 0.5, true, {{999999990, 1000000000}, {0, 5}}}, /* all under the floor */
    };
    random_state random = {11};
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_window(&cases[i], &random);
    }
}

static void exact_values_are_exact(void **state) {
    (void)state;
    double *table = recurrence_table(&(window_case){0, 1, true, {{0, 1}, {0, 1}}}, 0);
    assert_memory_equal(table, ((double[]){0, -0.25, -0.25, -M_1_PI, 0}), 5 * sizeof *table);
    free(table);
}

/* The ball 2^exponent (middle + 2^-53 offset +- 2^-53 radius). */
static void rounding_is_proved_only_away_from_a_tie(void **state) {
    (void)state;
    static const struct {
        double middle, offset, radius;
        int exponent;
        double nearest; /* or NaN if it is open */
    } balls[] = {
        {1, 1 - 0x1p-20, 0x1p-30, 0, 1},
        {1, 1 + 0x1p-20, 0x1p-30, 0, 1 + DBL_EPSILON},
        {1, 1 + 0x1p-40, 0x1p-30, 0, NAN},
        {-1, 0.5 + 0x1p-40, 0x1p-30, 9, NAN}, /* the doubles are closer below a power of two */
        {-1, 0.5 + 0x1p-20, 0x1p-30, 0, -1 + DBL_EPSILON / 2},
        {1, 1 + 0x1p-52, 0x1p-70, 0, 1 + DBL_EPSILON},
        {1, 0, 0x1p-5, 0, NAN}, /* too wide for a reference_value */
        {2.5, 1, 0x1p-30, -1074, 3 * DBL_TRUE_MIN},
        {2.5, 0, 0x1p-30, -1074, NAN},
        {0.5, -1, 0x1p-30, -1074, 0},
    };
    arb_t ball;
    arb_t offset;
    arb_init(ball);
    arb_init(offset);
    for (size_t i = 0; i < COUNT(balls); i++) {
        arb_set_d(ball, balls[i].middle);
        arb_set_d(offset, 0x1p-53 * balls[i].offset);
        mag_set_d(arb_radref(offset), 0x1p-53 * balls[i].radius);
        arb_add(ball, ball, offset, ARF_PREC_EXACT);
        arb_mul_2exp_si(ball, ball, balls[i].exponent);
        reference_value rounded;
        assert_int_equal(ball_round_proved(ball, &rounded), !isnan(balls[i].nearest));
        assert_true(isnan(balls[i].nearest) || rounded.value == balls[i].nearest);
    }
    arb_clear(ball);
    arb_clear(offset);
}

static void fixed_bits_show_the_instability_within_their_error(void **state) {
    (void)state;
    const window_case one = {0.1, 0.5, false, {{0, 39}, {0, 39}}};
    const size_t entries = entries_of(&one);
    reference_value *balls = certified_window(&one);
    double *table = recurrence_table(&one, DBL_MANT_DIG);
    for (size_t i = 0; i < entries; i++) {
        assert_at_most(reference_error(balls[i], table[i]), table[entries + i]);
    }
    assert_at_most(table[entries + 1], 1e-15);
    assert_true(reference_error(balls[entries - 40], table[entries - 40]) > 1);
    free(table);
    free(balls);
}

/* Turns down a ball of fewer bits than the first that it saw, plus ten. */
static bool take_if_tighter(const ball_window *window, int64_t n, int64_t m, const arb_t ball) {
    (void)n;
    (void)m;
    slong *first_bits = window->target;
    *first_bits = *first_bits ? *first_bits : arb_rel_accuracy_bits(ball);
    return arb_rel_accuracy_bits(ball) >= *first_bits + 10;
}

static void precision_rises_until_every_entry_is_accepted(void **state) {
    (void)state;
    const lgf_lattice lattice = lgf_lattice_2d(0.1, 2);
    const lgf_problem problem = lgf_problem_of(&lattice, &(lgf_options){.threads = 1});
    const ball_route *route = recurrence_method.settings;
    ball_window window;
    ball_window_init(&window, &problem, (lgf_range[]){{30, 30}, {50, 50}});
    slong first_bits = 0;
    window.take = take_if_tighter;
    window.target = &first_bits;
    assert_ok(route->fill(&window));
    assert_true(first_bits > DOUBLE_BITS);
    first_bits = 1000000;
    assert_status(route->fill(&window), LGF_UNSUPPORTED);
    ball_window_clear(&window);
}

/* By the recurrence, point by point, and by the heat sum. */
static void any_route_packs_a_window_alike(void **state) {
    (void)state;
    const lgf_lattice lattices[] = {lgf_lattice_2d(0.2, 2), lgf_lattice_2d(1e-8, 2),
                                    lgf_lattice_3d(0.2, 2, 1, 0)};
    const lgf_range windows[][LGF_AXES_MAX] = {
        {{-3, 20}, {5, 7}}, {{99999998, 99999999}, {5, 7}}, {{-1, 4}, {5, 7}, {1, 2}}};
    for (size_t i = 0; i < COUNT(lattices); i++) {
        reference_value values[72];
        reference_value expected;
        const size_t row = lattices[i].axes == 3 ? 6 : 3;
        const int64_t n = windows[i][0].first + 1;
        assert_at_most(reference_window_seconds(&lattices[i], NULL, windows[i]), 1);
        assert_ok(reference_window(&lattices[i], NULL, windows[i], values));
        assert_ok(i < 2 ? reference_certified(lattices[i].c, 2, false, n, 7, &expected)
                        : reference_certified_3d(0.2, 2, 1, n, 7, 2, &expected));
        assert_same_ball(values[2 * row - 1], expected);
    }
}

static void hopeless_and_bad_windows_are_refused(void **state) {
    (void)state;
    const lgf_lattice lattice = lgf_lattice_2d(1e-6, 1);
    const lgf_range huge[] = {{0, 1000000}, {0, 1000000}};
    const lgf_range empty[] = {{0, 1}, {1, 0}};
    assert_true(isinf(reference_window_seconds(&lattice, NULL, huge)));
    assert_status(reference_window(&lattice, NULL, huge, NULL), LGF_TOO_COSTLY);
    assert_status(reference_window(&lattice, NULL, empty, NULL), LGF_INVALID);
    lgf_plan *plan = NULL;
    assert_ok(method_plan(method_find("recurrence"), 1e-6, 1, NULL, NULL, &plan));
    assert_status(lgf_plan_check(plan, (lgf_range[]){{0, 0}, {50000000, 50000000}}),
                  LGF_TOO_COSTLY);
    lgf_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeded_windows_agree_with_the_other_routes),
        cmocka_unit_test(hard_windows_agree_with_the_other_routes),
        cmocka_unit_test(exact_values_are_exact),
        cmocka_unit_test(rounding_is_proved_only_away_from_a_tie),
        cmocka_unit_test(fixed_bits_show_the_instability_within_their_error),
        cmocka_unit_test(precision_rises_until_every_entry_is_accepted),
        cmocka_unit_test(any_route_packs_a_window_alike),
        cmocka_unit_test(hopeless_and_bad_windows_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
