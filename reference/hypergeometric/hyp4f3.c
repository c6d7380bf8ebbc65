/* B(n,m) at alpha = 1 from 4F3((s+1)/2, (s+1)/2, s/2+1, s/2+1; n+1, m+1, s+1; 4/a^2). */
#include "reference/hypergeometric/hypergeometric.h"

enum { PARAMETERS = 4 };

void hyp4f3_sum(arb_t sum, const ball_task *task, int offset, const arb_t z, slong degrees,
                slong precision) {
    const slong s = task->goal.n + task->goal.m;
    const slong shifted = s + 2 * (slong)offset;
    const slong twice_upper[PARAMETERS] = {s + 1, s + 1, shifted, shifted};
    /* Arb takes the factorial as one more lower parameter. */
    const slong whole_lower[PARAMETERS] = {task->goal.n + 1, task->goal.m + 1, s + 1, 1};
    acb_ptr upper = _acb_vec_init(PARAMETERS);
    acb_ptr lower = _acb_vec_init(PARAMETERS);
    for (int i = 0; i < PARAMETERS; i++) {
        acb_set_si(upper + i, twice_upper[i]);
        acb_mul_2exp_si(upper + i, upper + i, -1);
        acb_set_si(lower + i, whole_lower[i]);
    }
    acb_t argument;
    acb_t total;
    acb_t next_term;
    acb_init(argument);
    acb_init(total);
    acb_init(next_term);
    arb_mul_2exp_si(acb_realref(argument), z, 4);
    acb_hypgeom_pfq_sum_rs(total, next_term, upper, PARAMETERS, lower, PARAMETERS, argument,
                           degrees, precision);
    arb_set(sum, acb_realref(total));
    acb_clear(argument);
    acb_clear(total);
    acb_clear(next_term);
    _acb_vec_clear(upper, PARAMETERS);
    _acb_vec_clear(lower, PARAMETERS);
}

static void sum_degrees(arb_t sum, const ball_task *task, const arb_t z, slong degrees,
                        slong precision) {
    hyp4f3_sum(sum, task, 1, z, degrees, precision);
}

static void attempt(arb_t value, const ball_task *task) {
    hypergeometric_attempt(value, task, sum_degrees);
}

static double seconds(const ball_goal *goal) {
    /* Rectangular splitting multiplies by short numbers, so a term's cost is linear. */
    return HYPERGEOMETRIC_POINT_SECONDS * ball_slowdown(goal) +
           HYP4F3_DEGREE_SECONDS * hypergeometric_degrees(goal) * (1 + (double)goal->bits / 5000);
}

const ball_route hyp4f3_route = {&hyp4f3_method, attempt, .seconds = seconds};

const lgf_method_def hyp4f3_method = {BALL_METHOD(hyp4f3_route), .title = "the hypergeometric 4F3",
                                      .advice = "use Arb's quadrature (lgf-certified)",
                                      .meets = LGF_ANY_METHOD};

lgf_status reference_hyp4f3(double c, int64_t n, int64_t m, reference_value *result) {
    return ball_reference(&hyp4f3_route, lgf_lattice_2d(c, 1), false, (int64_t[LGF_AXES_MAX]){n, m},
                          result);
}
