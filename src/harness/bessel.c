/* The Bessel integrals of B(n,m) by GSL's adaptive quadrature: the paper's baseline.
 *
 *   modified:     int_0^inf exp(-c^2 t) S_n(2 alpha t) S_m(2t) dt,   S_n(x) = exp(-x) I_n(x)
 *   oscillatory:  (1/2) int_0^inf cos(a t - (n+m+1) pi/2) J_n(alpha t) J_m(t) dt
 *
 * The error is GSL's estimate. It is too low when the nodes miss the integrand's peak, and in the
 * oscillatory form when they miss its slow beat, of period 4 pi / c^2. */
#include "harness/bessel.h"
#include "harness/bessel_scaled.h"
#include "lib/base/status.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <pthread.h>

/* Empirical costs, in seconds on one core of a Zen 3. */
#define BESSEL_POINT_SECONDS 6e-6
#define BESSEL_EFOLD_SECONDS 3.3e-6     /* each e-fold of the range of t */
#define BESSEL_GSL_SECONDS 4e-5         /* times the root of that range, with GSL's function */
#define BESSEL_OSCILLATORY_SECONDS 1e-3 /* a point of the form over J_n J_m */
#define BESSEL_ORDER_SECONDS 1e-6       /* and each step of its recurrence */

enum { INTERVALS_MAX = 1000, CYCLES_MAX = 200, MOMENT_LEVELS = 30 };

/* exp(-x) is 0 from here on. */
#define UNDERFLOW_EXPONENT 746.0

typedef struct integrand {
    double c2;
    double alpha;
    double unit; /* of t */
    int n;
    int m;
    bool gsl_bessel;
} integrand;

typedef struct estimate {
    double value;
    double error;
    double tail; /* a bound on what lies beyond tmax, or NaN */
    int code;    /* GSL's */
} estimate;

static double modified(double x, void *parameters) {
    const integrand *f = parameters;
    const double t = f->unit * x;
    if (f->c2 * t > UNDERFLOW_EXPONENT) {
        return 0;
    }
    if (f->gsl_bessel) {
        return f->unit * exp(-f->c2 * t) * gsl_sf_bessel_In_scaled(f->n, 2 * f->alpha * t) *
               gsl_sf_bessel_In_scaled(f->m, 2 * t);
    }
    const bessel_scaled_split first = bessel_scaled_parts(f->n, 2 * f->alpha * t);
    const bessel_scaled_split second = bessel_scaled_parts(f->m, 2 * t);
    return f->unit * first.factor * second.factor *
           exp(first.exponent + second.exponent - f->c2 * t);
}

static double oscillatory(double t, void *parameters) {
    const integrand *f = parameters;
    return f->gsl_bessel ? gsl_sf_bessel_Jn(f->n, f->alpha * t) * gsl_sf_bessel_Jn(f->m, t) / 2
                         : jn(f->n, f->alpha * t) * jn(f->m, t) / 2;
}

/* S_n <= S_0, which falls, so this bounds the integral from tmax on. */
static double tail_bound(const integrand *f, double tmax) {
    const double t = fmin(tmax, UNDERFLOW_EXPONENT / f->c2);
    return exp(-f->c2 * t) / f->c2 * bessel_scaled(0, 2 * f->alpha * t) * bessel_scaled(0, 2 * t);
}

static estimate integrate_modified(integrand *f, double tmax, double tolerance,
                                   gsl_integration_workspace *intervals) {
    gsl_function function = {modified, f};
    estimate result = {0};
    if (tmax > 0) {
        /* Nodes where the integrand has underflowed would only hide the part that has not. */
        const double end = fmin(tmax, UNDERFLOW_EXPONENT / f->c2);
        result.code = gsl_integration_qags(&function, 0, end, tolerance, 0, INTERVALS_MAX,
                                           intervals, &result.value, &result.error);
        result.tail = tail_bound(f, tmax);
    } else {
        /* QAGI looks around 1, and at large c the integrand is gone long before t = 1. */
        f->unit = fmin(1, 1 / f->c2);
        result.code = gsl_integration_qagiu(&function, 0, tolerance, 0, INTERVALS_MAX, intervals,
                                            &result.value, &result.error);
    }
    return result;
}

static estimate integrate_oscillatory(integrand *f, double tmax, double tolerance,
                                      gsl_integration_workspace *intervals) {
    /* The weight is sin, -cos, -sin, cos as n + m is 0, 1, 2, 3 modulo 4. */
    const int phase = (f->n + f->m) % 4;
    gsl_function function = {oscillatory, f};
    gsl_integration_workspace *cycles = gsl_integration_workspace_alloc(CYCLES_MAX);
    gsl_integration_qawo_table *weight = gsl_integration_qawo_table_alloc(
        1 + f->alpha + f->c2 / 2, tmax > 0 ? tmax : 1,
        phase % 2 == 0 ? GSL_INTEG_SINE : GSL_INTEG_COSINE, MOMENT_LEVELS);
    estimate result = {.value = NAN, .error = NAN, .code = GSL_ENOMEM};
    if (cycles && weight && tmax > 0) {
        result.code = gsl_integration_qawo(&function, 0, tolerance, 0, INTERVALS_MAX, intervals,
                                           weight, &result.value, &result.error);
        result.tail = NAN; /* it falls only as 1/tmax */
    } else if (cycles && weight) {
        result.code = gsl_integration_qawf(&function, 0, tolerance, CYCLES_MAX, intervals, cycles,
                                           weight, &result.value, &result.error);
    }
    result.value *= phase == 1 || phase == 2 ? -1 : 1;
    gsl_integration_qawo_table_free(weight);
    gsl_integration_workspace_free(cycles);
    return result;
}

static bessel_settings settings_of(const lgf_problem *problem) {
    return problem->settings ? *(const bessel_settings *)problem->settings : (bessel_settings){0};
}

/* GSL's own handler aborts, even on underflow. */
static void silence_gsl(void) {
    gsl_set_error_handler_off();
}

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_gsl);
    const bessel_settings settings = settings_of(problem);
    if (!(settings.tmax >= 0) || isinf(settings.tmax)) {
        return LGF_FAIL(LGF_INVALID, "tmax is %g; it must be positive and finite", settings.tmax);
    }
    integrand f = {problem->c * problem->c, lgf_alpha(problem), 1,
                   (int)index[0],           (int)index[1],      settings.gsl_bessel};
    gsl_integration_workspace *intervals = gsl_integration_workspace_alloc(INTERVALS_MAX);
    estimate result = {.value = NAN, .error = NAN, .code = GSL_ENOMEM};
    if (intervals) {
        result = (settings.oscillatory ? integrate_oscillatory : integrate_modified)(
            &f, settings.tmax, problem->options.tolerance, intervals);
    }
    gsl_integration_workspace_free(intervals);
    *value = result.value;
    *error = result.error + result.tail + DBL_EPSILON * fabs(result.value);
    if (result.code == GSL_ENOMEM) {
        return LGF_FAIL(LGF_NO_MEMORY, "GSL could not allocate its work space");
    }
    if (result.code != GSL_SUCCESS || !isfinite(result.value)) {
        return LGF_FAIL(
            LGF_INACCURATE,
            "the tolerance %g was missed: GSL's quadrature failed (%s) and reached %.2g",
            problem->options.tolerance,
            result.code == GSL_SUCCESS ? "no finite value" : gsl_strerror(result.code),
            result.error);
    }
    return LGF_OK;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    const lgf_range n = ranges[0];
    const lgf_range m = ranges[1];
    const bessel_settings settings = settings_of(problem);
    const double reach =
        fmin(1 / (problem->c * problem->c), settings.tmax > 0 ? settings.tmax : 1e60);
    double seconds = BESSEL_POINT_SECONDS + BESSEL_EFOLD_SECONDS * log1p(reach);
    if (settings.oscillatory) {
        /* J_n comes from a recurrence over n. */
        seconds = BESSEL_OSCILLATORY_SECONDS +
                  BESSEL_ORDER_SECONDS * (double)(n.first + n.last + m.first + m.last) / 2;
    } else if (settings.gsl_bessel) {
        /* GSL's continued fraction lengthens with x, up to its limit. */
        seconds += BESSEL_GSL_SECONDS * fmin(sqrt(reach), 2000);
    }
    return (lgf_cost){seconds * lgf_entries(2, ranges), 0};
}

/* Nothing bounds what lies beyond tmax. */
static void setup(lgf_problem *problem) {
    problem->promises_tolerance &= !(settings_of(problem).tmax > 0);
}

const lgf_method_def bessel_method = {.title = "the Bessel integral",
                                      .meets = LGF_PLANE,
                                      .setup = setup,
                                      .cost = cost,
                                      .point = point};
