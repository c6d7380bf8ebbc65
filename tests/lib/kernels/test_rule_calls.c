/* The trapezoid and FFT methods under threads, strides, plans and requests that they cannot meet.
 */
#include "support/kernels/rule_table.h"

#include <string.h>

static void threads_and_strides_change_no_bit(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        table t = describe(both_methods[i % 2], 0.02, i < 2 ? 0.1 : 10, (lgf_range){-130, 20},
                           (lgf_range){5, 205});
        assert_ok(fill(&t));
        const ptrdiff_t rows = lgf_length(t.n);
        const ptrdiff_t columns = lgf_length(t.m);
        const ptrdiff_t layouts[][2] = {
            {columns, 1}, {1, rows}, {-2 * columns, 2}, {-2, -2 * rows}, {columns + 3, -1}};
        double *memory = malloc(4 * entries(&t) * sizeof *memory);
        assert_non_null(memory);
        for (size_t j = 0; j < COUNT(layouts); j++) {
            const ptrdiff_t *stride = layouts[j];
            double *values = memory + (stride[0] < 0 ? -stride[0] * (rows - 1) : 0) +
                             (stride[1] < 0 ? -stride[1] * (columns - 1) : 0);
            double *errors = values + 2 * entries(&t);
            memset(memory, 0xff, 4 * entries(&t) * sizeof *memory);
            t.options.threads = 2 + (int32_t)j;
            assert_ok(lgf_table(t.c, t.alpha, t.n, t.m, values, errors, stride, &t.options));
            for (ptrdiff_t k = 0; k < rows * columns; k++) {
                const ptrdiff_t at = k / columns * stride[0] + k % columns * stride[1];
                assert_true(values[at] == t.values[k] && errors[at] == t.errors[k]);
            }
        }
        free(memory);
        free(t.values);
    }
}

static void a_plan_serves_tables_of_any_shape_and_points(void **state) {
    (void)state;
    random_state random = {3};
    for (size_t i = 0; i < COUNT(both_methods); i++) {
        table t = describe(both_methods[i], 0.01, 0.5, (lgf_range){0, 0}, (lgf_range){0, 0});
        lgf_plan *plan = NULL;
        assert_ok(lgf_plan_create(&plan, t.c, t.alpha, &t.options));
        for (int trial = 0; trial < 20; trial++) {
            t.n = random_range(&random, 3000, 200);
            t.m = random_range(&random, 3000, 200);
            assert_ok(fill(&t));
            double *again = t.errors;
            assert_ok(lgf_plan_table(plan, t.n, t.m, again, NULL, NULL));
            assert_memory_equal(again, t.values, entries(&t) * sizeof *again);
            double value = NAN;
            assert_ok(lgf_plan_points(plan, 1, &t.n.last, &t.m.first, &value, NULL));
            assert_near(value, t.values[place(&t, t.n.last, t.m.first)], 1e-12);
            free(t.values);
        }
        lgf_plan_destroy(plan);
    }
}

static void a_tolerance_below_rounding_is_reported(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        table t = describe(both_methods[i % 2], 0.1, 0.5, (lgf_range){0, 9}, (lgf_range){0, 9});
        t.options.tolerance = i < 2 ? 1e-20 : DBL_TRUE_MIN;
        assert_status(fill(&t), LGF_INACCURATE);
        assert_non_null(strstr(lgf_last_error(), "reached"));
        expect_covered(&t, 0, 0, certified(&t, 0, 0));
        assert_at_most(t.errors[0], 2e-15);
        free(t.values);
    }
}

static void hopeless_work_is_refused(void **state) {
    (void)state;
    static const struct {
        double c;
        int64_t size;
    } requests[] = {{1e-12, 0}, {1e-30, 0}, {1, 1000000000000000}, {1, INT64_MAX}};
    for (size_t i = 0; i < 2 * COUNT(requests); i++) {
        table t = describe(both_methods[i % 2], requests[i / 2].c, 1, (lgf_range){0, 0},
                           (lgf_range){0, 0});
        t.options.forced_size = requests[i / 2].size;
        assert_status(fill(&t), LGF_TOO_COSTLY);
        assert_non_null(strstr(lgf_last_error(), "heat kernel"));
        free(t.values);
    }
}

static void the_callers_subnormals_survive(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(both_methods); i++) {
        table t = describe(both_methods[i], 30, 1, (lgf_range){0, 200}, (lgf_range){0, 200});
        assert_ok(fill(&t));
        volatile double least = DBL_MIN;
        assert_true(least / 2 > 0);
        assert_true(t.errors[place(&t, 100, 100)] > 0 && t.errors[place(&t, 0, 200)] > 0);
        free(t.values);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_strides_change_no_bit),
        cmocka_unit_test(a_plan_serves_tables_of_any_shape_and_points),
        cmocka_unit_test(a_tolerance_below_rounding_is_reported),
        cmocka_unit_test(hopeless_work_is_refused),
        cmocka_unit_test(the_callers_subnormals_survive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
