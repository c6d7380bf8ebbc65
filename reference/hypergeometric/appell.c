/* B(n,m) from F4((s+1)/2, s/2+1; n+1, m+1; (alpha/a)^2, 1/a^2), summed by total degree.
 *
 * With b = alpha^2 and k = s + 2j, the terms of degree j add up to t_j, where
 *
 *   t_j / t_(j-1) = k (k-1) r_j / ((n+j) (m+j) (2a)^2),   r_j = Q_j / Q_(j-1),
 *
 * and Q_j = (1-b)^j P_j^(n,m)((1+b)/(1-b)) is a Jacobi polynomial. Its recurrence (DLMF 18.9.2)
 * runs on the ratios: on Q_j itself the balls would widen exponentially. */
#include "reference/hypergeometric/hypergeometric.h"

typedef struct jacobi {
    arb_t ratio;  /* r_j */
    arb_t sum;    /* 1 + b */
    arb_t skew;   /* (n^2 - m^2) (1 - b) */
    arb_t square; /* 2 (1 - b)^2 */
    arb_t scratch;
} jacobi;

/* Starts at r_1 = n + 1 + (m + 1) b. */
static void jacobi_init(jacobi *state, const arb_t alpha, slong n, slong m, slong precision) {
    arb_init(state->ratio);
    arb_init(state->sum);
    arb_init(state->skew);
    arb_init(state->square);
    arb_init(state->scratch);
    arb_ptr b = state->scratch;
    arb_mul(b, alpha, alpha, precision);
    arb_set_si(state->ratio, n + 1);
    arb_addmul_si(state->ratio, b, m + 1, precision);
    arb_add_ui(state->sum, b, 1, precision);
    arb_sub_ui(b, b, 1, precision);
    arb_mul_si(state->skew, b, m * m - n * n, precision);
    arb_mul(state->square, b, b, precision);
    arb_mul_2exp_si(state->square, state->square, 1);
}

static void jacobi_clear(jacobi *state) {
    arb_clear(state->ratio);
    arb_clear(state->sum);
    arb_clear(state->skew);
    arb_clear(state->square);
    arb_clear(state->scratch);
}

/* x *= a b and x /= a b, for positive a and b; in one step if the product fits a word. */
static void multiply(arb_t x, slong a, slong b, slong precision) {
    slong product = 0;
    if (__builtin_mul_overflow(a, b, &product)) {
        arb_mul_si(x, x, a, precision);
        product = b;
    }
    arb_mul_si(x, x, product, precision);
}

static void divide(arb_t x, slong a, slong b, slong precision) {
    slong product = 0;
    if (__builtin_mul_overflow(a, b, &product)) {
        arb_div_si(x, x, a, precision);
        product = b;
    }
    arb_div_si(x, x, product, precision);
}

/* 2j (j+s) (k-2) r_j = (k-1) [k (k-2) (1+b) + (n^2-m^2) (1-b)]
 *                      - 2 (j+n-1) (j+m-1) k (1-b)^2 / r_(j-1),   for j >= 2. */
static void jacobi_step(jacobi *state, slong n, slong m, slong j, slong precision) {
    const slong k = n + m + 2 * j;
    arb_div(state->scratch, state->square, state->ratio, precision);
    multiply(state->scratch, j + n - 1, j + m - 1, precision);
    arb_set(state->ratio, state->sum);
    multiply(state->ratio, k, k - 2, precision);
    arb_add(state->ratio, state->ratio, state->skew, precision);
    arb_mul_si(state->ratio, state->ratio, k - 1, precision);
    arb_submul_si(state->ratio, state->scratch, k, precision);
    divide(state->ratio, 2 * j, j + n + m, precision);
    arb_div_si(state->ratio, state->ratio, k - 2, precision);
}

static void sum_degrees(arb_t sum, const ball_task *task, const arb_t z, slong degrees,
                        slong precision) {
    const slong n = task->goal.n;
    const slong m = task->goal.m;
    jacobi state;
    arb_t term;
    jacobi_init(&state, task->alpha, n, m, precision);
    arb_init(term);
    arb_one(term);
    arb_one(sum);
    for (slong j = 1; j < degrees; j++) {
        if (j > 1) {
            jacobi_step(&state, n, m, j, precision);
        }
        arb_mul(term, term, state.ratio, precision);
        arb_mul(term, term, z, precision);
        multiply(term, n + m + 2 * j, n + m + 2 * j - 1, precision);
        divide(term, n + j, m + j, precision);
        arb_add(sum, sum, term, precision);
    }
    jacobi_clear(&state);
    arb_clear(term);
}

static void attempt(arb_t value, const ball_task *task) {
    hypergeometric_attempt(value, task, sum_degrees);
}

static double seconds(const ball_goal *goal) {
    return (HYPERGEOMETRIC_POINT_SECONDS + APPELL_DEGREE_SECONDS * hypergeometric_degrees(goal)) *
           ball_slowdown(goal);
}

const ball_route appell_route = {&appell_method, attempt, .seconds = seconds};

const lgf_method_def appell_method = {BALL_METHOD(appell_route), .title = "Appell's F4",
                                      .advice = "use Arb's quadrature (lgf-certified)",
                                      .meets = LGF_PLANE};

lgf_status reference_appell(double c, double alpha, int64_t n, int64_t m, reference_value *result) {
    return ball_reference(&appell_route, lgf_lattice_2d(c, alpha), false,
                          (int64_t[LGF_AXES_MAX]){n, m}, result);
}
