#include "experiments/parts/double_series.h"

#include "reference/ball/ball.h"

#include <float.h>

enum { BITS = 64 };

/* The term of x^l y^k is (s+2j)! / (4^j l! (n+l)! k! (m+k)!) times what is common to all, where
 * j = l + k. This takes it one step along the index `own`, whose lower parameter is `order`. */
static void advance(arf_t term, const arf_t quarter_argument, ulong top, ulong own, ulong order) {
    arf_mul(term, term, quarter_argument, BITS, ARF_RND_NEAR);
    arf_mul_ui(term, term, (top + 1) * (top + 2), BITS, ARF_RND_NEAR);
    arf_div_ui(term, term, (own + 1) * (order + own + 1), BITS, ARF_RND_NEAR);
}

/* Adds a positive term, and says whether it counted. Terms rise to one peak and then fall. */
static bool add(arf_t sum, const arf_t term) {
    arf_add(sum, sum, term, BITS, ARF_RND_NEAR);
    return arf_abs_bound_lt_2exp_si(term) + DBL_MANT_DIG >= arf_abs_bound_lt_2exp_si(sum);
}

double double_series(double c, double alpha, uint32_t n, uint32_t m) {
    const double twice_a = 2 + 2 * alpha + c * c;
    const ulong s = (ulong)n + m;
    enum { X, Y, FIRST, TERM, ROW, SUM, NUMBERS };
    arf_t number[NUMBERS];
    for (int i = 0; i < NUMBERS; i++) {
        arf_init(number[i]);
    }
    arf_set_d(number[X], pow(alpha / twice_a, 2));
    arf_set_d(number[Y], pow(twice_a, -2));
    arf_set_d(number[FIRST], tgamma((double)s + 1) / (tgamma(n + 1.0) * tgamma(m + 1.0)) *
                                 pow(alpha, n) / pow(twice_a, (double)s + 1));
    ulong l = 0;
    do {
        arf_zero(number[ROW]);
        arf_set(number[TERM], number[FIRST]);
        for (ulong k = 0; add(number[ROW], number[TERM]); k++) {
            advance(number[TERM], number[Y], s + 2 * (l + k), k, m);
        }
        advance(number[FIRST], number[X], s + 2 * l, l, n);
        l++;
    } while (add(number[SUM], number[ROW]));
    const double value = arf_get_d(number[SUM], ARF_RND_NEAR);
    for (int i = 0; i < NUMBERS; i++) {
        arf_clear(number[i]);
    }
    return value;
}
