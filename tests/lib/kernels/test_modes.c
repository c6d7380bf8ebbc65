/* Algorithm 1 and the box in three dimensions, against the heat kernel, which shares nothing with
 * them but the mean at c = 0. */
#include "harness/random.h"
#include "lib/problem/problem.h"
#include "support/check.h"

#include <string.h>

enum { CASES = 150, SIDE = 5, ENTRIES = SIDE * SIDE * SIDE };

typedef struct small_cube {
    double values[2 * ENTRIES];
    double errors[ENTRIES];
} small_cube;

static small_cube fill(const lgf_lattice *lattice, const lgf_options *options,
                       const lgf_range *ranges) {
    small_cube cube = {{0}, {0}};
    lgf_plan *plan = NULL;
    assert_ok(lgf_plan_create_on(&plan, lattice, options));
    /* The plan first holds a table of another size. */
    assert_ok(lgf_plan_fill(plan, (lgf_range[]){{0, 1}, {0, 0}, {0, 0}}, cube.values, NULL, NULL));
    assert_ok(lgf_plan_fill(plan, ranges, cube.values, cube.errors,
                            (ptrdiff_t[]){1, (ptrdiff_t)SIDE * SIDE, SIDE}));
    lgf_plan_destroy(plan);
    return cube;
}

static void check_case(random_state *random, lgf_method method) {
    const bool is_box = method == LGF_METHOD_BOX;
    lgf_lattice lattice =
        lgf_lattice_3d(random_log_uniform(random, 0.4, 5), random_log_uniform(random, 0.05, 4),
                       random_log_uniform(random, 0.05, 4), random_integer(random, 1, 12));
    lgf_options options = LGF_OPTIONS_INIT;
    if (is_box) {
        lattice.period *= random_integer(random, 0, 1);
        options.order = 2 * (int32_t)random_integer(random, 1, 4);
    }
    if (random_integer(random, 0, 2) == 0) {
        lattice.is_complex = is_box;
        lattice.c_squared[0] = is_box ? lattice.c * lattice.c * random_uniform(random, 0, 1) : 0;
        lattice.c_squared[1] = is_box ? -lattice.c * lattice.c : 0;
        lattice.c = 0;
    }
    options.spectral = lattice.period > 0 && random_integer(random, 0, 1);
    lgf_range ranges[3];
    for (int axis = 0; axis < 3; axis++) {
        ranges[axis].first = (int64_t)random_log_uniform(random, 1, 20) - 4;
        ranges[axis].last = ranges[axis].first + random_integer(random, 0, SIDE - 1);
    }
    const small_cube truth = fill(&lattice, &options, ranges);

    options.method = method;
    options.tolerance = random_log_uniform(random, 1e-12, 1e-3);
    options.fast = (int32_t)random_integer(random, 0, 1);
    const small_cube cube = fill(&lattice, &options, ranges);
    const ptrdiff_t parts = lattice.is_complex ? 2 : 1;
    for (ptrdiff_t i = 0; i < ENTRIES; i++) {
        const double *value = cube.values + i * parts;
        const double *exact = truth.values + i * parts;
        /* Where neither table has an entry, the first one's values are left. */
        if (cube.errors[i] > 0 || truth.errors[i] > 0) {
            assert_at_most(hypot(value[0] - exact[0], parts == 2 ? value[1] - exact[1] : 0),
                           cube.errors[i] + truth.errors[i]);
            assert_at_most(cube.errors[i], options.tolerance);
        }
    }
}

static void errors_are_within_their_bounds_and_the_tolerance(void **state) {
    (void)state;
    random_state random = {19};
    for (int i = 0; i < CASES; i++) {
        check_case(&random, LGF_METHOD_FFT);
        check_case(&random, LGF_METHOD_BOX);
    }
}

static void values_do_not_depend_on_the_threads(void **state) {
    (void)state;
    const lgf_range ranges[] = {{0, SIDE - 1}, {0, SIDE - 1}, {0, SIDE - 1}};
    for (int64_t period = 0; period <= 2; period += 2) {
        const lgf_lattice lattice = lgf_lattice_3d(period ? 0.05 : 0.3, 1, 1, period);
        lgf_options options = {sizeof options, .method = LGF_METHOD_BOX, .threads = 1};
        const small_cube alone = fill(&lattice, &options, ranges);
        options.threads = 3;
        const small_cube shared = fill(&lattice, &options, ranges);
        assert_memory_equal(&alone, &shared, sizeof alone);
    }
}

static lgf_status origin_by(lgf_method method, double c, int64_t period, double tolerance) {
    const lgf_options options = {sizeof options, tolerance, .method = method};
    const lgf_range zero = {0, 0};
    double value = 0;
    return lgf_table_3d(c, 1, 1, period, zero, zero, zero, &value, NULL, NULL, &options);
}

static void what_they_cannot_do_is_said(void **state) {
    (void)state;
    assert_status(origin_by(LGF_METHOD_FFT, 1, 0, 0), LGF_UNSUPPORTED);
    assert_non_null(strstr(lgf_last_error(), "--period"));
    assert_status(origin_by(LGF_METHOD_BOX, 0, 4, 0), LGF_UNSUPPORTED);
    assert_status(origin_by(LGF_METHOD_BOX, LGF_C_MIN, 0, 0), LGF_TOO_COSTLY);
    assert_status(origin_by(LGF_METHOD_FFT, 0, LGF_INDEX_MAX, 0), LGF_TOO_COSTLY);
    assert_status(origin_by(LGF_METHOD_FFT, 1, 4, 1e-25), LGF_INACCURATE);
    assert_status(origin_by(LGF_METHOD_BOX, 1, 0, 1e-25), LGF_INACCURATE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_are_within_their_bounds_and_the_tolerance),
        cmocka_unit_test(values_do_not_depend_on_the_threads),
        cmocka_unit_test(what_they_cannot_do_is_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
