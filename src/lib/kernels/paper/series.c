/* The N-term series G_N of Hou and Colonius. With s = n + m and 2a = c^2 + 2 + 2 alpha, its term k
 * is 0 unless k = s + 2j, and then it is
 *
 *   t_j = k! alpha^n (2a)^-(k+1) sum_l alpha^(2l) / (l! (n+l)! (j-l)! (m+j-l)!).
 *
 * The inner sum is a Jacobi polynomial, so each term costs O(1). Its three-term recurrence cancels
 * at small alpha; written for the polynomial's differences, as here, it adds only positive numbers.
 * Long doubles keep a million roundings under the default tolerance. */
#include "lib/kernels/method.h"

#include <float.h>
#include <math.h>

/* The fraction of the tolerance for the terms left out; the rest is for rounding. */
#define TRUNCATION_FRACTION 0.5
/* Terms beyond a bound of exp(this) change no double. */
#define LOG_NEGLIGIBLE (-750.0)
/* The relative error that one step of either loop adds: at most 32 roundings. */
#define STEP_ERROR (16 * LDBL_EPSILON)

/* The first term can be far below the range of any float, so terms are kept as x 2^exponent. */
enum { RESCALE_BITS = 400 };
#define RESCALE 0x1p400L

typedef struct scaled_sum {
    long double sum;
    long double moment; /* the sum of j t_j, which weighs the roundings */
    int64_t exponent;
} scaled_sum;

/* The axes in order of their coefficients, which are divided by 2a. */
typedef struct axes {
    long double weak;
    long double strong;
    long double ratio2;     /* b = (weak / strong)^2 */
    long double complement; /* 1 - b */
    int64_t n;              /* along the weak axis */
    int64_t m;
} axes;

/* N, from the bound (lambda / (lambda + c^2))^N / c^2. */
static double term_count(const lgf_problem *problem) {
    const int64_t forced = problem->options.forced_size;
    const double log_bound =
        forced > 0 ? LOG_NEGLIGIBLE : log(problem->options.tolerance) + log(TRUNCATION_FRACTION);
    const double rate = log1p(problem->c * problem->c / (2 + 2 * lgf_alpha(problem)));
    const double needed = fmax(1, ceil((-log_bound - 2 * log(problem->c)) / rate));
    return forced > 0 ? fmin((double)forced, needed) : needed;
}

/* 2a t_0 = C(s,n) weak^n strong^m. */
static scaled_sum first_term(const axes *axes) {
    scaled_sum term = {1, 0, 0};
    for (int64_t k = 1; k <= axes->n + axes->m; k++) {
        term.sum *= k <= axes->m ? axes->strong : axes->weak * k / (k - axes->m);
        if (term.sum < 1 / RESCALE) {
            term.sum *= RESCALE;
            term.exponent -= RESCALE_BITS;
        } else if (term.sum > RESCALE) {
            term.sum /= RESCALE;
            term.exponent += RESCALE_BITS;
        }
    }
    return term;
}

/* The sum of t_j for j < degrees, by a recurrence for t_j and a companion e_j, with e_0 = 0:
 *
 * d = [b k (k-1) t_(j-1) + (1-b) k (j-1) (j+m-1) e_(j-1)] / ((j+s) (j+n)),
 * h = strong^2 (k-1) / (j (j+m)),   t_j = h k [(1-b) t_(j-1) + d],   e_j = h d. */
static scaled_sum sum_terms(const axes *axes, int64_t degrees) {
    const long double z = axes->strong * axes->strong;
    const double n = (double)axes->n;
    const double m = (double)axes->m;
    scaled_sum total = first_term(axes);
    long double term = total.sum;
    long double excess = 0;
    long double lost = 0; /* Kahan's compensation */
    for (int64_t degree = 1; degree < degrees; degree++) {
        const double j = (double)degree;
        const double k = n + m + 2 * j;
        const long double h = z * (k - 1) / ((long double)j * (j + m));
        const long double d =
            (axes->ratio2 * (k - 1) * term + axes->complement * (j - 1) * (j + m - 1) * excess) *
            (k / ((long double)(j + n + m) * (j + n)));
        term = h * k * (axes->complement * term + d);
        excess = h * d;
        const long double addend = term - lost;
        const long double sum = total.sum + addend;
        lost = (sum - total.sum) - addend;
        total.sum = sum;
        total.moment += j * term;
        if (term > RESCALE) {
            term /= RESCALE;
            excess /= RESCALE;
            lost /= RESCALE;
            total = (scaled_sum){total.sum / RESCALE, total.moment / RESCALE,
                                 total.exponent + RESCALE_BITS};
        }
    }
    return total;
}

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    const int64_t n = index[0];
    const int64_t m = index[1];
    const double terms = term_count(problem);
    const double s = (double)(n + m);
    const lgf_status status =
        lgf_series_bound(problem->c, lgf_alpha(problem), (int64_t)fmax(terms, s), error);
    *value = 0;
    *error += DBL_TRUE_MIN;
    if (status != LGF_OK || terms <= s) {
        return status;
    }
    const long double two_a = (long double)problem->c * problem->c + 2 + 2 * lgf_alpha(problem);
    const long double weak = fmin(lgf_alpha(problem), 1);
    const long double strong = fmax(lgf_alpha(problem), 1);
    const axes axes = {.weak = weak / two_a,
                       .strong = strong / two_a,
                       .ratio2 = weak * weak / (strong * strong),
                       .complement = (strong - weak) * (strong + weak) / (strong * strong),
                       .n = lgf_alpha(problem) <= 1 ? n : m,
                       .m = lgf_alpha(problem) <= 1 ? m : n};
    const scaled_sum total = sum_terms(&axes, (int64_t)ceil((terms - s) / 2));
    const int exponent = (int)fmax((double)total.exponent, -1e6);
    const long double rounding = STEP_ERROR * ((s + 1) * total.sum + total.moment);
    *value = (double)ldexpl(total.sum / two_a, exponent);
    *error += (double)ldexpl(rounding / two_a, exponent) + DBL_EPSILON / 2 * *value;
    return LGF_OK;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    const double terms = term_count(problem);
    const double rows = (double)lgf_length(ranges[0]);
    const double columns = (double)lgf_length(ranges[1]);
    /* Only the entries with s < N have any term that is not 0. */
    const double reach = fmax(0, terms - (double)(ranges[0].first + ranges[1].first));
    const double summed = fmin(fmin(rows, reach) * fmin(columns, reach), reach * (reach + 1) / 2);
    return (lgf_cost){SERIES_POINT_SECONDS * rows * columns + SERIES_TERM_SECONDS * terms * summed,
                      0};
}

const lgf_method_def lgf_series_method = {
    .title = "the series", .meets = LGF_PLANE | LGF_FORCED_SIZE, .cost = cost, .point = point};
