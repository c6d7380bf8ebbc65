/* The heat kernel against Arb and closed forms, on every instruction set. LGF_SWEEP=100 makes the
 * sweeps a hundred times as long, and an argument picks the tests whose names match it. */
#include "lib/problem/problem.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"

#include <string.h>

enum {
    WINDOW_ENTRIES = 100000,
    WHOLE_ENTRIES = 2500000, /* of all the tables that are certified whole */
    WHOLE_REACH = 3000,      /* of their first corners */
    WHOLE_PARTS = 3          /* windows that the heat kernel computes in each */
};

/* A table that would take longer for each entry to certify is passed over. */
#define WHOLE_ENTRY_SECONDS 1e-6

static double values[WINDOW_ENTRIES];
static double errors[WINDOW_ENTRIES];

static reference_value certify(const heat_case *problem) {
    const int64_t *index = problem->index;
    reference_value truth;
    assert_ok(problem->axes == 2
                  ? reference_certified(problem->c, problem->alpha[0], problem->difference,
                                        index[0], index[1], &truth)
                  : reference_certified_3d(problem->c, problem->alpha[0], problem->alpha[2],
                                           index[0], index[1], index[2], &truth));
    assert_at_most(truth.radius, 1e-3 * heat_case_limit(problem, truth.value));
    return truth;
}

/* The case as a point, and as an entry of a random window. */
static void compare(const heat_case *problem, random_state *random, heat_record *points,
                    heat_record *tables) {
    const reference_value truth = certify(problem);
    lgf_range ranges[LGF_AXES_MAX];
    heat_case_window(problem, random, WINDOW_ENTRIES, ranges);
    const ptrdiff_t place = heat_case_place(ranges, problem->index);
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 1;
    for (options.isa = LGF_ISA_PORTABLE; options.isa <= widest_test_isa(); options.isa++) {
        double error = NAN;
        const double value = heat_case_point(problem, options, &error);
        heat_record_note(points, problem, value, truth.value, truth.low);
        assert_at_most(reference_error(truth, value), error);
        heat_case_table(problem, ranges, options, values, errors);
        heat_record_note(tables, problem, values[place], truth.value, truth.low);
        assert_at_most(reference_error(truth, values[place]), errors[place]);
        assert_at_most(errors[place], 1.01 * heat_case_limit(problem, truth.value) + 1e-297);
    }
}

static void sweep(uint64_t seed, int count, int axes, bool difference) {
    random_state random = {seed};
    heat_record points = {0};
    heat_record tables = {0};
    for (int i = 0; i < heat_sweep_size(count); i++) {
        const heat_case problem = heat_case_draw(&random, axes, difference);
        compare(&problem, &random, &points, &tables);
    }
    heat_record_check(&points, "points");
    heat_record_check(&tables, "tables");
}

static void values_match_arb(void **state) {
    (void)state;
    sweep(1, 400, 2, false);
}

static void differences_match_arb(void **state) {
    (void)state;
    sweep(2, 150, 2, true);
}

static void three_dimensions_match_arb(void **state) {
    (void)state;
    sweep(3, 40, 3, false);
}

static void corners_of_the_limits_match_arb(void **state) {
    (void)state;
    static const double c[] = {0, LGF_C_MIN, 1e-7, LGF_C_MAX};
    static const double alpha[] = {LGF_ALPHA_MIN, LGF_ALPHA_MAX};
    static const int64_t index[] = {0, 1, 20, LGF_INDEX_MAX};
    random_state random = {4};
    heat_record record = {0};
    for (size_t i = 0; i < COUNT(c) * COUNT(alpha); i++) {
        for (size_t j = 0; j < COUNT(index) * COUNT(index); j++) {
            const heat_case problem = {.axes = 2,
                                       .c = c[i / COUNT(alpha)],
                                       .alpha = {alpha[i % COUNT(alpha)], 1, 1},
                                       .difference = i < COUNT(alpha),
                                       .index = {index[j / COUNT(index)], index[j % COUNT(index)]}};
            compare(&problem, &random, &record, &record);
        }
    }
    heat_record_check(&record, "corners");
}

/* Most are large enough for the Gauss compression, and few of their values underflow. */
static void draw_table(const heat_case *problem, random_state *random, lgf_range *ranges) {
    const double aspect = random_log_uniform(random, 1.0 / 30, 30);
    const double entries = random_log_uniform(random, WINDOW_ENTRIES / 100.0, WINDOW_ENTRIES);
    for (int axis = 0; axis < 2; axis++) {
        const double reach = heat_case_reach(problem, axis) + 1;
        const double length = fmin(reach, sqrt(axis == 0 ? entries * aspect : entries / aspect));
        const double first = random_log_uniform(random, 1, fmin(reach, WHOLE_REACH));
        ranges[axis].first = random_bits(random) % 4 == 0 ? 0 : (int64_t)first;
        ranges[axis].last = ranges[axis].first + (int64_t)length - 1;
    }
}

/* Every entry of `part`, on every instruction set. */
static void compare_part(heat_case problem, const lgf_range *part, const lgf_range *whole,
                         const reference_value *truths, heat_record *record) {
    lgf_options options = {sizeof options, .threads = 1};
    int64_t *index = problem.index;
    for (options.isa = LGF_ISA_PORTABLE; options.isa <= widest_test_isa(); options.isa++) {
        heat_case_table(&problem, part, options, values, errors);
        const double before = record->fraction;
        ptrdiff_t place = 0;
        int uncovered = 0;
        for (index[0] = part[0].first; index[0] <= part[0].last; index[0]++) {
            index[1] = part[1].first;
            const reference_value *truth = truths + heat_case_place(whole, index);
            for (; index[1] <= part[1].last; index[1]++, truth++, place++) {
                /* The error column is within the limit, so a small fraction of it is no record. */
                const double error = reference_error(*truth, values[place]);
                if (!(error <= record->fraction * errors[place] / 2) ||
                    (values[place] < 0) != problem.difference) {
                    heat_record_note(record, &problem, values[place], truth->value, truth->low);
                    uncovered += !(error <= errors[place]);
                }
            }
        }
        if (record->fraction > before) {
            record->isa = options.isa;
            memcpy(record->window, part, sizeof record->window);
        }
        if (uncovered > 0) {
            heat_record_check(record, "so far");
            fail_msg("the error column is too small at %d entries, for c = %.17g", uncovered,
                     problem.c);
        }
    }
}

static void whole_tables_match_arb(void **state) {
    (void)state;
    static reference_value truths[WINDOW_ENTRIES];
    random_state random = {5};
    heat_record records[2] = {{0}};
    double entries[2] = {0, 0};
    int tables = 0;
    while (entries[0] + entries[1] < (double)WHOLE_ENTRIES * heat_sweep_size(1)) {
        const heat_case problem = heat_case_draw(&random, 2, random_bits(&random) % 4 == 0);
        const lgf_lattice lattice = lgf_lattice_2d(problem.c, problem.alpha[0]);
        const lgf_options options = {sizeof options, .threads = 1,
                                     .difference = problem.difference};
        lgf_range whole[LGF_AXES_MAX] = {{0, 0}};
        draw_table(&problem, &random, whole);
        const double count = lgf_entries(2, whole);
        if (reference_window_seconds(&lattice, &options, whole) > WHOLE_ENTRY_SECONDS * count) {
            continue;
        }
        assert_ok(reference_window(&lattice, &options, whole, truths));
        /* Each window has rules of its own: the table first, and then ever smaller parts of it. */
        lgf_range part[LGF_AXES_MAX] = {whole[0], whole[1]};
        for (int i = 0; i < WHOLE_PARTS; i++) {
            compare_part(problem, part, whole, truths, &records[problem.difference]);
            for (int axis = 0; axis < 2; axis++) {
                part[axis].first += random_integer(&random, 0, lgf_length(part[axis]) / 2);
                part[axis].last -= random_integer(&random, 0, lgf_length(part[axis]) / 2);
            }
        }
        entries[problem.difference] += count;
        tables++;
    }
    print_message("%d tables, with %.0f entries of B and %.0f of D\n", tables, entries[0],
                  entries[1]);
    heat_record_check(&records[0], "B");
    heat_record_check(&records[1], "D");
}

static void resistor_grid_has_its_closed_forms(void **state) {
    (void)state;
    enum { SIZE = 300 };
    const lgf_range range = {0, SIZE - 1};
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = 1;
    assert_ok(lgf_table(0, 1, range, range, values, NULL, NULL, &options));
    assert_true(values[0] == 0);
    assert_near(values[1], -0.25, 8 * DBL_EPSILON);
    assert_near(values[2], 2 / M_PI - 1, 8 * DBL_EPSILON);
    long double odd_harmonic = 0;
    for (ptrdiff_t n = 1; n < SIZE; n++) {
        odd_harmonic += 1.0L / (2 * n - 1);
        assert_near(values[n * (SIZE + 1)], (double)(-odd_harmonic / M_PI), 16 * DBL_EPSILON);
    }
    assert_ok(lgf_table(0, 16, range, range, values, NULL, NULL, &options));
    assert_near(values[SIZE], -atan(4) / (16 * M_PI), 4 * DBL_EPSILON);
}

/* Glasser and Zucker's form of Watson's integral. */
static void cubic_lattice_has_watsons_constant(void **state) {
    (void)state;
    const long double gammas =
        tgammal(1.0L / 24) * tgammal(5.0L / 24) * tgammal(7.0L / 24) * tgammal(11.0L / 24);
    const double watson = (double)(sqrtl(6) * gammas / (192 * powl(acosl(-1), 3)));
    const heat_case origin = {.axes = 3, .alpha = {1, 1, 1}};
    assert_relative(heat_case_point(&origin, (lgf_options)LGF_OPTIONS_INIT, NULL), watson,
                    8 * DBL_EPSILON);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_match_arb),
        cmocka_unit_test(differences_match_arb),
        cmocka_unit_test(three_dimensions_match_arb),
        cmocka_unit_test(corners_of_the_limits_match_arb),
        cmocka_unit_test(whole_tables_match_arb),
        cmocka_unit_test(resistor_grid_has_its_closed_forms),
        cmocka_unit_test(cubic_lattice_has_watsons_constant),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
