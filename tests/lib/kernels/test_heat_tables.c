/* Properties of whole tables of the heat kernel. */
#include "support/check.h"
#include "support/kernels/heat_cases.h"

#include <fenv.h>

enum { ENTRIES = 700000 };

static double values[ENTRIES];
static double errors[ENTRIES];
static double other[ENTRIES];

static const lgf_options defaults = LGF_OPTIONS_INIT;

/* The equation at one inner entry, as a fraction of what the promised errors of its terms allow. */
static double residual_fraction(const heat_case *problem, const lgf_range *ranges, double origin) {
    const int64_t *index = problem->index;
    const double c2 = problem->c * problem->c;
    const double *centre = values + heat_case_place(ranges, index);
    const double centre_limit = heat_case_limit(problem, *centre);
    long double residual = c2 * ((long double)*centre + origin) - !(index[0] | index[1] | index[2]);
    double allowed = c2 * centre_limit;
    ptrdiff_t stride = 1;
    for (int axis = problem->axes - 1; axis >= 0; axis--) {
        for (int side = -1; side <= 1; side += 2) {
            const double neighbour = centre[side * stride];
            residual += problem->alpha[axis] * ((long double)*centre - neighbour);
            allowed += problem->alpha[axis] * (centre_limit + heat_case_limit(problem, neighbour));
        }
        stride *= lgf_length(ranges[axis]);
    }
    return fabs((double)residual) / allowed;
}

static double worst_residual_fraction(heat_case problem, const lgf_range *ranges) {
    const int64_t margin = problem.axes == 3;
    int64_t *index = problem.index;
    double origin = 0;
    if (problem.difference && problem.c > 0) {
        assert_ok(lgf_value(problem.c, problem.alpha[0], 0, 0, &origin));
    }
    double worst = 0;
    for (index[0] = ranges[0].first + 1; index[0] < ranges[0].last; index[0]++) {
        for (index[1] = ranges[1].first + 1; index[1] < ranges[1].last; index[1]++) {
            for (index[2] = ranges[2].first + margin; index[2] <= ranges[2].last - margin;
                 index[2]++) {
                const double fraction = residual_fraction(&problem, ranges, origin);
                assert_false(isnan(fraction));
                worst = fraction > worst ? fraction : worst;
            }
        }
    }
    return worst;
}

static heat_case draw_any(random_state *random, int i) {
    return heat_case_draw(random, i % 3 == 2 ? 3 : 2, i % 3 == 1);
}

static void tables_solve_the_equation(void **state) {
    (void)state;
    random_state random = {11};
    for (int i = 0; i < heat_sweep_size(45); i++) {
        const heat_case problem = draw_any(&random, i);
        lgf_range ranges[LGF_AXES_MAX] = {{-3, 300}, {-550, 2}};
        if (i % 2 || problem.axes == 3) {
            heat_case_window(&problem, &random, ENTRIES / 2, ranges);
        }
        lgf_options options = defaults;
        options.isa = LGF_ISA_PORTABLE + i / 6 % widest_test_isa();
        heat_case_table(&problem, ranges, options, values, NULL);
        assert_at_most(worst_residual_fraction(problem, ranges), 1);
    }
}

static void table_adds_up_to_one_over_c_squared(void **state) {
    (void)state;
    const lgf_range n = {-250, 250};
    const lgf_range m = {-350, 350};
    assert_ok(lgf_table(0.125, 0.5, n, m, values, NULL, NULL, NULL));
    long double sum = 0;
    for (int64_t i = 0; i < lgf_length(n) * lgf_length(m); i++) {
        sum += values[i];
    }
    assert_relative((double)sum, 64, 1e-14);
}

static void swapping_the_axes_rescales_the_table(void **state) {
    (void)state;
    const heat_case problem = {.axes = 2, .c = 0.25, .alpha = {16, 1}};
    const lgf_range n = {0, 999};
    const lgf_range m = {0, 599};
    assert_ok(lgf_table(0.25, 16, n, m, values, NULL, NULL, NULL));
    assert_ok(lgf_table(0.0625, 0.0625, m, n, other, NULL, (ptrdiff_t[]){1, 600}, NULL));
    for (int i = 0; i < 600000; i++) {
        assert_near(other[i] / 16, values[i], heat_case_limit(&problem, values[i]));
    }
}

/* At the corners of the table, and then at random entries. */
static void compare_with_points(heat_case problem, const lgf_range *ranges, lgf_options options,
                                int count, random_state *random, heat_record *record) {
    heat_case_table(&problem, ranges, options, values, NULL);
    for (int j = 0; j < count; j++) {
        for (int axis = 0; axis < problem.axes; axis++) {
            const lgf_range range = ranges[axis];
            problem.index[axis] = j >= 8          ? random_integer(random, range.first, range.last)
                                  : j >> axis & 1 ? range.last
                                                  : range.first;
        }
        heat_record_note(record, &problem, values[heat_case_place(ranges, problem.index)],
                         heat_case_point(&problem, options, NULL), 0);
    }
}

/* A point has a rule of its own, and shares neither the recurrence nor the Gauss rule of a block.
 */
static void windows_agree_with_points(void **state) {
    (void)state;
    random_state random = {12};
    heat_record record = {0};
    for (int i = 0; i < heat_sweep_size(240); i++) {
        heat_case problem = draw_any(&random, i);
        lgf_range ranges[LGF_AXES_MAX];
        heat_case_window(&problem, &random, ENTRIES / 2, ranges);
        lgf_options options = defaults;
        options.threads = 1;
        options.isa = LGF_ISA_PORTABLE + i / 3 % widest_test_isa();
        compare_with_points(problem, ranges, options, 100, &random, &record);
    }
    heat_record_check(&record, "windows against points");
}

/* Blocks whose Gauss rule can look right at corners and be wrong between them: by truncation, by
 * the rounding of tiny weights and of tiny nodes, and by the poles of two Bessel ratios. */
static void awkward_blocks_agree_with_points(void **state) {
    (void)state;
    static const heat_case problems[] = {
        {3, false, 0.0032675175172107323, {0.053864495440131513, 1, 1163071.5844999959}, {0}},
        {3, false, 0.00011804933919897905, {0.0048042257142644164, 1, 2.3616966131769754e-07}, {0}},
        {2, false, 1.6957066506826376e-13, {177650.44512520454, 1, 1}, {0}},
        {3, false, 0.035202383613162844, {3.7614548354255626, 1, 74399956.463493288}, {0}},
        {3, false, 0, {1.5607931487525252e-07, 1, 9.1598301480643975}, {0}}};
    static const lgf_range ranges[][LGF_AXES_MAX] = {{{0, 39}, {0, 72}, {11, 99}},
                                                     {{1420, 1489}, {0, 45}, {0, 77}},
                                                     {{66212, 66574}, {0, 690}, {0, 0}},
                                                     {{0, 61}, {4, 44}, {219, 290}},
                                                     {{0, 38}, {0, 61}, {236556, 236606}}};
    random_state random = {14};
    lgf_options options = defaults;
    for (options.isa = LGF_ISA_PORTABLE; options.isa <= widest_test_isa(); options.isa++) {
        heat_record record = {0};
        for (size_t i = 0; i < COUNT(problems); i++) {
            compare_with_points(problems[i], ranges[i], options, 1000, &random, &record);
        }
        assert_at_most(record.fraction, 0.5);
    }
}

static void windows_agree_with_the_full_table(void **state) {
    (void)state;
    const heat_case problem = {.axes = 2, .c = 0.4, .alpha = {0.5, 1}};
    const lgf_range full[LGF_AXES_MAX] = {{0, 799}, {0, 799}};
    const lgf_range window[LGF_AXES_MAX] = {{311, 777}, {5, 650}};
    heat_case_table(&problem, full, defaults, values, NULL);
    heat_case_table(&problem, window, defaults, other, NULL);
    int64_t index[LGF_AXES_MAX] = {0};
    for (index[0] = window[0].first; index[0] <= window[0].last; index[0]++) {
        for (index[1] = window[1].first; index[1] <= window[1].last; index[1]++) {
            const double value = values[heat_case_place(full, index)];
            assert_near(other[heat_case_place(window, index)], value,
                        heat_case_limit(&problem, value));
        }
    }
}

static void threads_change_no_bit(void **state) {
    (void)state;
    const heat_case problems[] = {{.axes = 2, .c = 0.05, .alpha = {0.5, 1}},
                                  {.axes = 3, .c = 0, .alpha = {0.5, 1, 2}}};
    const lgf_range ranges[][LGF_AXES_MAX] = {{{0, 699}, {0, 999}}, {{0, 99}, {0, 69}, {0, 99}}};
    for (size_t i = 0; i < COUNT(problems); i++) {
        lgf_options options = defaults;
        options.threads = 1;
        heat_case_table(&problems[i], ranges[i], options, values, NULL);
        for (options.threads = 2; options.threads <= 5; options.threads += 3) {
            heat_case_table(&problems[i], ranges[i], options, other, NULL);
            assert_memory_equal(values, other, sizeof values);
        }
    }
}

/* Flow solvers often run with these exceptions trapped, and rely on their own subnormals. */
static void floating_point_environment_is_left_alone(void **state) {
    (void)state;
    random_state random = {13};
    lgf_options options = defaults;
    options.threads = 1;
    for (int i = 0; i < heat_sweep_size(150); i++) {
        const heat_case problem = draw_any(&random, i);
        lgf_range ranges[LGF_AXES_MAX];
        heat_case_window(&problem, &random, 50000, ranges);
        options.isa = LGF_ISA_PORTABLE + i / 3 % widest_test_isa();
        feclearexcept(FE_ALL_EXCEPT);
        heat_case_table(&problem, ranges, options, values, errors);
        heat_case_point(&problem, options, NULL);
        assert_int_equal(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
    }
    volatile double tiny = DBL_MIN;
    assert_true(tiny / 4 > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_solve_the_equation),
        cmocka_unit_test(table_adds_up_to_one_over_c_squared),
        cmocka_unit_test(swapping_the_axes_rescales_the_table),
        cmocka_unit_test(windows_agree_with_points),
        cmocka_unit_test(awkward_blocks_agree_with_points),
        cmocka_unit_test(windows_agree_with_the_full_table),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(floating_point_environment_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
