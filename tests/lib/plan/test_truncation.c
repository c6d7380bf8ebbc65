/* The truncation of the fast option: it drops nothing over the tolerance, drops nearly all that it
 * could, and is the same for every method. */
#include "harness/methods.h"
#include "lib/kernels/paper/bounds.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/lattices.h"

#include <string.h>

/* The last point that is kept along a random ray, and the first that is dropped. */
static void find_edge(const lgf_plan *plan, random_state *random, int64_t (*edge)[LGF_AXES_MAX]) {
    double direction[LGF_AXES_MAX] = {0};
    for (int axis = 0; axis < lgf_open_axes(&plan->problem); axis++) {
        direction[axis] = random_integer(random, 0, 2) ? random_uniform(random, 0, 1) : 0;
    }
    direction[random_integer(random, 0, 1)] = 1;
    int64_t steps[2] = {0, LGF_INDEX_MAX};
    while (steps[1] - steps[0] > 1) {
        const int64_t middle = (steps[0] + steps[1]) / 2;
        int64_t index[LGF_AXES_MAX];
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            index[axis] = (int64_t)(direction[axis] * (double)middle);
        }
        const int side = lgf_is_negligible(&plan->truncation, &plan->problem, index);
        steps[side] = middle;
        memcpy(edge[side], index, sizeof index);
    }
}

/* In 2D and 3D, with a period and a complex c^2, against the kernel at full precision. */
static void the_first_point_dropped_is_under_the_tolerance(void **state) {
    (void)state;
    random_state random = {19};
    int tight = 0;
    for (int trial = 0; trial < 2000; trial++) {
        test_kernel kernel;
        do {
            kernel = kernel_random(&random, 1e-3, 30, 100);
        } while (!(creal(kernel_c_squared(&kernel)) > 0.01 * cabs(kernel_c_squared(&kernel))));
        kernel.options.order = 2;
        kernel.options.difference = 0;
        kernel.options.spectral = kernel.lattice.period > 0 && trial % 2;
        test_kernel fast = kernel;
        fast.options.fast = 1;
        fast.options.tolerance = cabs(kernel_value(&kernel, (int64_t[LGF_AXES_MAX]){0}, NULL)) *
                                 random_log_uniform(&random, 1e-12, 0.1);
        lgf_plan *plan = NULL;
        assert_ok(lgf_plan_create_on(&plan, &fast.lattice, &fast.options));
        int64_t edge[2][LGF_AXES_MAX] = {{0}};
        find_edge(plan, &random, edge);
        lgf_plan_destroy(plan);
        double error = 0;
        assert_true(kernel_value(&fast, edge[1], &error) == 0 && error == fast.options.tolerance);
        const double complex dropped = kernel_value(&kernel, edge[1], NULL);
        kernel_check(&kernel, edge[1], dropped, fast.options.tolerance);
        tight += cabs(dropped) > 0.1 * fast.options.tolerance;
    }
    assert_true(tight > 20);
}

/* At c = 1 and 1e-10, the bound keeps |n| <= 16 and |m| <= 22 for alpha = 1/2, and |n| <= 22 for
 * alpha = 1. The window reaches past that on all sides, and is stored with n fastest. */
static void every_method_with_a_tolerance_gets_the_same_entries(void **state) {
    (void)state;
    enum { ROWS = 29, COLUMNS = 4, ENTRIES = ROWS * COLUMNS };
    const double tolerance = 1e-10;
    const lgf_range ranges[] = {{-25, 3}, {-1, 2}};
    for (const method *method = methods; method < methods + method_count; method++) {
        assert_int_equal(method_meets(method, LGF_FAST), method->errors != ERRORS_NONE);
        if (method->errors == ERRORS_NONE) {
            continue;
        }
        const lgf_lattice lattice =
            lgf_lattice_2d(1, method_meets(method, LGF_ANISOTROPY) ? 0.5 : 1);
        const int64_t reach = lattice.alpha == 1 ? 22 : 16;
        reference_value references[ENTRIES];
        assert_ok(reference_window(&lattice, NULL, ranges, references));
        lgf_options options = LGF_OPTIONS_INIT;
        options.tolerance = tolerance;
        options.fast = 1;
        options.threads = 1;
        lgf_plan *plan = NULL;
        double values[ENTRIES];
        double errors[ENTRIES];
        memset(values, 0xff, sizeof values);
        memset(errors, 0xff, sizeof errors);
        assert_ok(method_plan_on(method, lattice, &options, NULL, &plan));
        assert_ok(lgf_plan_fill(plan, ranges, values, errors, (ptrdiff_t[]){1, ROWS}));
        for (int i = 0; i < ENTRIES; i++) {
            const int64_t n = ranges[0].first + i % ROWS;
            const double expected = references[i % ROWS * COLUMNS + i / ROWS].value;
            assert_near(values[i], expected, tolerance);
            assert_at_most(errors[i], tolerance);
            assert_true(n < -reach ? values[i] == 0 && errors[i] == tolerance
                                   : values[i] != 0 || expected < tolerance);
        }

        /* Untruncated, these would be refused as too costly by most methods. */
        const lgf_range huge[] = {{-100000, 100000}, {-100000, 100000}};
        assert_ok(lgf_plan_check(plan, huge));
        const int64_t *const far[] = {(int64_t[]){1, 16, -LGF_INDEX_MAX}, (int64_t[]){2, -22, 5}};
        assert_ok(lgf_plan_evaluate(plan, 3, far, values, errors));
        assert_near(values[0], references[26 * COLUMNS + 3].value, tolerance);
        assert_true(values[1] == 0 && values[2] == 0 && errors[2] == tolerance);
        lgf_plan_destroy(plan);
    }
}

static void a_tolerance_over_the_origin_leaves_only_zeros(void **state) {
    (void)state;
    test_kernel kernel = kernel_with(3, 2, 1 + I);
    kernel.options.tolerance = 1;
    kernel.options.fast = 1;
    double complex values[27];
    double errors[27];
    memset(values, 0xff, sizeof values);
    kernel_table(&kernel, (lgf_range[]){{-1, 1}, {0, 2}, {-2, 0}}, values, errors);
    for (int i = 0; i < 27; i++) {
        assert_true(values[i] == 0 && errors[i] == 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_point_dropped_is_under_the_tolerance),
        cmocka_unit_test(every_method_with_a_tolerance_gets_the_same_entries),
        cmocka_unit_test(a_tolerance_over_the_origin_leaves_only_zeros),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
