/* The proofs of whole tables by the heat sum: against the routes that share nothing with it,
 * against each stencil's equation, and each of its error bounds by itself. */
#include "reference/ball/ball_stencil.h"
#include "reference/heat_sum/heat_sum.h"
#include "reference/heat_sum/sum_evaluate.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <stdio.h>
#include <stdlib.h>

enum { PRECISION = 512, POINTS_MAX = 128 };

#define TO_UNDERFLOW (-UNDERFLOW_BITS * M_LN2)

typedef struct proved_list {
    ball_goal goal;
    size_t count;
    int64_t points[POINTS_MAX][LGF_AXES_MAX];
    acb_ptr values;
} proved_list;

static proved_list list_for(const test_kernel *kernel, slong bits, double log_absolute) {
    proved_list list = {.goal = {.bits = bits, .log_absolute = log_absolute}};
    assert_ok(lgf_problem_read(&list.goal.problem, &kernel->lattice, &kernel->options));
    return list;
}

static void take(void *target, size_t place, arb_srcptr value) {
    const proved_list *list = target;
    _arb_vec_set((arb_ptr)(list->values + place), value, lgf_value_parts(&list->goal.problem));
}

static void fail_at(const proved_list *list, size_t i, const char *what) {
    const lgf_problem *problem = &list->goal.problem;
    const lgf_axis *axis = problem->axis;
    acb_printd(list->values + i, 30);
    fail_msg("%s: %d axes, c^2 %.17g%+.17gi, alpha %.17g and %.17g, period %ld, stencils %d and %d "
             "of order %d, difference %d, at (%ld, %ld, %ld)",
             what, problem->axes, creal(problem->c_squared), cimag(problem->c_squared),
             axis[0].coupling, axis[2].coupling, (long)axis[2].length, axis[0].stencil.kind,
             axis[2].stencil.kind, axis[0].stencil.order, problem->options.difference,
             (long)list->points[i][0], (long)list->points[i][1], (long)list->points[i][2]);
}

/* Also checks the widths, without the code under test. */
static void prove(proved_list *list) {
    const ball_entries entries = {.points = list->points[0], .count = list->count};
    ball_task task;
    ball_task_init(&task, &list->goal);
    list->values = _acb_vec_init(POINTS_MAX);
    assert_ok(heat_sum_prove(&task, &entries, (ball_sink){take, list}));
    ball_task_clear(&task);
    for (size_t i = 0; i < list->count; i++) {
        const reference_value real = ball_round(acb_realref(list->values + i));
        const reference_value imaginary = ball_round(acb_imagref(list->values + i));
        const double relative = ldexp(hypot(real.value, imaginary.value), -(int)list->goal.bits);
        const double allowed = fmax(exp(list->goal.log_absolute), relative);
        if (!(fmax(real.radius, imaginary.radius) <= 1.1 * allowed + 2 * DBL_TRUE_MIN)) {
            fail_at(list, i, "too wide");
        }
    }
}

static void clear(proved_list *list) {
    _acb_vec_clear(list->values, POINTS_MAX);
}

/* Any kernel within the limits, with a spectral period that is short. */
static test_kernel any_kernel(random_state *stream, int trial) {
    test_kernel kernel = trial % 3 ? kernel_random(stream, 1e-3, 3, 10)
                                   : kernel_random(stream, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX);
    if (kernel.options.spectral) {
        kernel.lattice.period = 1 + kernel.lattice.period % 300;
    }
    kernel.options.threads = 1 + trial % 2;
    return kernel;
}

/* Points out to where the kernel has fallen by about exp(-decay) along each axis. */
static void scatter(proved_list *list, random_state *stream, size_t count, double decay) {
    const lgf_problem *problem = &list->goal.problem;
    for (list->count = 0; list->count < count; list->count++) {
        for (int axis = 0; axis < problem->axes; axis++) {
            const double reach = 2 + decay * sqrt(problem->axis[axis].coupling) / problem->c;
            list->points[list->count][axis] =
                (list->count % 2 ? -1 : 1) *
                (int64_t)random_log_uniform(stream, 0.5, fmin(reach, LGF_INDEX_MAX - 8));
        }
    }
}

static void check_against_quadrature(const proved_list *list, const test_kernel *kernel) {
    for (size_t i = 0; i < list->count; i++) {
        reference_value parts[2];
        assert_ok(reference_kernel(&kernel->lattice, &kernel->options, list->points[i], parts));
        acb_t other;
        arb_t low;
        acb_init(other);
        arb_init(low);
        acb_set_d_d(other, parts[0].value, parts[1].value);
        for (int part = 0; part < 2; part++) {
            arb_set_d(low, parts[part].low);
            mag_set_d(arb_radref(low), parts[part].radius);
            arb_add((arb_ptr)other + part, (arb_ptr)other + part, low, PRECISION);
        }
        const bool overlaps = acb_overlaps(other, list->values + i);
        acb_clear(other);
        arb_clear(low);
        if (!overlaps) {
            fail_at(list, i, "the quadrature disagrees");
        }
    }
}

/* reference_kernel integrates over an angle in the plane, and over Bessel functions in 3D. */
static void test_it_agrees_with_the_quadratures(void **state) {
    (void)state;
    random_state stream = {18};
    for (int trial = 0; trial < heat_sweep_size(6); trial++) {
        test_kernel kernel = any_kernel(&stream, trial);
        if (kernel.lattice.axes == 3) {
            const double c = sqrt(cabs(kernel_c_squared(&kernel)));
            kernel =
                (test_kernel){lgf_lattice_3d(c, kernel.lattice.alpha, kernel.lattice.alpha3, 0),
                              LGF_OPTIONS_INIT};
        }
        proved_list list = list_for(&kernel, 70, TO_UNDERFLOW);
        scatter(&list, &stream, 2, kernel.lattice.axes == 3 ? 100 : 10);
        prove(&list);
        check_against_quadrature(&list, &kernel);
        clear(&list);
    }
}

static void set_stencil(proved_list *list, lgf_stencil stencil) {
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        list->goal.problem.axis[axis].stencil = stencil;
    }
}

/* Any kernel with any stencil, and some of its points. */
static proved_list any_list(random_state *stream, int trial) {
    test_kernel kernel = any_kernel(stream, trial);
    const bool compact = trial % 5 == 4;
    if (compact) {
        kernel = kernel_with(trial % 15 == 9 ? 2 : 3, 2, 0);
        kernel.options.difference = kernel.lattice.axes == 2 || trial % 20 == 19;
    }
    proved_list list = list_for(&kernel, 56, 0);
    if (compact) {
        set_stencil(&list, (lgf_stencil){LGF_STENCIL_MEHRSTELLEN_LEFT, 4 + trial % 2 * 2});
    } else if (trial % 5 == 2 && kernel.lattice.period < 300) {
        set_stencil(&list, lgf_spectral());
    }
    list.goal.log_absolute = ball_log_scale(&list.goal.problem) - 30;
    scatter(&list, stream, 4, 5);
    list.points[0][0] = 1;
    list.points[0][1] = list.points[0][2] = 0;
    return list;
}

static void take_entry(void *context, sum_entry *entry, arb_srcptr value) {
    take(context, entry->place, value);
}

/* A rule that is good to about 2^-36, with one of its sizes cut down. */
static sum_plan spoilt_plan(const sum_kernel *kernel, const int64_t *reach, int what) {
    const slong exponent = (slong)(ball_log_scale(kernel->problem) / M_LN2) - 36;
    sum_plan plan = sum_plan_for(kernel, reach, exponent);
    const slong near = plan.near - plan.chebyshev;
    const slong all = plan.nodes - plan.chebyshev;
    plan.step = what == 0 ? fmin(1, 3 * plan.step) : plan.step;
    plan.chebyshev = what == 1 ? 3 : plan.chebyshev;
    plan.nodes = plan.chebyshev + (what == 0 ? all / 3 * 2 : what == 2 ? all * 2 / 3 : all);
    plan.near = FLINT_MIN(plan.nodes, plan.chebyshev + (what == 3 ? near * 2 / 3 : near));
    plan.nodes = kernel->problem->options.difference ? plan.near : plan.nodes;
    plan.exponent += what == 4 ? 30 : 0; /* the factors, and the Mehrstellen series */
    return plan;
}

/* With one size of the rule far too small, the radius is the bound on that one error. */
static void test_each_bound_holds_by_itself(void **state) {
    (void)state;
    random_state stream = {19};
    for (int trial = 0; trial < heat_sweep_size(10); trial++) {
        proved_list fine = any_list(&stream, trial);
        prove(&fine);
        ball_task task;
        sum_kernel kernel;
        ball_task_init(&task, &fine.goal);
        sum_kernel_init(&kernel, &task);
        sum_entry entries[POINTS_MAX];
        int64_t reach[LGF_AXES_MAX] = {0};
        for (size_t i = 0; i < fine.count; i++) {
            entries[i] = sum_fold(&kernel, fine.points[i]);
            entries[i].place = (uint32_t)i;
            for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
                reach[axis] = FLINT_MAX(reach[axis], entries[i].index[axis]);
            }
        }
        for (int what = 0; what < 5; what++) {
            const sum_plan plan = spoilt_plan(&kernel, reach, what);
            proved_list coarse = fine;
            coarse.values = _acb_vec_init(POINTS_MAX);
            const sum_batch batch = {&kernel,    plan.exponent, WORD_MAX, 1,
                                     take_entry, &coarse,       &plan};
            assert_ok(sum_evaluate(&batch, entries, fine.count));
            for (size_t i = 0; i < fine.count; i++) {
                if (!acb_is_finite(coarse.values + i) ||
                    !acb_overlaps(coarse.values + i, fine.values + i)) {
                    fail_at(&coarse, i, "it misses the fine ball");
                }
            }
            clear(&coarse);
        }
        sum_kernel_clear(&kernel);
        ball_task_clear(&task);
        clear(&fine);
    }
}

/* A ball about 0 that comes from the bound on the decay holds the value. */
static void test_the_decay_is_bounded(void **state) {
    (void)state;
    random_state stream = {22};
    for (int trial = 0; trial < heat_sweep_size(8); trial++) {
        test_kernel drawn = kernel_random(&stream, 0.05, 20, 10);
        drawn.options.difference = false;
        proved_list list = list_for(&drawn, 4, TO_UNDERFLOW);
        scatter(&list, &stream, 12, 30);
        prove(&list);
        ball_task task;
        sum_kernel kernel;
        ball_task_init(&task, &list.goal);
        sum_kernel_init(&kernel, &task);
        for (size_t i = 0; i < list.count * list.count; i++) {
            const sum_entry aim = sum_fold(&kernel, list.points[i / list.count]);
            const sum_entry at = sum_fold(&kernel, list.points[i % list.count]);
            const sum_decay decay =
                sum_decay_towards(&kernel, (int64_t[]){aim.index[0], aim.index[1], aim.index[2]});
            const double bits =
                sum_decay_bits(&decay, (int64_t[]){at.index[0], at.index[1], at.index[2]});
            acb_srcptr value = list.values + i % list.count;
            assert_at_most(
                hypot(ball_round(acb_realref(value)).value, ball_round(acb_imagref(value)).value),
                exp2(decay.front - bits));
        }
        sum_kernel_clear(&kernel);
        ball_task_clear(&task);
        clear(&list);
    }
}

/* The points of a list, with their weights in an equation. */
typedef struct equation {
    proved_list list;
    acb_ptr weights;
} equation;

static void add_term(equation *terms, const int64_t *centre, const int *offset, double weight,
                     double complex factor) {
    const size_t i = terms->list.count++;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        terms->list.points[i][axis] = centre[axis] + offset[axis];
    }
    acb_t x;
    acb_init(x);
    acb_set_d(x, weight);
    acb_set_d_d(terms->weights + i, creal(factor), cimag(factor));
    acb_mul(terms->weights + i, terms->weights + i, x, PRECISION);
    acb_clear(x);
}

static void check_sum(equation *terms, double expected) {
    acb_t sum;
    acb_init(sum);
    acb_set_d(sum, -expected);
    prove(&terms->list);
    acb_dot(sum, sum, 0, terms->weights, 1, terms->list.values, 1, (slong)terms->list.count,
            PRECISION);
    const bool holds = acb_contains_zero(sum);
    acb_clear(sum);
    if (!holds) {
        fail_at(&terms->list, 0, "the equation does not hold");
    }
    _acb_vec_clear(terms->weights, POINTS_MAX);
    clear(&terms->list);
}

/* Each value is proved relative to itself, so this holds far down the tails too. */
static void test_the_centred_stencils_equation_holds(void **state) {
    (void)state;
    static const double weights[4][4] = {
        {5040}, {6720, -420}, {7560, -756, 56}, {8064, -1008, 128, -9}}; /* times 5040 */
    random_state stream = {20};
    for (int trial = 0; trial < heat_sweep_size(12); trial++) {
        test_kernel kernel = any_kernel(&stream, trial);
        kernel.options.spectral = false;
        kernel.options.difference &= kernel_c_squared(&kernel) == 0;
        equation terms = {list_for(&kernel, 70, -200), _acb_vec_init(POINTS_MAX)};
        const lgf_problem *problem = &terms.list.goal.problem;
        scatter(&terms.list, &stream, trial % 2, 60);
        const int64_t *drawn = terms.list.points[0];
        const int64_t centre[] = {drawn[0], drawn[1], drawn[2]};
        const int none[LGF_AXES_MAX] = {0};
        terms.list.count = 0;
        add_term(&terms, centre, none, problem->is_complex ? 1 : problem->c,
                 problem->is_complex ? problem->c_squared : problem->c);
        acb_mul_ui(terms.weights, terms.weights, 5040, PRECISION);
        for (int axis = 0; axis < problem->axes; axis++) {
            const int reach = problem->axis[axis].stencil.order / 2;
            for (int step = -reach; step <= reach; step += step == -1 ? 2 : 1) {
                int offset[LGF_AXES_MAX] = {0};
                offset[axis] = step;
                const double weight = weights[reach - 1][abs(step) - 1];
                add_term(&terms, centre, none, weight, problem->axis[axis].coupling);
                add_term(&terms, centre, offset, -weight, problem->axis[axis].coupling);
            }
        }
        const int64_t period = kernel.lattice.period;
        check_sum(&terms,
                  centre[0] || centre[1] || (period ? centre[2] % period : centre[2]) ? 0 : 5040);
    }
}

/* L G is delta for the left kernel and R delta for the full one. The weights of 720 L and 720 R are
 * listed by how many axes an offset moves along. */
static void check_mehrstellen(int axes, lgf_stencil stencil, const int64_t *centre, double source) {
    static const double left[3][4] = {
        {2400, -480, -120}, {2880, -240, -120, 0}, {3072, -336, -72, -24}};
    test_kernel kernel = kernel_with(axes, 2, 0);
    kernel.options.difference = axes == 2;
    equation terms = {list_for(&kernel, 56, TO_UNDERFLOW), _acb_vec_init(POINTS_MAX)};
    set_stencil(&terms.list, stencil);
    for (int cell = 0; cell < 27; cell++) {
        const int offset[] = {cell / 9 - 1, cell / 3 % 3 - 1, cell % 3 - 1};
        const int moved = abs(offset[0]) + abs(offset[1]) + abs(offset[2]);
        if (axes == 3 || offset[2] == 0) {
            add_term(&terms, centre, offset, left[axes == 2 ? 0 : stencil.order / 2 - 1][moved], 1);
        }
    }
    check_sum(&terms, source);
}

static void test_the_mehrstellen_equations_hold(void **state) {
    (void)state;
    const lgf_stencil_kind left = LGF_STENCIL_MEHRSTELLEN_LEFT;
    const lgf_stencil_kind full = LGF_STENCIL_MEHRSTELLEN;
    check_mehrstellen(2, (lgf_stencil){left, 4}, (int64_t[]){0, 0, 0}, 720);
    check_mehrstellen(2, (lgf_stencil){full, 4}, (int64_t[]){1, 0, 0}, 60);
    check_mehrstellen(2, (lgf_stencil){full, 6}, (int64_t[]){0, 0, 0}, 720 - 240 - 36 + 32);
    check_mehrstellen(3, (lgf_stencil){left, 4}, (int64_t[]){0, 0, 0}, 720);
    check_mehrstellen(3, (lgf_stencil){left, 6}, (int64_t[]){700, 3, -40}, 0);
    check_mehrstellen(3, (lgf_stencil){full, 4}, (int64_t[]){0, 0, 0}, 360);
    check_mehrstellen(3, (lgf_stencil){full, 6}, (int64_t[]){0, 1, 1}, 8);
    check_mehrstellen(3, (lgf_stencil){full, 6}, (int64_t[]){0, 2, 0}, -3);
}

/* At the origin the spectral kernel is the integral of 1/|theta|^2 over a cube, which reduces to
 * (3 / pi^2) times the integral over [0, 1] of atan(1/q) / q, with q = sqrt(1 + u^2). */
static void test_the_spectral_kernel(void **state) {
    (void)state;
    const test_kernel kernel = kernel_with(3, 2, 0);
    proved_list list = list_for(&kernel, 60, TO_UNDERFLOW);
    set_stencil(&list, lgf_spectral());
    list.count = 2;
    list.points[1][1] = 1;
    prove(&list);
    enum { PANELS = 2000 };
    double simpson = 0;
    for (int i = 0; i <= PANELS; i++) {
        const double q = hypot(1, (double)i / PANELS);
        simpson += (i % PANELS == 0 ? 1 : 2 + 2 * (i % 2)) * atan(1 / q) / q / (3 * PANELS);
    }
    assert_near(ball_round(acb_realref(list.values)).value, 3 / (M_PI * M_PI) * simpson, 1e-14);
    assert_near(ball_round(acb_realref(list.values + 1)).value, 0.0836912263294, 1e-13);
    clear(&list);
}

/* On a shifted path, the real part of the symbol must not fall below the bound. */
static void test_the_growth_of_each_symbol_is_bounded(void **state) {
    (void)state;
    random_state stream = {21};
    for (int trial = 0; trial < 3000; trial++) {
        const lgf_stencil stencils[] = {lgf_centred(2), lgf_centred(4),
                                        lgf_centred(6), lgf_centred(8),
                                        lgf_spectral(), {LGF_STENCIL_MEHRSTELLEN, 4}};
        const lgf_stencil stencil = stencils[trial % 6];
        const bool compact = lgf_is_mehrstellen(stencil);
        const double eta = random_log_uniform(&stream, 1e-2, compact ? MEHRSTELLEN_SHIFT_MAX : 6);
        const double tilt = compact || trial % 5 < 2 ? 0 : random_log_uniform(&stream, 0.1, 1);
        mag_t growth;
        mag_init(growth);
        mag_set_d(growth, eta);
        mag_t shift;
        mag_init_set(shift, growth);
        ball_stencil_growth(growth, stencil, shift, tilt);
        for (int k = -100; k <= 100; k++) {
            const double complex theta = M_PI * k * abs(k) / 1e4 + I * eta;
            const double complex s = 4 * csin(theta / 2) * csin(theta / 2);
            double complex symbol = compact ? s / (1 - s / 12) : theta * theta;
            for (int power = stencil.order / 2; !stencil.kind && power >= 1; power--) {
                symbol =
                    ((power < stencil.order / 2 ? symbol : 0) + lgf_symbol_series[power - 1]) * s;
            }
            assert_at_most(-creal((1 - I * tilt) * symbol), mag_get_d(growth));
        }
        mag_clear(growth);
        mag_clear(shift);
    }
}

/* Several tiles, indices of both signs, and a list with repeats, on one thread and on two. */
static void test_a_window_and_a_list_agree(void **state) {
    (void)state;
    test_kernel kernel = kernel_with(3, 4, 4);
    kernel.lattice.alpha = 0.5;
    kernel.lattice.period = 12;
    const lgf_range ranges[] = {{-3, 70}, {-40, 5}, {-2, 19}};
    const size_t count = (size_t)lgf_entries(3, ranges);
    enum { LISTED = 200 };
    reference_value *window = malloc(count * sizeof *window);
    reference_request request = {&kernel.lattice, &kernel.options, ranges, .absolute = 1e-22};
    assert_ok(reference_prove(&request, window));
    int64_t points[LISTED][LGF_AXES_MAX];
    reference_value listed[LISTED];
    const ball_entries entries = ball_entries_window(3, ranges);
    for (size_t i = 0; i < LISTED; i++) {
        ball_entries_index(&entries, i / 2 * 7919 % count, points[i]);
    }
    kernel.options.threads = 2;
    request = (reference_request){&kernel.lattice, &kernel.options, .count = LISTED,
                                  .points = points[0], .relative = 1e-6};
    assert_ok(reference_prove(&request, listed));
    for (size_t i = 0; i < LISTED; i++) {
        const reference_value whole = window[i / 2 * 7919 % count];
        assert_at_most(whole.radius, 1e-22);
        assert_at_most(listed[i].radius, 1e-6 * fabs(listed[i].value));
        assert_at_most(fabs(whole.value - listed[i].value + (whole.low - listed[i].low)),
                       whole.radius + listed[i].radius);
    }
    free(window);
}

/* A dense list far out has as few distinct indices as the window that it fills. */
static void test_a_far_list_is_priced_like_its_window(void **state) {
    (void)state;
    enum { SIDE = 200, FAR = 100000000 };
    static int64_t points[SIDE * SIDE][LGF_AXES_MAX];
    test_kernel kernel = kernel_with(2, 4, 1e-18);
    kernel.lattice.alpha = 2;
    const lgf_range ranges[] = {{FAR, FAR + SIDE - 1}, {-FAR, -FAR + SIDE - 1}};
    const ball_entries entries = ball_entries_window(2, ranges);
    for (size_t i = 0; i < COUNT(points); i++) {
        ball_entries_index(&entries, i, points[i]);
    }
    reference_request request = {&kernel.lattice, &kernel.options, ranges, .absolute = 1e-18};
    const double window = reference_prove_seconds(&request);
    request.ranges = NULL;
    request.count = COUNT(points);
    request.points = points[0];
    assert_relative(reference_prove_seconds(&request), window, 0.5);
}

static void test_hopeless_and_bad_requests_are_refused(void **state) {
    (void)state;
    test_kernel kernel = kernel_with(3, 4, 0);
    const lgf_range vast[] = {{0, 9999}, {0, 9999}, {0, 9999}};
    const int64_t outside[] = {0, INT64_MIN, 0};
    const lgf_lattice *lattice = &kernel.lattice;
    const struct {
        reference_request request;
        lgf_status status;
    } cases[] = {{{lattice, &kernel.options, .ranges = vast}, LGF_TOO_COSTLY},
                 {{lattice, NULL, .count = 1, .points = outside}, LGF_INVALID},
                 {{lattice, NULL, .count = 1}, LGF_INVALID},
                 {{lattice, NULL, .absolute = NAN}, LGF_INVALID},
                 {{NULL, NULL, .ranges = vast}, LGF_INVALID}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_status(reference_prove(&cases[i].request, NULL), cases[i].status);
        assert_true(isinf(reference_prove_seconds(&cases[i].request)));
    }
    assert_ok(reference_prove(&(reference_request){lattice, .count = 0}, NULL));
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_it_agrees_with_the_quadratures),
        cmocka_unit_test(test_each_bound_holds_by_itself),
        cmocka_unit_test(test_the_decay_is_bounded),
        cmocka_unit_test(test_the_centred_stencils_equation_holds),
        cmocka_unit_test(test_the_mehrstellen_equations_hold),
        cmocka_unit_test(test_the_spectral_kernel),
        cmocka_unit_test(test_the_growth_of_each_symbol_is_bounded),
        cmocka_unit_test(test_a_window_and_a_list_agree),
        cmocka_unit_test(test_a_far_list_is_priced_like_its_window),
        cmocka_unit_test(test_hopeless_and_bad_requests_are_refused)};
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
