/* From balls to doubles, and the proof that every point of a ball rounds to the same double. */
#include "reference/ball/ball_window.h"

#include <float.h>

enum {
    QUICK_EXPONENT_MAX = 850, /* within this, 128 bits of a middle are all normal doubles */
    ZERO_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG - 2, /* a number under 2^this rounds to 0 */
    LOW_BITS = 64 - DBL_MANT_DIG
};

/* Takes the nearest double out of the middle of a ball, exactly. */
static double split_off(arb_t ball) {
    const double part = arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    arb_t exact;
    arb_init(exact);
    arb_set_d(exact, part);
    arb_sub(ball, ball, exact, ARF_PREC_EXACT);
    arb_clear(exact);
    return part;
}

reference_value ball_round(const arb_t ball) {
    reference_value result;
    arb_t rest;
    arf_t bound;
    arb_init(rest);
    arf_init(bound);
    arb_set(rest, ball);
    result.value = split_off(rest);
    result.low = split_off(rest);
    arb_get_abs_ubound_arf(bound, rest, MAG_BITS);
    result.radius = arb_is_finite(ball) ? arf_get_d(bound, ARF_RND_UP) : INFINITY;
    arb_clear(rest);
    arf_clear(bound);
    return result;
}

static double sum_above(double a, double b) {
    return a == 0 ? b : nextafter(a + b, INFINITY);
}

double ball_to_doubles(double *doubles, arb_srcptr value, int parts) {
    double error = 0;
    for (int part = 0; part < parts; part++) {
        const reference_value rounded = ball_round(value + part);
        doubles[part] = rounded.value;
        error = sum_above(error, sum_above(fabs(rounded.low), rounded.radius));
    }
    return error;
}

/* Splits the first 128 bits of the middle into value and low with double arithmetic, which is ten
 * times quicker than ball_round. Both `head` and the sum that splits value from low are exact, and
 * `rest` is off by under 2^-104 of the value. Returns false for an extreme exponent. */
static bool split_quickly(const arb_t ball, reference_value *result) {
    const arf_struct *middle = arb_midref(ball);
    if (FLINT_BITS != 64 || arf_is_special(middle) || COEFF_IS_MPZ(ARF_EXP(middle)) ||
        FLINT_ABS(ARF_EXP(middle)) > QUICK_EXPONENT_MAX) {
        return false;
    }
    const slong size = ARF_SIZE(middle);
    const mp_limb_t *limbs = size <= ARF_NOPTR_LIMBS ? ARF_NOPTR_D(middle) : ARF_PTR_D(middle);
    const uint64_t top = limbs[size - 1];
    const uint64_t spill = top % (1U << LOW_BITS);
    const double unit = ldexp(ARF_SGNBIT(middle) ? -1 : 1, (int)ARF_EXP(middle) - 64);
    const double head = unit * (double)(top - spill);
    const double rest = unit * ((double)spill + (size > 1 ? 0x1p-64 * (double)limbs[size - 2] : 0));
    const double value = head + rest;
    const double low = rest - (value - head);
    const double radius = (mag_get_d(arb_radref(ball)) + 0x1p-103 * fabs(value)) * (1 + 0x1p-50);
    *result = (reference_value){value, low, radius};
    return true;
}

reference_value ball_round_quickly(const arb_t ball) {
    reference_value result;
    return split_quickly(ball, &result) ? result : ball_round(ball);
}

/* Twice the radius covers the rounding of low +- radius. */
static bool rounds_to_its_value(reference_value ball) {
    return ball.value + (ball.low + 2 * ball.radius) == ball.value &&
           ball.value + (ball.low - 2 * ball.radius) == ball.value &&
           ball.radius < ldexp(fabs(ball.value), -DOUBLE_BITS);
}

bool ball_round_proved(const arb_t ball, reference_value *result) {
    if (split_quickly(ball, result) && rounds_to_its_value(*result)) {
        return true;
    }
    const bool underflows = mag_cmp_2exp_si(arb_radref(ball), ZERO_EXPONENT) < 0;
    if (underflows && arb_is_finite(ball) &&
        arf_cmpabs_2exp_si(arb_midref(ball), ZERO_EXPONENT) < 0) {
        *result = (reference_value){0, 0, arb_is_zero(ball) ? 0 : DBL_TRUE_MIN};
        return true;
    }
    *result = ball_round(ball);
    if (!underflows && arb_rel_accuracy_bits(ball) <= DOUBLE_BITS) {
        return false;
    }
    arf_t ends[2];
    arf_init(ends[0]);
    arf_init(ends[1]);
    arb_get_interval_arf(ends[0], ends[1], ball, arb_bits(ball) + FLINT_BITS);
    const bool proved = arf_get_d(ends[0], ARF_RND_NEAR) == arf_get_d(ends[1], ARF_RND_NEAR);
    arf_clear(ends[0]);
    arf_clear(ends[1]);
    return proved;
}
