/* The recurrence as a route: it fills a window's two octants, and repeats that with more bits until
 * every entry is accepted. */
#include "reference/recurrence/recurrence.h"

#include "lib/base/status.h"

enum { ATTEMPTS_MAX = 5, FIXED_BITS_MIN = 2 };

#define MARGIN_GROWTH 1.5

/* An entry is skipped only if its bound is e^this under the goal's absolute accuracy, so that the
 * rounding errors of `reach` do not matter. */
#define REACH_SAFETY 8.0

/* How a window is computed. `folded` has the absolute values of its indices, and `near` leaves out
 * the entries that are under the goal's absolute accuracy. */
typedef struct recurrence_layout {
    lgf_range folded[2];
    lgf_range near[2];
    bool symmetric; /* the second octant is the mirror image of the first */
    octant octants[2];
    slong seed_bits;
} recurrence_layout;

typedef struct recurrence_run {
    const ball_window *window;
    recurrence_layout layout;
    recurrence_square seeds;
} recurrence_run;

/* The index along one axis past which B is under the goal's absolute accuracy. Summed over the
 * other axis, B is the kernel of a chain with this coupling q, which is exp(-rate index) / (c
 * sqrt(c^2 + 4q)). */
static double reach(const ball_goal *goal, double coupling) {
    const double c = goal->problem.c;
    if (c == 0 || goal->problem.options.forced_size) {
        return INFINITY;
    }
    const double rate = 2 * asinh(c / (2 * sqrt(coupling)));
    return (REACH_SAFETY - goal->log_absolute - log(c * sqrt(c * c + 4 * coupling))) / rate;
}

static recurrence_layout lay_out(const ball_window *window, double margin) {
    const ball_goal *goal = &window->goal;
    recurrence_layout layout = {.symmetric = fmpq_is_one(window->alpha)};
    for (int axis = 0; axis < 2; axis++) {
        const lgf_range folded = lgf_fold(window->ranges[axis]);
        const double last =
            fmin((double)folded.last, reach(goal, goal->problem.axis[axis].coupling));
        layout.folded[axis] = folded;
        layout.near[axis] = (lgf_range){folded.first, (int64_t)last};
    }
    layout.symmetric &=
        layout.near[0].first == layout.near[1].first && layout.near[0].last == layout.near[1].last;
    /* A difference needs B(0,0) even if every B of the window is negligible. */
    layout.seed_bits = (slong)(2 * margin * (double)goal->bits);
    for (int part = 0; part < 2 - layout.symmetric; part++) {
        layout.octants[part] = octant_plan(goal, layout.near, part, margin);
        layout.seed_bits = FLINT_MAX(layout.seed_bits, layout.octants[part].seed_bits);
    }
    return layout;
}

static lgf_cost layout_cost(const ball_window *window, const recurrence_layout *layout) {
    const octant *octants = layout->octants;
    const double seeds =
        RECURRENCE_SEED_SECONDS * (1 + pow((double)layout->seed_bits / RECURRENCE_SEED_BITS, 1.45));
    return (lgf_cost){seeds + octants[0].cost.seconds + octants[1].cost.seconds +
                          RECURRENCE_ENTRY_SECONDS * lgf_entries(2, window->ranges),
                      fmax(octants[0].cost.bytes, octants[1].cost.bytes)};
}

static lgf_cost window_cost(const ball_window *window) {
    const recurrence_layout layout = lay_out(window, 1);
    return layout_cost(window, &layout);
}

/* Hands B(n,m) on, for each sign of n and m that the window has. */
static bool deliver(const recurrence_run *run, int64_t n, int64_t m, const arb_t ball) {
    const ball_window *window = run->window;
    const lgf_range *ranges = window->ranges;
    arb_t difference;
    arb_init(difference);
    if (window->goal.problem.options.difference && n + m > 0) {
        arb_sub(difference, ball, run->seeds.u[0][0], 2 * window->goal.bits + arb_bits(ball));
    }
    bool accepted = true;
    for (int64_t i = -n; i <= n; i += n ? 2 * n : 1) {
        for (int64_t j = -m; j <= m; j += m ? 2 * m : 1) {
            if (i >= ranges[0].first && i <= ranges[0].last && j >= ranges[1].first &&
                j <= ranges[1].last) {
                accepted &= window->take(
                    window, i, j, window->goal.problem.options.difference ? difference : ball);
            }
        }
    }
    arb_clear(difference);
    return accepted;
}

static bool deliver_octant(const void *context, const octant *octant, int64_t i, int64_t j,
                           const arb_t ball) {
    const recurrence_run *run = context;
    const bool mirror = octant->transposed || (run->layout.symmetric && i != j);
    const bool accepted = octant->transposed || deliver(run, i, j, ball);
    return (!mirror || deliver(run, j, i, ball)) && accepted;
}

static bool deliver_far(const recurrence_run *run) {
    const lgf_range *folded = run->layout.folded;
    const lgf_range *near = run->layout.near;
    arb_t tiny;
    arb_init(tiny);
    ball_mag_from_log(arb_radref(tiny), run->window->goal.log_absolute);
    bool accepted = true;
    for (int64_t n = folded[0].first; n <= folded[0].last; n++) {
        const int64_t first = n > near[0].last ? 0 : near[1].last + 1;
        for (int64_t m = FLINT_MAX(first, folded[1].first); m <= folded[1].last; m++) {
            accepted &= deliver(run, n, m, tiny);
        }
    }
    arb_clear(tiny);
    return accepted;
}

static void set_weights(recurrence_weights *weights, const ball_window *window) {
    arb_ptr alpha = weights->coupling[0];
    arb_ptr one = weights->coupling[1];
    arb_set_fmpz(one, fmpq_denref(window->c));
    arb_mul(one, one, one, ARF_PREC_EXACT);
    arb_mul_fmpz(alpha, one, fmpq_numref(window->alpha), ARF_PREC_EXACT);
    arb_mul_fmpz(one, one, fmpq_denref(window->alpha), ARF_PREC_EXACT);
    arb_set_fmpz(weights->centre, fmpq_numref(window->c));
    arb_mul(weights->centre, weights->centre, weights->centre, ARF_PREC_EXACT);
    arb_mul_fmpz(weights->centre, weights->centre, fmpq_denref(window->alpha), ARF_PREC_EXACT);
    arb_addmul_ui(weights->centre, alpha, 2, ARF_PREC_EXACT);
    arb_addmul_ui(weights->centre, one, 2, ARF_PREC_EXACT);
}

static bool attempt(const ball_window *window, const recurrence_layout *layout) {
    recurrence_run run = {window, .layout = *layout};
    recurrence_weights weights;
    arb_init(weights.centre);
    arb_init(weights.coupling[0]);
    arb_init(weights.coupling[1]);
    recurrence_square_init(&run.seeds);
    set_weights(&weights, window);
    recurrence_seed(&run.seeds, window, layout->seed_bits);
    bool accepted = deliver_far(&run);
    for (int part = 0; part < 2 - layout->symmetric; part++) {
        accepted &= octant_fill(&layout->octants[part], &weights, &run.seeds,
                                window->goal.problem.options.threads, deliver_octant, &run);
    }
    recurrence_square_clear(&run.seeds);
    arb_clear(weights.centre);
    arb_clear(weights.coupling[0]);
    arb_clear(weights.coupling[1]);
    return accepted;
}

static lgf_status fill_window(const ball_window *window) {
    const int64_t fixed_bits = window->goal.problem.options.forced_size;
    if (fixed_bits > 0 && fixed_bits < FIXED_BITS_MIN) {
        return LGF_FAIL(LGF_INVALID, "the recurrence needs at least %d bits", FIXED_BITS_MIN);
    }
    for (int failures = 0; failures < ATTEMPTS_MAX; failures++) {
        const recurrence_layout layout = lay_out(window, pow(MARGIN_GROWTH, failures));
        const lgf_status status =
            lgf_method_afford(&recurrence_method, layout_cost(window, &layout));
        if (status != LGF_OK || attempt(window, &layout) || fixed_bits > 0) {
            return status;
        }
    }
    return LGF_FAIL(LGF_UNSUPPORTED, "the recurrence could not prove the rounding of every entry");
}

static const ball_route recurrence_route = {&recurrence_method, .fill = fill_window,
                                            .fill_cost = window_cost};

const lgf_method_def recurrence_method = {
    BALL_TABLE_METHOD(recurrence_route), .title = "the recurrence",
    .advice = "ask for a window nearer the origin, or use Arb's quadrature (lgf-certified)",
    .meets = LGF_PLANE | LGF_UNSCREENED | LGF_FORCED_SIZE};
