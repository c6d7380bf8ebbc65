/* What the plan does for every method: layouts, signs, lists of points, and bad arguments. */
#include "support/check.h"

#include "harness/random.h"

#include <string.h>

#define C 0.3
#define ALPHA 0.5
#define UNTOUCHED 7.0

enum { SPACE = 60000 };

static double values[SPACE];
static double errors[SPACE];

static lgf_range random_range(random_state *random, int64_t reach) {
    const int64_t a = random_integer(random, -reach, reach);
    const int64_t b = random_integer(random, -reach, reach);
    return a < b ? (lgf_range){a, b} : (lgf_range){b, a};
}

typedef struct layout {
    lgf_range range[3];
    ptrdiff_t stride[3];
    ptrdiff_t origin;
    int64_t entries;
} layout;

/* Axes in any rotation, each forwards or backwards, with gaps. */
static layout random_layout(random_state *random, int axes) {
    layout made = {.entries = 1};
    const int64_t fastest = random_integer(random, 0, axes - 1);
    ptrdiff_t stride = random_integer(random, 1, 2);
    for (int i = 0; i < axes; i++) {
        const int64_t axis = (fastest + i) % axes;
        made.range[axis] = random_range(random, axes == 2 ? 40 : 10);
        const int64_t length = made.range[axis].last - made.range[axis].first + 1;
        made.stride[axis] = random_integer(random, 0, 1) ? stride : -stride;
        made.origin += made.stride[axis] < 0 ? (length - 1) * stride : 0;
        made.entries *= length;
        stride *= length + 1;
    }
    for (int i = 0; i < SPACE; i++) {
        values[i] = errors[i] = UNTOUCHED;
    }
    return made;
}

static void check_layout(const layout *layout, int axes) {
    const lgf_range *range = layout->range;
    for (int64_t n = range[0].first; n <= range[0].last; n++) {
        for (int64_t m = range[1].first; m <= range[1].last; m++) {
            for (int64_t l = range[2].first; l <= range[2].last; l++) {
                const ptrdiff_t at = layout->origin + (n - range[0].first) * layout->stride[0] +
                                     (m - range[1].first) * layout->stride[1] +
                                     (l - range[2].first) * layout->stride[2];
                double point = NAN;
                assert_ok(axes == 2
                              ? lgf_value(C, ALPHA, n, m, &point)
                              : lgf_points_3d(C, ALPHA, 2, 0, 1, &n, &m, &l, &point, NULL, NULL));
                assert_near(values[at], point, errors[at]);
                assert_at_most(errors[at], 1e-12);
            }
        }
    }
    int64_t written = 0;
    for (int i = 0; i < SPACE; i++) {
        written += (values[i] != UNTOUCHED) + (errors[i] != UNTOUCHED);
    }
    assert_int_equal(written, 2 * layout->entries);
}

static void any_layout_gets_its_entries_and_nothing_else(void **state) {
    (void)state;
    random_state random = {21};
    lgf_options options = LGF_OPTIONS_INIT;
    for (int i = 0; i < 60; i++) {
        const int axes = i % 4 == 3 ? 3 : 2;
        const layout layout = random_layout(&random, axes);
        const lgf_range *range = layout.range;
        double *first = values + layout.origin;
        double *first_error = errors + layout.origin;
        options.method = i % 4 % 3; /* heat kernel, FFT, trapezoid, heat kernel */
        assert_ok(axes == 2 ? lgf_table(C, ALPHA, range[0], range[1], first, first_error,
                                        layout.stride, &options)
                            : lgf_table_3d(C, ALPHA, 2, 0, range[0], range[1], range[2], first,
                                           first_error, layout.stride, &options));
        check_layout(&layout, axes);
    }
}

/* Dense lists come out of a table, and sparse ones point by point, on several threads. */
static void lists_keep_their_order(void **state) {
    (void)state;
    enum { POINTS = 500 };
    int64_t n[POINTS];
    int64_t m[POINTS];
    random_state random = {22};
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 3;
    for (int64_t reach = 10; reach <= 100000; reach *= 100) {
        for (int i = 0; i < POINTS; i++) {
            n[i] = random_integer(&random, -reach, reach);
            m[i] = random_integer(&random, -reach, reach);
        }
        assert_ok(lgf_points(1e-4, ALPHA, POINTS, n, m, values, errors, &options));
        for (int i = 0; i < POINTS; i++) {
            double point = NAN;
            assert_ok(lgf_value(1e-4, ALPHA, n[i], m[i], &point));
            assert_near(values[i], point, errors[i]);
        }
    }
    assert_ok(lgf_points(C, ALPHA, 0, NULL, NULL, NULL, NULL, NULL));
}

static void lists_in_three_dimensions_keep_their_order(void **state) {
    (void)state;
    enum { POINTS = 200 };
    int64_t at[3][POINTS];
    random_state random = {23};
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 3;
    for (int round = 0; round < 4; round++) {
        const int64_t reach = round % 2 ? 6 : 3000;
        const int64_t period = round / 2 ? 5 : 0;
        for (int i = 0; i < 3 * POINTS; i++) {
            at[i % 3][i / 3] = random_integer(&random, -reach, reach);
        }
        assert_ok(lgf_points_3d(0, ALPHA, 2, period, POINTS, at[0], at[1], at[2], values, errors,
                                &options));
        for (int i = 0; i < POINTS; i++) {
            double point = NAN;
            assert_ok(lgf_points_3d(0, ALPHA, 2, period, 1, at[0] + i, at[1] + i, at[2] + i, &point,
                                    NULL, NULL));
            assert_near(values[i], point, errors[i]);
        }
    }
}

static void one_plan_serves_windows_of_any_size(void **state) {
    (void)state;
    lgf_plan *plan = NULL;
    assert_ok(lgf_plan_create(&plan, C, ALPHA, NULL));
    static const int64_t sizes[] = {3, 200, 1, 50};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const lgf_range range = {0, sizes[i] - 1};
        assert_ok(lgf_plan_table(plan, range, range, values, NULL, NULL));
        assert_ok(lgf_table(C, ALPHA, range, range, errors, NULL, NULL, NULL));
        assert_memory_equal(values, errors, sizes[i] * sizes[i] * sizeof *values);
    }
    lgf_plan_destroy(plan);
}

static void a_missed_tolerance_is_named_with_its_place(void **state) {
    (void)state;
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = 1e-20;
    values[0] = NAN;
    assert_status(
        lgf_table(C, ALPHA, (lgf_range){-5, -2}, (lgf_range){3, 9}, values, NULL, NULL, &options),
        LGF_INACCURATE);
    assert_non_null(strstr(lgf_last_error(), "(-2, 3)"));
    assert_true(values[0] > 0);
    const lgf_range far = {-8, -4};
    assert_status(lgf_table_3d(C, ALPHA, 2, 0, (lgf_range){1, 2}, (lgf_range){-3, 3}, far, values,
                               NULL, NULL, &options),
                  LGF_INACCURATE);
    assert_non_null(strstr(lgf_last_error(), "(1, 0, -4)"));
    const int64_t at[] = {900, -1, 700};
    assert_status(lgf_points_3d(C, ALPHA, 2, 0, 3, at, at, at, values, NULL, &options),
                  LGF_INACCURATE);
    assert_non_null(strstr(lgf_last_error(), "(-1, -1, -1)"));
    assert_ok(
        lgf_table(C, ALPHA, (lgf_range){90, 99}, (lgf_range){3, 9}, values, NULL, NULL, &options));
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    const lgf_range few = {0, 3};
    const lgf_range all = {-LGF_INDEX_MAX, LGF_INDEX_MAX};
    static const double bad_c[] = {0, -1, 1e-31, 2e6, NAN, INFINITY};
    static const double bad_alpha[] = {0, -1, 1e-9, 2e8, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(bad_c); i++) {
        assert_status(lgf_value(bad_c[i], 1, 0, 0, values), LGF_INVALID);
        assert_status(lgf_value(1, bad_alpha[i], 0, 0, values), LGF_INVALID);
        assert_status(lgf_table_3d(1, 1, bad_alpha[i], 0, few, few, few, values, NULL, NULL, NULL),
                      LGF_INVALID);
    }
    assert_status(lgf_value(1, 1, INT64_MIN, 0, values), LGF_INVALID);
    assert_status(lgf_value(1, 1, 0, LGF_INDEX_MAX + 1, values), LGF_INVALID);
    assert_status(lgf_value(1, 1, 0, 0, NULL), LGF_INVALID);
    assert_status(lgf_table(1, 1, (lgf_range){1, 0}, few, values, NULL, NULL, NULL), LGF_INVALID);
    assert_status(lgf_table(1, 1, all, all, values, NULL, NULL, NULL), LGF_INVALID);
    assert_status(lgf_table(1, 1, few, few, values, NULL, (ptrdiff_t[]){0, 1}, NULL), LGF_INVALID);
    assert_status(lgf_table(1, 1, few, few, NULL, NULL, NULL, NULL), LGF_INVALID);
    assert_status(lgf_table_3d(1, 1, 1, 0, all, all, all, values, NULL, NULL, NULL), LGF_INVALID);
    assert_status(lgf_table_3d(1, 1, 1, -1, few, few, few, values, NULL, NULL, NULL), LGF_INVALID);
    assert_status(lgf_plan_table(NULL, few, few, values, NULL, NULL), LGF_INVALID);
    assert_status(lgf_table(1, 1, all, (lgf_range){0, 1000000}, values, NULL, NULL, NULL),
                  LGF_TOO_COSTLY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_layout_gets_its_entries_and_nothing_else),
        cmocka_unit_test(lists_keep_their_order),
        cmocka_unit_test(lists_in_three_dimensions_keep_their_order),
        cmocka_unit_test(one_plan_serves_windows_of_any_size),
        cmocka_unit_test(a_missed_tolerance_is_named_with_its_place),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
