/* Points by the far-field expansion, across the distance from which it serves. LGF_SWEEP multiplies
 * the cases. */
#include "lib/problem/window.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

enum { SIDE = 160, CUBE_SIDE = 28, COUNT = SIDE * SIDE };

static int64_t indices[LGF_AXES_MAX][COUNT + 1];
static double values[COUNT + 1];
static double errors[COUNT + 1];

/* Every `step`th entry of a window, as a list. A remote point keeps it from coming out of a table.
 */
static int evaluate_window(const test_kernel *kernel, const lgf_range *ranges, int step) {
    const int count = (int)lgf_entries(LGF_AXES_MAX, ranges) / step;
    for (int i = 0; i <= count; i++) {
        int64_t rest = (int64_t)i * step;
        for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
            indices[axis][i] =
                i < count ? ranges[axis].first + rest % lgf_length(ranges[axis]) : LGF_INDEX_MAX;
            rest /= lgf_length(ranges[axis]);
        }
    }
    lgf_plan *plan = NULL;
    assert_ok(lgf_plan_create_on(&plan, &kernel->lattice, &kernel->options));
    assert_ok(lgf_plan_evaluate(plan, (size_t)count + 1,
                                (const int64_t *[]){indices[0], indices[1], indices[2]}, values,
                                errors));
    lgf_plan_destroy(plan);
    return count;
}

static test_kernel draw_kernel(random_state *random, int axes, int trial) {
    const double c =
        trial % 3 == 0 ? 0 : random_log_uniform(random, trial % 3 == 1 ? 1e-3 : 1e-14, 0.1);
    test_kernel kernel = kernel_with(axes, 2, c * c);
    kernel.lattice.alpha = random_log_uniform(random, 0.1, 10);
    kernel.lattice.alpha3 = axes == 3 ? random_log_uniform(random, 0.1, 10) : 1;
    kernel.options.difference = (axes == 2 && c == 0) || trial % 4 == 3;
    kernel.options.isa = (int32_t)random_integer(random, LGF_ISA_PORTABLE, widest_test_isa());
    return kernel;
}

static void points_in_the_plane_match_the_recurrence(void **state) {
    (void)state;
    enum { STEP = 7 };
    static reference_value references[COUNT];
    const lgf_range ranges[] = {{0, SIDE - 1}, {1 - SIDE, 0}, {0, 0}};
    random_state random = {1};
    double worst = 0;
    for (int trial = 0; trial < heat_sweep_size(12); trial++) {
        const test_kernel kernel = draw_kernel(&random, 2, trial);
        assert_ok(reference_window(&kernel.lattice, &kernel.options, ranges, references));
        const int count = evaluate_window(&kernel, ranges, STEP);
        for (ptrdiff_t i = 0; i < count; i++) {
            const double error = reference_error(references[i * STEP], values[i]);
            kernel_check(&kernel, (int64_t[]){indices[0][i], indices[1][i], 0}, error, errors[i]);
            worst = fmax(worst, error / errors[i]);
        }
    }
    print_message("at worst %.2f of the error column\n", worst);
}

/* test_heat_accuracy.c has Arb's quadrature. A table never uses the expansion. */
static void points_in_space_match_a_table(void **state) {
    (void)state;
    enum { STEP = 11 };
    static double complex table[COUNT];
    random_state random = {2};
    for (int trial = 0; trial < heat_sweep_size(24); trial++) {
        const test_kernel kernel = draw_kernel(&random, 3, trial);
        lgf_range ranges[LGF_AXES_MAX];
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            const int64_t first = (int64_t)random_log_uniform(&random, 0.5, 500);
            ranges[axis] = (lgf_range){first, first + CUBE_SIDE - 1};
        }
        kernel_table(&kernel, ranges, table, NULL);
        const int count = evaluate_window(&kernel, ranges, STEP);
        for (ptrdiff_t i = 0; i < count; i++) {
            kernel_check(&kernel, (int64_t[]){indices[0][i], indices[1][i], indices[2][i]},
                         values[i] - table[i * STEP], errors[i]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_in_the_plane_match_the_recurrence),
        cmocka_unit_test(points_in_space_match_a_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
