/* The solver with the spectral stencil, against direct sums, FFTs and closed forms. */
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/angle_rule.h"
#include "support/mirrors.h"

#include <stdlib.h>
#include <string.h>

/* Of the largest sum of |G f|. */
#define SUM_ERROR 1e-14

enum { PERIODIC_KIND = 0, OPEN_KIND = 1 };

/* Kinds of grid_draw. */
static const int open_kinds[] = {OPEN_KIND, OPEN_KIND, 2, 3, 4, 7};
static const int closed_kinds[] = {PERIODIC_KIND, PERIODIC_KIND, 5, 6, 8, 9};

/* A problem in which `open` axes, in any places, have an open side. */
static grid_problem draw(random_state *random, int axes, int open, int64_t longest) {
    const int64_t first = random_integer(random, 0, axes - 1);
    int kinds[] = {-1, -1, -1};
    for (int i = 0; i < axes; i++) {
        kinds[(first + i) % axes] =
            (i < open ? open_kinds : closed_kinds)[random_integer(random, 0, 5)];
    }
    grid_problem problem = grid_draw(random, kinds);
    problem.stencil = LGF_STENCIL_SPECTRAL;
    problem.order = 0;
    problem.removes_mean = true;
    for (int axis = 0; axis < axes; axis++) {
        problem.shape[axis] = (problem.shape[axis] - 1) % longest + 1;
    }
    if (random_integer(random, 0, 2) > 0) {
        const double size = random_log_uniform(random, 1e-4, 30);
        const double angle = problem.is_complex ? (double)random_integer(random, -2, 2) / 4 : 0;
        problem.screening = sqrt(size * fmax(cos(M_PI * angle), 0)) * (fabs(angle) < 0.5);
        problem.imaginary = size * sin(M_PI * angle);
    }
    return problem;
}

static double complex screening_squared(const grid_problem *problem) {
    return problem->screening * problem->screening + problem->imaginary * I;
}

/* Solves, or with a time diffuses, and compares with the direct sum over the kernel. */
static void check_sum(const grid_problem *problem, const double *time, mirrors_kernel kernel,
                      random_state *random) {
    double *f = grid_random(problem, random);
    double *u = grid_array(problem);
    lgf_solver *solver = grid_solver(problem, 1, LGF_PLANNING_QUICK);
    assert_ok(time ? lgf_solver_diffuse(solver, *time, 1, f, NULL, u, NULL)
                   : lgf_solver_solve(solver, f, u));
    lgf_solver_destroy(solver);
    grid_assert_within(problem, "the distance to the direct sum",
                       mirrors_sum_error(problem, &kernel, f, u), SUM_ERROR);
    free(kernel.values);
    free(f);
    free(u);
}

/* ---- Two or three open axes: the kernel that Arb proves ---- */

static mirrors_kernel proved_kernel(const grid_problem *problem) {
    int order[] = {0, 1, 2}; /* a closed axis comes last, as the lattice's periodic one */
    for (int axis = 0; axis < 2; axis++) {
        if (!grid_is_open(problem, axis)) {
            order[axis] = 2;
            order[2] = axis;
        }
    }
    const double *spacing = problem->spacing;
    const double dy = spacing[order[1]];
    const double complex c_squared = screening_squared(problem) * dy * dy;
    lgf_lattice lattice = LGF_LATTICE_INIT;
    lattice.axes = grid_axes(problem);
    lattice.alpha = pow(dy / spacing[order[0]], 2);
    lattice.is_complex = cimag(c_squared) != 0;
    lattice.c = lattice.is_complex ? 0 : problem->screening * dy;
    lattice.c_squared[0] = lattice.is_complex ? creal(c_squared) : 0;
    lattice.c_squared[1] = cimag(c_squared);
    if (lattice.axes == 3) {
        lattice.alpha3 = pow(dy / spacing[order[2]], 2);
        lattice.period = mirrors_period(problem, order[2]);
    }
    lgf_options options = LGF_OPTIONS_INIT;
    options.stencil = LGF_STENCIL_SPECTRAL;
    options.difference = lattice.axes == 2 && c_squared == 0;
    options.threads = 1;
    const mirrors_kernel kernel = mirrors_kernel_for(problem);
    const int64_t *extent = kernel.extent;
    const int64_t count = extent[0] * extent[1] * extent[2];
    const lgf_range ranges[] = {
        {0, extent[order[0]] - 1}, {0, extent[order[1]] - 1}, {0, extent[order[2]] - 1}};
    reference_value *proved = calloc((size_t)count, 2 * sizeof *proved);
    assert_non_null(proved);
    const double least_origin =
        1 / (cabs(c_squared) + M_PI * M_PI * (lattice.alpha + 1 + lattice.alpha3));
    assert_ok(
        reference_prove(&(reference_request){&lattice, &options, ranges,
                                             .absolute = 1e-17 * least_origin, .relative = 1e-17},
                        proved));
    for (int64_t i = 0; i < count; i++) {
        const int64_t at[] = {i / extent[2] / extent[1], i / extent[2] % extent[1], i % extent[2]};
        const int64_t j =
            (at[order[0]] * extent[order[1]] + at[order[1]]) * extent[order[2]] + at[order[2]];
        kernel.values[i] = dy * dy *
                           (lattice.is_complex ? proved[2 * j].value + proved[2 * j + 1].value * I
                                               : proved[j].value);
    }
    free(proved);
    return kernel;
}

static void open_axes_give_the_sum_over_the_proved_kernel(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 18; trial++) {
        const int axes = trial % 3 ? 3 : 2;
        const grid_problem problem =
            draw(&random, axes, trial % 3 == 1 ? 3 : 2, axes == 3 ? 5 : 23);
        check_sum(&problem, NULL, proved_kernel(&problem), &random);
    }
}

/* ---- One open axis, and diffusion: Fourier integrals in long double ---- */

enum { PANELS = 8, RULE_MAX = PANELS * ANGLES };

typedef struct axis_rule {
    int count;
    long double angle[RULE_MAX];
    long double weight[RULE_MAX];
} axis_rule;

/* The modes of a closed axis. On an open one, Gauss panels that shrink towards the angle 0. */
static axis_rule rule_along(const grid_problem *problem, int axis) {
    const int period = (int)mirrors_period(problem, axis);
    axis_rule rule = {.count = period ? period / 2 + 1 : RULE_MAX};
    for (int k = 0; period && k < rule.count; k++) {
        rule.angle[k] = 2 * PI_LONG * k / period;
        rule.weight[k] = (k == 0 || 2 * k == period ? 1.0L : 2.0L) / period;
    }
    static const long double ends[PANELS + 1] = {0,    0x1p-10, 0x1p-8, 0x1p-6, 0x1p-4,
                                                 0.25, 0.5,     0.75,   1};
    const angle_rule gauss = open_angles();
    for (int k = 0; !period && k < rule.count; k++) {
        const long double width = ends[k / ANGLES + 1] - ends[k / ANGLES];
        rule.angle[k] = PI_LONG * ends[k / ANGLES] + width * gauss.angle[k % ANGLES];
        rule.weight[k] = width * gauss.weight[k % ANGLES];
    }
    return rule;
}

/* Replaces the angles along the first axis of an array by the distances, along its last. */
static long double complex *sum_angles(long double complex *terms, int64_t rest,
                                       const axis_rule *rule, int64_t extent) {
    long double complex *sums = calloc((size_t)(rest * extent), sizeof *sums);
    assert_non_null(sums);
    for (int k = 0; k < rule->count; k++) {
        for (int64_t n = 0; n < extent; n++) {
            const long double wave = rule->weight[k] * cosl(n * rule->angle[k]);
            for (int64_t i = 0; i < rest; i++) {
                sums[i * extent + n] += wave * terms[k * rest + i];
            }
        }
    }
    free(terms);
    return sums;
}

/* The mean of (cos(n theta) - 1) / theta^2, plus the constant with which it tends to -n / 2. */
static long double unscreened_line(const axis_rule *rule, int64_t n) {
    long double sum = -1 / (PI_LONG * PI_LONG);
    for (int k = 0; k < rule->count; k++) {
        const long double chord = sinl(n * rule->angle[k] / 2) / rule->angle[k];
        sum -= 2 * rule->weight[k] * chord * chord;
    }
    return sum;
}

static mirrors_kernel integrated_kernel(const grid_problem *problem, int open_axis) {
    const mirrors_kernel kernel = mirrors_kernel_for(problem);
    const axis_rule rules[] = {rule_along(problem, 0), rule_along(problem, 1),
                               rule_along(problem, 2)};
    const bool is_unscreened = screening_squared(problem) == 0;
    int64_t count = (int64_t)rules[0].count * rules[1].count * rules[2].count;
    long double complex *values = calloc((size_t)count, sizeof *values);
    assert_non_null(values);
    for (int64_t i = 0; i < count; i++) {
        long double complex symbol = screening_squared(problem);
        bool is_mean = true;
        int64_t rest = i;
        for (int axis = 2; axis >= 0; rest /= rules[axis--].count) {
            const long double k = rules[axis].angle[rest % rules[axis].count];
            symbol += k * k / problem->spacing[axis] / problem->spacing[axis];
            is_mean &= axis == open_axis || k == 0;
        }
        values[i] = is_mean && is_unscreened ? 0 : 1 / symbol;
    }
    long double mean = pow(problem->spacing[open_axis], 2);
    for (int axis = 0; axis < 3; axis++) {
        count /= rules[axis].count;
        values = sum_angles(values, count, &rules[axis], kernel.extent[axis]);
        count *= kernel.extent[axis];
        mean *= axis == open_axis ? 1 : rules[axis].weight[0];
    }
    const int64_t *extent = kernel.extent;
    const int64_t stride = (int64_t[]){extent[1] * extent[2], extent[2], 1}[open_axis];
    for (int64_t n = 0; n < extent[open_axis] && is_unscreened; n++) {
        const long double line = mean * unscreened_line(&rules[open_axis], n);
        for (int64_t i = 0; i < count; i++) {
            values[i] += i / stride % extent[open_axis] == n ? line : 0;
        }
    }
    for (int64_t i = 0; i < count; i++) {
        kernel.values[i] = (double complex)values[i];
    }
    free(values);
    return kernel;
}

static void one_open_axis_gives_the_sum_over_its_fourier_integral(void **state) {
    (void)state;
    random_state random = {2};
    for (int trial = 0; trial < 90; trial++) {
        grid_problem problem = draw(&random, trial % 3 ? 2 : 3, 1, trial % 3 ? 9 : 4);
        const int axis = (int)(strchr(problem.sides, '-') - problem.sides) / 3;
        /* Some lines are padded to the least period, and some just fill it or a longer one. */
        static const int64_t lengths[] = {16, 17, 33, 65};
        if (trial % 3 == 1) {
            problem.shape[axis] = lengths[trial % 4];
        }
        check_sum(&problem, NULL, integrated_kernel(&problem, axis), &random);
    }
}

/* The kernel of diffusion along one axis, without the screening. The caller frees it. */
static long double complex *heat_factor(const grid_problem *problem, int axis, double time,
                                        int64_t extent) {
    const axis_rule rule = rule_along(problem, axis);
    long double complex *terms = calloc((size_t)rule.count, sizeof *terms);
    assert_non_null(terms);
    for (int k = 0; k < rule.count; k++) {
        terms[k] = expl(-time * powl(rule.angle[k] / problem->spacing[axis], 2));
    }
    return sum_angles(terms, 1, &rule, extent);
}

static void diffusion_gives_the_sum_over_its_fourier_integral(void **state) {
    (void)state;
    random_state random = {3};
    for (int trial = 0; trial < 48; trial++) {
        const int axes = trial % 4 ? 2 : 3;
        grid_problem problem = draw(&random, axes, 1 + trial / 4 % axes, axes == 3 ? 4 : 17);
        const double time =
            trial == 0 ? 0 : random_log_uniform(&random, trial % 3 ? 0.3 : 1e-4, 300);
        problem.screening /= fmax(sqrt(time), 1);
        problem.imaginary /= fmax(time, 1);
        const mirrors_kernel kernel = mirrors_kernel_for(&problem);
        const int64_t *extent = kernel.extent;
        long double complex *factors[3];
        for (int axis = 0; axis < 3; axis++) {
            factors[axis] = heat_factor(&problem, axis, time, extent[axis]);
        }
        for (int64_t i = 0; i < extent[0] * extent[1] * extent[2]; i++) {
            kernel.values[i] =
                cexp(-time * screening_squared(&problem)) *
                (double complex)(factors[0][i / extent[2] / extent[1]] *
                                 factors[1][i / extent[2] % extent[1]] * factors[2][i % extent[2]]);
        }
        for (int axis = 0; axis < 3; axis++) {
            free(factors[axis]);
        }
        check_sum(&problem, &time, kernel, &random);
    }
}

/* ---- Closed axes ---- */

static void closed_grids_match_an_fft_of_the_mirrored_source(void **state) {
    (void)state;
    random_state random = {4};
    for (int trial = 0; trial < 60; trial++) {
        const grid_problem problem = draw(&random, 2 + trial % 2, 0, trial % 2 ? 9 : 23);
        double *f = grid_random(&problem, &random);
        double *u = grid_array(&problem);
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        assert_ok(lgf_solver_solve(solver, f, u));
        lgf_solver_destroy(solver);
        double *expected = mirrors_solve(&problem, f, 0);
        grid_assert_within(&problem, "the distance to the FFT",
                           mirrors_distance(u, expected, grid_doubles(&problem)), 1e-13);
        free(expected);
        free(f);
        free(u);
    }
}

/* ---- Closed forms ---- */

#define WIDTH 2.8

static double gaussian(double distance) {
    return exp(-pow(distance / WIDTH, 2) / 2) / (sqrt(2 * M_PI) * WIDTH);
}

/* The free-space potential of a Gaussian charge in 3D, with a real screening. */
static double potential(double r, double screening) {
    const long double shift = screening * (long double)WIDTH / sqrtl(2);
    const long double x = r / (sqrtl(2) * WIDTH);
    const long double k = screening;
    return (double)(expl(shift * shift) *
                    (expl(-k * r) * erfcl(shift - x) - expl(k * r) * erfcl(shift + x)) /
                    (8 * PI_LONG * r));
}

/* Past an odd wall the charge has an image of the other sign. */
static void a_resolved_gaussian_gives_its_closed_form(void **state) {
    (void)state;
    enum { SIDE = 48, WIDE = SIDE + 2, LAST = SIDE - 1 };
    static const grid_problem problems[] = {
        {"-- -- --", .screening = 0}, {"-- -- --", .screening = 0.3}, {"o- -- --", .screening = 0}};
    for (size_t k = 0; k < COUNT(problems); k++) {
        grid_problem problem = problems[k];
        problem.stencil = LGF_STENCIL_SPECTRAL;
        problem.ghosts = 1;
        for (int axis = 0; axis < 3; axis++) {
            problem.shape[axis] = SIDE;
            problem.spacing[axis] = 1;
        }
        double *f = grid_array(&problem);
        double *u = grid_array(&problem);
        double *expected = grid_array(&problem);
        const double centre = LAST / 2.0;
        for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
            const int at[] = {i / SIDE / SIDE, i / SIDE % SIDE, i % SIDE};
            f[i] = gaussian(at[0] - centre) * gaussian(at[1] - centre) * gaussian(at[2] - centre);
        }
        for (int i = 0; i < WIDE * WIDE * WIDE; i++) {
            const int at[] = {i / WIDE / WIDE - 1, i / WIDE % WIDE - 1, i % WIDE - 1};
            const double across = hypot(at[1] - centre, at[2] - centre);
            expected[i] = potential(hypot(at[0] - centre, across), problem.screening);
            if (grid_wall(&problem, 0, 0)) {
                expected[i] -= potential(hypot(at[0] + 1 + centre, across), problem.screening);
            }
        }
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        assert_ok(lgf_solver_solve(solver, f, u));
        lgf_solver_destroy(solver);
        grid_assert_within(&problem, "the distance to the closed form",
                           mirrors_distance(u, expected, grid_doubles(&problem)), 1e-13);
        free(expected);
        free(f);
        free(u);
    }
}

/* ---- Refusals ---- */

static void what_does_not_go_with_a_stencil_is_refused_by_name(void **state) {
    (void)state;
    grid_problem problem = {"oe --", {6, 5, 1}, {1, 1, 1}, .stencil = LGF_STENCIL_SPECTRAL};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    const double f[6 * 5] = {1};
    double u[6 * 5] = {0};
    const lgf_face faces[LGF_SIDES] = {[LGF_X_HIGH] = {.values = f}};
    grid_assert_refusal(lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, faces), LGF_UNSUPPORTED,
                        "x-high has wall values, which the spectral stencil cannot take");
    assert_memory_equal(u, (double[6 * 5]){0}, sizeof u);
    lgf_solver_destroy(solver);

    const lgf_grid grid = grid_describe(&problem);
    lgf_options options = grid_options(&problem, 1);
    options.order = 2;
    grid_assert_refusal(lgf_solver_create_on(&solver, &grid, &options), LGF_INVALID,
                        "the spectral stencil takes no order");
    options.order = 0;
    for (options.stencil = LGF_STENCIL_MEHRSTELLEN; options.stencil <= LGF_STENCIL_MEHRSTELLEN_LEFT;
         options.stencil++) {
        grid_assert_refusal(lgf_solver_create_on(&solver, &grid, &options), LGF_UNSUPPORTED,
                            "the solver cannot take a Mehrstellen stencil");
        assert_null(solver);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(open_axes_give_the_sum_over_the_proved_kernel),
        cmocka_unit_test(one_open_axis_gives_the_sum_over_its_fourier_integral),
        cmocka_unit_test(diffusion_gives_the_sum_over_its_fourier_integral),
        cmocka_unit_test(closed_grids_match_an_fft_of_the_mirrored_source),
        cmocka_unit_test(a_resolved_gaussian_gives_its_closed_form),
        cmocka_unit_test(what_does_not_go_with_a_stencil_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
