#include "reference/heat_sum/sum_factors.h"

#include "reference/ball/ball_bessel.h"
#include "reference/ball/ball_stencil.h"

/* Bessel's recurrence bridges a gap between indices of up to this, in place of two new seeds. */
enum { GAP_MAX = 200 };

#define SHIFT_MAX 6.0
#define SHIFT_RATIO 0.7 /* from one trial to the next */

static const lgf_axis *axis_of(const sum_factors *factors) {
    return &factors->rule->kernel->problem->axis[factors->axis];
}

bool sum_factors_are_bessel(const sum_kernel *kernel, int axis) {
    return lgf_is_three_point(kernel->problem->axis[axis].stencil) &&
           !kernel->problem->axis[axis].periodic && kernel->parts == 1;
}

/* h_n(z) = exp(-2z) I_n(2z), and h_(n-1) = h_(n+1) + (n/z) h_n. Downwards (Miller's direction,
 * DLMF 3.6) all terms are positive, so the recurrence keeps the relative accuracy of its seeds. */
static void fill_bessel(const sum_factors *factors, slong node) {
    const slong bits = factors->precision;
    const slong raised = bits + 2 * (slong)FLINT_BIT_COUNT(factors->indices[factors->count - 1]);
    acb_t z;
    arb_t inverse;
    arb_t here;
    arb_t above;
    arb_t ratio;
    acb_init(z);
    arb_init(inverse);
    arb_init(here);
    arb_init(above);
    arb_init(ratio);
    sum_factors_time(z, factors, node);
    arb_inv(inverse, acb_realref(z), bits);
    acb_mul_2exp_si(z, z, 1);
    slong n = WORD_MAX;
    for (slong row = factors->count - 1; row >= 0; row--) {
        const slong wanted = factors->indices[row];
        if (n - wanted > GAP_MAX) {
            n = wanted;
            ball_bessel(here, n, acb_realref(z), bits, raised);
            if (row > 0 && n - factors->indices[row - 1] <= GAP_MAX) {
                ball_bessel(above, n + 1, acb_realref(z), bits, raised);
            }
        }
        for (; n > wanted; n--) {
            arb_mul_si(ratio, inverse, n, bits);
            arb_addmul(above, ratio, here, bits);
            arb_swap(above, here);
        }
        arb_set(sum_factors_at(factors, row, node), here);
    }
    acb_clear(z);
    arb_clear(inverse);
    arb_clear(here);
    arb_clear(above);
    arb_clear(ratio);
}

/* On an open spectral axis, with u = pi sqrt(z) and v = n / (2 sqrt(z)),
 *
 *   h_n(z) = exp(-v^2) (erf(u + iv) + erf(u - iv)) / (4 sqrt(pi z)).
 *
 * That is taken at the middle of z, whose radius it would magnify. In truth |dh/dz| < 10. */
static void fill_erf(const sum_factors *factors, slong node) {
    const sum_kernel *kernel = factors->rule->kernel;
    acb_ptr work = _acb_vec_init(5);
    acb_ptr root = work;
    acb_ptr u = work + 1;
    acb_ptr v = work + 2;
    acb_ptr sum = work + 3;
    acb_ptr x = work + 4;
    mag_t error;
    mag_init(error);
    sum_factors_time(x, factors, node);
    mag_add(error, arb_radref(acb_realref(x)), arb_radref(acb_imagref(x)));
    mag_mul_ui(error, error, 10);
    acb_get_mid(x, x);
    const slong precision = factors->precision + 16 +
                            2 * (slong)FLINT_BIT_COUNT(factors->indices[factors->count - 1]) +
                            FLINT_MAX(0, -arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(x))));
    acb_sqrt(root, x, precision);
    acb_const_pi(u, precision);
    acb_mul(u, u, root, precision);
    for (slong row = 0; row < factors->count; row++) {
        acb_set_d_d(v, 0, factors->indices[row] / 2.0);
        acb_div(v, v, root, precision);
        acb_add(x, u, v, precision);
        acb_hypgeom_erf(sum, x, precision);
        acb_conj(x, sum);
        if (kernel->parts == 2) {
            acb_sub(x, u, v, precision);
            acb_hypgeom_erf(x, x, precision);
        }
        acb_add(sum, sum, x, precision);
        acb_mul(v, v, v, precision);
        acb_exp(v, v, precision);
        acb_mul(sum, sum, v, precision);
        acb_zero(x);
        arb_const_sqrt_pi(acb_realref(x), precision);
        acb_mul(x, x, root, precision);
        acb_div(sum, sum, x, factors->precision);
        acb_mul_2exp_si(sum, sum, -2);
        acb_add_error_mag(sum, error);
        ball_store(sum_factors_at(factors, row, node), sum, kernel->task);
    }
    _acb_vec_clear(work, 5);
    mag_clear(error);
}

/* The K past which the factors of an open axis are negligible: the sum of |h_k| over |k| >= K is at
 * most 2 exp(-depth). On a path shifted by i eta, |h_k(z)| <= exp(Re z growth - k eta), so any eta
 * gives K = (depth + ln(1 + 1/eta) + Re z growth) / eta. */
static void find_width(mag_t width, const sum_factors *factors, const mag_t x, double depth) {
    const lgf_stencil stencil = axis_of(factors)->stencil;
    mag_t eta;
    mag_t trial;
    mag_t y;
    mag_init(eta);
    mag_init(trial);
    mag_init(y);
    mag_set_d(eta, depth);
    mag_div(eta, eta, x);
    mag_sqrt(eta, eta);
    mag_set_d(y, lgf_is_mehrstellen(stencil) ? MEHRSTELLEN_SHIFT_MAX : SHIFT_MAX);
    mag_min(eta, eta, y);
    mag_inf(width);
    for (;;) {
        ball_stencil_growth(trial, stencil, eta, factors->rule->kernel->tilt);
        mag_mul(trial, trial, x);
        mag_inv(y, eta);
        mag_log1p(y, y);
        mag_add(trial, trial, y);
        mag_set_d(y, depth);
        mag_add(trial, trial, y);
        mag_div(trial, trial, eta);
        if (mag_cmp(trial, width) >= 0) {
            break;
        }
        mag_set(width, trial);
        mag_set_d(y, SHIFT_RATIO);
        mag_mul(eta, eta, y);
    }
    mag_clear(eta);
    mag_clear(trial);
    mag_clear(y);
}

/* How the factors of one node are found. */
typedef struct node_method {
    enum { BY_BESSEL, BY_ERF, BY_OWN_MODES, BY_FEWER_MODES } kind;
    slong log2_modes; /* BY_FEWER_MODES: the mean is over 2 to this power */
    slong rows;       /* the indices that are computed. The others' factors are negligible */
} node_method;

/* The mean over N modes is the sum of the open axis's h_(n + jN). So n + K modes stand in for an
 * open axis, and for any longer period, with an error of at most 4 exp(-depth).
 *
 * The spectral stencil's factors fall too slowly for that. But once exp(-pi^2 Re z) is under
 * exp(-depth), they and their means are within 3 exp(-depth) of those of a Gaussian, for which the
 * same argument holds. A Mehrstellen integrand is up to 2^(k+1) times larger on the shifted path.
 */
static node_method choose_method(const sum_factors *factors, slong node) {
    const lgf_axis *axis = axis_of(factors);
    const sum_node *at = factors->rule->node + node;
    const double depth = sum_factors_depth(factors, node);
    node_method method = {BY_BESSEL, .rows = factors->count};
    if (sum_factors_are_bessel(factors->rule->kernel, factors->axis)) {
        return method;
    }
    acb_t z;
    mag_t x;
    mag_t width;
    acb_init(z);
    mag_init(x);
    mag_init(width);
    sum_factors_time(z, factors, node);
    arb_get_mag(x, acb_realref(z));
    if (lgf_is_spectral(axis->stencil) && mag_get_d(x) < 1 + depth / 9.8) {
        method.kind = axis->periodic ? BY_OWN_MODES : BY_ERF;
    } else {
        find_width(width, factors, x, depth + 0.7 * (double)(at[1].column - at->column));
        slong rows = factors->count;
        while (rows > 0 && factors->indices[rows - 1] >= mag_get_d(width)) {
            rows--;
        }
        mag_add_ui(width, width, rows > 0 ? (ulong)factors->indices[rows - 1] : 0);
        const slong log2_modes = FLINT_MAX(1, fmpz_get_si(MAG_EXPREF(width)));
        const bool own = axis->periodic && log2((double)axis->length) <= (double)log2_modes;
        method = own ? (node_method){BY_OWN_MODES, .rows = factors->count}
                     : (node_method){BY_FEWER_MODES, log2_modes, rows};
    }
    acb_clear(z);
    mag_clear(x);
    mag_clear(width);
    return method;
}

/* The error of BY_FEWER_MODES is at most (4 + 3 + 3) exp(-depth). */
static void add_aliasing(const sum_factors *factors, slong node) {
    mag_t error;
    mag_init(error);
    mag_set_d_lower(error, sum_factors_depth(factors, node));
    mag_expinv(error, error);
    mag_mul_ui(error, error, 10);
    for (slong row = 0; row < factors->count; row++) {
        arb_srcptr end = sum_factors_at(factors, row, node + 1);
        for (arb_ptr ball = sum_factors_at(factors, row, node); ball < end; ball++) {
            arb_add_error_mag(ball, error);
        }
    }
    mag_clear(error);
}

/* Neighbouring nodes with the same modes share their cosines. A node then also gets the rows that
 * only its neighbours need; those factors are negligible, and are set back to 0. */
static void fill_group(const sum_factors *factors, slong first, slong end,
                       const node_method *method) {
    slong rows = 0;
    for (slong node = first; node < end; node++) {
        rows = FLINT_MAX(rows, method[node - first].rows);
    }
    arb_t modes;
    arb_init(modes);
    arb_set_si(modes, method->kind == BY_OWN_MODES ? axis_of(factors)->length : 1);
    arb_mul_2exp_si(modes, modes, method->log2_modes);
    if (rows > 0) {
        sum_modes_mean(factors, first, end, rows, modes);
    }
    for (slong node = first; node < end && method->kind == BY_FEWER_MODES; node++) {
        for (slong row = method[node - first].rows; row < rows; row++) {
            arb_ptr balls = sum_factors_at(factors, row, node);
            _arb_vec_zero(balls, sum_factors_at(factors, row, node + 1) - balls);
        }
        add_aliasing(factors, node);
    }
    arb_clear(modes);
}

static void fill_nodes(const sum_factors *factors, slong first, slong end) {
    node_method method[SUM_GROUP_NODES] = {0};
    for (slong node = first; node < end; node++) {
        method[node - first] = choose_method(factors, node);
    }
    for (slong node = first, next = first + 1; node < end; node = next++) {
        const node_method *here = method + (node - first);
        if (here->kind == BY_BESSEL) {
            fill_bessel(factors, node);
        } else if (here->kind == BY_ERF) {
            fill_erf(factors, node);
        } else {
            while (next < end && method[next - first].kind == here->kind &&
                   method[next - first].log2_modes == here->log2_modes) {
                next++;
            }
            fill_group(factors, node, next, here);
        }
    }
}

static slong ball_count(const sum_factors *factors) {
    return factors->count * sum_factors_columns(factors) * factors->rule->kernel->parts;
}

void sum_factors_fill(sum_factors *factors, int threads) {
    factors->balls = _arb_vec_init(FLINT_MAX(1, ball_count(factors)));
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(threads))
    for (slong first = factors->first; first < factors->end; first += SUM_GROUP_NODES) {
        ball_use_thread();
        fill_nodes(factors, first, FLINT_MIN(first + SUM_GROUP_NODES, factors->end));
    }
    _arb_vec_set_round(factors->balls, factors->balls, ball_count(factors), factors->precision);
}

void sum_factors_clear(sum_factors *factors) {
    _arb_vec_clear(factors->balls, FLINT_MAX(1, ball_count(factors)));
}
