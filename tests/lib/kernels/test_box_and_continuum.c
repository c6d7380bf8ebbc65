/* The two methods that people commonly use: the periodic box, and the continuum's kernel. */
#include "harness/random.h"
#include "lib/kernels/box/box.h"
#include "reference/reference.h"
#include "support/check.h"

#include <gsl/gsl_sf_bessel.h>

enum { SIDE = 24, ENTRIES = SIDE * SIDE };

typedef struct small_table {
    double values[2 * ENTRIES];
    double errors[ENTRIES];
} small_table;

static small_table fill(const lgf_lattice *lattice, lgf_options options, const lgf_range *ranges,
                        const ptrdiff_t *strides) {
    small_table table = {{0}, {0}};
    lgf_plan *plan = NULL;
    options.size = sizeof options;
    assert_ok(lgf_plan_create_on(&plan, lattice, &options));
    assert_ok(lgf_plan_fill(plan, ranges, table.values, table.errors, strides));
    lgf_plan_destroy(plan);
    return table;
}

/* Sizes 1 to 4 are shorter than the window, which wraps around. */
static void forced_box_is_the_sum_of_the_images(void **state) {
    (void)state;
    enum { REACH = 32, WIDTH = 2 * REACH + 1, LAST = 4 };
    static reference_value exact[WIDTH][WIDTH];
    const lgf_lattice lattice = lgf_lattice_2d(1.5, 0.5);
    assert_ok(reference_window(&lattice, NULL, (lgf_range[]){{-REACH, REACH}, {-REACH, REACH}},
                               (reference_value *)exact));
    for (int size = 1; size <= 11; size++) {
        const small_table box =
            fill(&lattice, (lgf_options){.method = LGF_METHOD_BOX, .forced_size = size},
                 (lgf_range[]){{0, LAST}, {0, LAST}}, (ptrdiff_t[]){1, LAST + 1});
        for (int i = 0; i < (LAST + 1) * (LAST + 1); i++) {
            const int n = REACH + i % (LAST + 1);
            const int m = REACH + i / (LAST + 1);
            long double sum = 0;
            for (int j = n % size; j < WIDTH; j += size) {
                for (int k = m % size; k < WIDTH; k += size) {
                    sum += exact[j][k].value;
                }
            }
            assert_near(box.values[i], (double)sum, 2 * DBL_EPSILON);
            assert_at_most(reference_error(exact[n][m], box.values[i]), box.errors[i]);
        }
    }
}

static lgf_lattice draw_lattice(random_state *random, bool is_complex) {
    const double alpha = random_log_uniform(random, 1e-3, 1e3);
    const double c = random_log_uniform(random, 0.15, 30) * sqrt(sqrt(alpha));
    const double angle = fmax(-M_PI_2, fmin(M_PI_2, random_uniform(random, -2, 2)));
    lgf_lattice lattice = lgf_lattice_2d(is_complex ? 0 : c, alpha);
    lattice.is_complex = is_complex;
    lattice.c_squared[0] = is_complex ? c * c * cos(angle) : 0;
    lattice.c_squared[1] = is_complex ? c * c * sin(angle) : 0;
    return lattice;
}

/* Arb referees the last entry of a fine box, and that box every entry of a coarse one. */
static void box_bounds_its_error_at_every_order(void **state) {
    (void)state;
    random_state random = {12};
    for (int i = 0; i < 240; i++) {
        const lgf_lattice lattice = draw_lattice(&random, i % 3 == 0);
        const size_t parts = lattice.is_complex ? 2 : 1;
        const int64_t last[] = {random_integer(&random, 0, SIDE), random_integer(&random, 0, SIDE)};
        const lgf_range ranges[] = {{last[0] - SIDE + 1, last[0]}, {last[1] - SIDE + 1, last[1]}};
        lgf_options options = {sizeof options, 1e-12, .method = LGF_METHOD_BOX,
                               .order = 2 + i % 4 * 2};
        const small_table fine = fill(&lattice, options, ranges, NULL);
        options.tolerance = random_log_uniform(&random, 1e-9, 1e-2);
        options.forced_size = i % 5 == 0 ? random_integer(&random, 1, 80) : 0;
        const small_table coarse = fill(&lattice, options, ranges, NULL);
        for (size_t k = 0; k < ENTRIES; k++) {
            const double *pair[] = {coarse.values + k * parts, fine.values + k * parts};
            const double gap =
                hypot(pair[0][0] - pair[1][0], parts == 2 ? pair[0][1] - pair[1][1] : 0);
            assert_at_most(gap, coarse.errors[k] + fine.errors[k]);
            assert_true(options.forced_size || coarse.errors[k] <= options.tolerance);
        }
        reference_value exact[2];
        if (i < 24) {
            options = (lgf_options){sizeof options, .order = options.order};
            assert_ok(reference_kernel(&lattice, &options, last, exact));
        }
        for (size_t part = 0; i < 24 && part < parts; part++) {
            assert_at_most(reference_error(exact[part], fine.values[(ENTRIES - 1) * parts + part]),
                           fine.errors[ENTRIES - 1]);
        }
    }
}

/* A box of 0.7 times the side has an alias above the tolerance. */
static void box_is_not_much_larger_than_it_must_be(void **state) {
    (void)state;
    const lgf_range origin[] = {{0, 0}, {0, 0}};
    for (int i = 0; i < 8; i++) {
        const lgf_lattice lattice = lgf_lattice_2d(i < 4 ? 0.3 : 0.01, 2);
        lgf_options options = {sizeof options, 1e-12, .order = 2 + i % 4 * 2};
        const lgf_problem problem = lgf_problem_of(&lattice, &options);
        const box_design design = lgf_box_design(&problem, origin);
        reference_value alias[2];
        options.tolerance = 0;
        assert_ok(reference_kernel(&lattice, &options,
                                   (int64_t[]){(int64_t)(0.7 * design.axis[0].size), 0}, alias));
        assert_at_most(1e-12, alias[0].value);
    }
}

/* The argument's own rounding moves K_0(z) by z ulps. */
static void continuum_is_k0_on_every_instruction_set(void **state) {
    (void)state;
    random_state random = {13};
    for (int i = 0; i < 150; i++) {
        const double alpha = random_log_uniform(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const int64_t first = (int64_t)random_log_uniform(&random, 1, LGF_INDEX_MAX - SIDE);
        const double z_first = random_log_uniform(&random, i % 4 ? 0.1 : 1e-15, 600);
        const double c = z_first / hypot((double)first / sqrt(alpha), (double)first);
        const lgf_lattice lattice = lgf_lattice_2d(c, alpha);
        const int64_t rows = i % 2 ? SIDE : 3;
        const int32_t isa = LGF_ISA_PORTABLE + i % widest_test_isa();
        const small_table table = fill(
            &lattice, (lgf_options){.method = LGF_METHOD_CONTINUUM, .isa = isa},
            (lgf_range[]){{first, first + ENTRIES / rows - 1}, {first, first + rows - 1}}, NULL);
        for (int64_t k = 0; k < ENTRIES; k++) {
            const int64_t n = first + k / rows;
            const double z = c * hypot((double)n / sqrt(alpha), (double)(first + k % rows));
            const double expected = gsl_sf_bessel_K0_scaled(z) * exp(-z) / (2 * M_PI * sqrt(alpha));
            assert_near(table.values[k], expected, (16 + 4 * z) * DBL_EPSILON * expected + 1e-300);
            assert_true(isnan(table.errors[k]));
        }
    }
}

static double continuum_error(double c, double alpha, int64_t n, int64_t m) {
    const lgf_options options = {sizeof options, .method = LGF_METHOD_CONTINUUM, .difference = 1};
    double value = NAN;
    reference_value exact;
    assert_ok(lgf_points(c, alpha, 1, &n, &m, &value, NULL, &options));
    assert_ok(reference_certified(c, alpha, true, n, m, &exact));
    return reference_error(exact, value);
}

/* The largest error on a ring, in four directions. In some the first term left out is near 0. */
static double ring_error(double c, double alpha, int64_t multiple) {
    static const int64_t steps[][2] = {{1, 0}, {0, 1}, {2, 1}, {1, 1}};
    double largest = 0;
    for (size_t i = 0; i < COUNT(steps); i++) {
        const int64_t *step = steps[i];
        const int64_t k =
            multiple * lround(15 / hypot((double)step[0] / sqrt(alpha), (double)step[1]));
        largest = fmax(largest, continuum_error(c, alpha, k * step[0], k * step[1]));
    }
    return largest;
}

static void far_field_is_off_by_the_eighth_power(void **state) {
    (void)state;
    static const double alphas[] = {1, 0.4, 7};
    for (size_t i = 0; i < COUNT(alphas); i++) {
        assert_near(log2(ring_error(0, alphas[i], 1) / ring_error(0, alphas[i], 2)), 8, 0.5);
        assert_at_most(ring_error(0, alphas[i], 100), 2e-15);
        assert_at_most(ring_error(1e-9, alphas[i], 100), 1e-7);
    }
    /* Next to the origin all three terms would give 0.16. */
    assert_at_most(continuum_error(0, 1, 1, 0), 0.01);
    assert_true(continuum_error(0, 3, 0, 0) == 0 && continuum_error(0.1, 3, 0, 0) == 0);
}

static void continuum_has_the_lattice_value_at_the_origin(void **state) {
    (void)state;
    const lgf_lattice lattice = lgf_lattice_2d(0.01, 3);
    const small_table table = fill(&lattice, (lgf_options){.method = LGF_METHOD_CONTINUUM},
                                   (lgf_range[]){{-1, 0}, {-9, 0}}, NULL);
    reference_value exact;
    assert_ok(reference_certified(0.01, 3, false, 0, 0, &exact));
    assert_relative(table.values[19], exact.value, 4 * DBL_EPSILON);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forced_box_is_the_sum_of_the_images),
        cmocka_unit_test(box_bounds_its_error_at_every_order),
        cmocka_unit_test(box_is_not_much_larger_than_it_must_be),
        cmocka_unit_test(continuum_is_k0_on_every_instruction_set),
        cmocka_unit_test(far_field_is_off_by_the_eighth_power),
        cmocka_unit_test(continuum_has_the_lattice_value_at_the_origin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
