/* What compiled callers and the bindings rely on. A number here changes only with the soname. */
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#define assert_field(type, field, offset, size)                                                    \
    do {                                                                                           \
        assert_int_equal(offsetof(type, field), offset);                                           \
        assert_int_equal(sizeof((type){0}.field), size);                                           \
    } while (0)

/* The options as a later release might have them. */
typedef struct later_options {
    lgf_options known;
    int64_t added;
} later_options;

static void assert_counts_from_zero(const int *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(values[i], i);
    }
}

static void the_numbers_are_frozen(void **state) {
    (void)state;
    assert_counts_from_zero((int[]){LGF_OK, LGF_INACCURATE, LGF_INVALID, LGF_NO_MEMORY,
                                    LGF_UNSUPPORTED, LGF_TOO_COSTLY},
                            6);
    assert_counts_from_zero((int[]){LGF_METHOD_HEAT, LGF_METHOD_FFT, LGF_METHOD_TRAPEZOID,
                                    LGF_METHOD_SERIES, LGF_METHOD_ASYMPTOTIC, LGF_METHOD_BOX,
                                    LGF_METHOD_CONTINUUM},
                            7);
    assert_counts_from_zero((int[]){LGF_ISA_AUTO, LGF_ISA_PORTABLE, LGF_ISA_AVX2, LGF_ISA_AVX512},
                            4);
    assert_counts_from_zero((int[]){LGF_PLANNING_QUICK, LGF_PLANNING_MEASURE}, 2);
    assert_counts_from_zero((int[]){LGF_DOMAIN_2D, LGF_DOMAIN_3D, LGF_DOMAIN_3D_PERIODIC}, 3);
    assert_counts_from_zero(
        (int[]){LGF_BOUNDARY_OPEN, LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_EVEN, LGF_BOUNDARY_ODD}, 4);
    assert_counts_from_zero((int[]){LGF_CENTRING_CELL, LGF_CENTRING_NODE}, 2);
    assert_counts_from_zero((int[]){LGF_STENCIL_CENTRED, LGF_STENCIL_SPECTRAL,
                                    LGF_STENCIL_MEHRSTELLEN, LGF_STENCIL_MEHRSTELLEN_LEFT},
                            4);
    assert_counts_from_zero(
        (int[]){LGF_X_LOW, LGF_X_HIGH, LGF_Y_LOW, LGF_Y_HIGH, LGF_Z_LOW, LGF_Z_HIGH, LGF_SIDES}, 7);
    assert_int_equal(LGF_BOUNDARY_DIRICHLET, LGF_BOUNDARY_ODD);
    assert_int_equal(LGF_BOUNDARY_NEUMANN, LGF_BOUNDARY_EVEN);
    assert_int_equal(LGF_VERSION_MAJOR, 1);
}

static void the_layouts_are_frozen(void **state) {
    (void)state;
    assert_field(lgf_options, size, 0, sizeof(size_t));
    assert_field(lgf_options, tolerance, 8, 8);
    assert_field(lgf_options, forced_size, 16, 8);
    assert_field(lgf_options, method, 24, 4);
    assert_field(lgf_options, threads, 28, 4);
    assert_field(lgf_options, isa, 32, 4);
    assert_field(lgf_options, planning, 36, 4);
    assert_field(lgf_options, difference, 40, 4);
    assert_field(lgf_options, spectral, 44, 4);
    assert_field(lgf_options, stencil, 56, 4);
    assert_field(lgf_grid, axes, 8, 4);
    assert_field(lgf_grid, is_complex, 12, 4);
    assert_field(lgf_grid, shape, 16, 24);
    assert_field(lgf_grid, spacing, 40, 24);
    assert_field(lgf_grid, boundary, 64, 24);
    assert_field(lgf_grid, centring, 88, 4);
    assert_field(lgf_grid, ghosts, 92, 4);
    assert_field(lgf_grid, screening, 96, 8);
    assert_field(lgf_grid, screening_squared, 104, 16);
    assert_field(lgf_grid, remove_mean, 120, 8);
    assert_field(lgf_face, axes, 8, 8);
    assert_field(lgf_face, shape, 16, 24);
    assert_int_equal(offsetof(lgf_face, strides), 40);
    assert_int_equal(sizeof(lgf_face), 48);
    assert_field(lgf_choices, route, 8, 12);
    assert_field(lgf_choices, swept_axis, 20, 4);
    assert_field(lgf_choices, length, 24, 24);
    assert_field(lgf_choices, threads, 48, 4);
    assert_field(lgf_choices, ranks, 52, 4);
    assert_field(lgf_choices, bytes, 56, 8);
    assert_true(LGF_ROUTE_CLOSED == 0 && LGF_ROUTE_PADDING == 1 && LGF_ROUTE_JAMES == 2 &&
                LGF_ROUTE_MATRIX == 3);
    assert_field(lgf_range, first, 0, 8);
    assert_field(lgf_range, last, 8, 8);
    assert_int_equal(sizeof(lgf_range), 16);
    assert_int_equal(sizeof(lgf_status), sizeof(int));
    assert_int_equal(sizeof(lgf_domain), sizeof(int));
}

static void the_initialiser_sets_the_size_and_nothing_else(void **state) {
    (void)state;
    const lgf_options options = LGF_OPTIONS_INIT;
    const lgf_options zeros = {0};
    assert_int_equal(options.size, sizeof options);
    assert_memory_equal(&options.tolerance, &zeros.tolerance,
                        sizeof options - offsetof(lgf_options, tolerance));
}

static void each_status_has_a_text_of_its_own(void **state) {
    (void)state;
    for (int status = LGF_OK; status <= LGF_TOO_COSTLY; status++) {
        for (int other = status + 1; other <= LGF_TOO_COSTLY + 1; other++) {
            assert_string_not_equal(lgf_status_text(status), lgf_status_text(other));
        }
    }
}

/* Every call that takes options has to read them in the same way. */
static void assert_all_calls_give(const lgf_options *options, lgf_status expected) {
    const lgf_range one = {1, 1};
    const int64_t index = 1;
    double value = 0;
    assert_status(lgf_table(1, 1, one, one, &value, NULL, NULL, options), expected);
    assert_status(lgf_points(1, 1, 1, &index, &index, &value, NULL, options), expected);
    for (int64_t period = 0; period <= 1; period++) {
        assert_status(lgf_table_3d(1, 1, 1, period, one, one, one, &value, NULL, NULL, options),
                      expected);
        assert_status(
            lgf_points_3d(1, 1, 1, period, 1, &index, &index, &index, &value, NULL, options),
            expected);
    }
    assert_status(lgf_walk_table(0.2, 0.2, one, one, &value, NULL, NULL, options), expected);
    assert_status(lgf_walk_points(0.2, 0.2, 1, &index, &index, &value, NULL, options), expected);
    lgf_plan *plan = NULL;
    assert_status(lgf_plan_create(&plan, 1, 1, options), expected);
    lgf_plan_destroy(plan);
    lgf_solver *solver = NULL;
    assert_status(
        lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){2, 2}, (double[]){1, 1}, 1, options),
        expected);
    lgf_solver_destroy(solver);
}

/* The bytes after release 1.0's 48 are the caller's own, whatever later releases put there. */
static void the_first_releases_options_are_read_no_further(void **state) {
    (void)state;
    later_options options;
    memset(&options, 0xff, sizeof options);
    memset(&options, 0, 48);
    options.known.size = 48;
    assert_all_calls_give(&options.known, LGF_OK);
}

static void later_options_are_accepted_while_they_keep_their_defaults(void **state) {
    (void)state;
    later_options options = {LGF_OPTIONS_INIT, 0};
    options.known.size = sizeof options;
    assert_all_calls_give(&options.known, LGF_OK);

    const int64_t one = 1;
    double value = 0;
    options.known.difference = 1;
    assert_ok(lgf_points(0, 1, 1, &one, &one, &value, NULL, &options.known));
    assert_near(value, -1 / M_PI, 2e-14);

    options.known.difference = 0;
    options.known.reserved = 1;
    assert_all_calls_give(&options.known, LGF_UNSUPPORTED);
    options.known.reserved = 0;
    options.added = 1;
    assert_all_calls_give(&options.known, LGF_UNSUPPORTED);
}

static void options_that_were_never_initialised_are_refused(void **state) {
    (void)state;
    const size_t sizes[] = {0, 47, SIZE_MAX};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        assert_all_calls_give(&(lgf_options){.size = sizes[i]}, LGF_INVALID);
        assert_non_null(strstr(lgf_last_error(), "LGF_OPTIONS_INIT"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_numbers_are_frozen),
        cmocka_unit_test(the_layouts_are_frozen),
        cmocka_unit_test(the_initialiser_sets_the_size_and_nothing_else),
        cmocka_unit_test(each_status_has_a_text_of_its_own),
        cmocka_unit_test(the_first_releases_options_are_read_no_further),
        cmocka_unit_test(later_options_are_accepted_while_they_keep_their_defaults),
        cmocka_unit_test(options_that_were_never_initialised_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
