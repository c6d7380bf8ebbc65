#include "reference/heat_sum/sum_fixed.h"

enum {
    LOW_BITS = 63,
    POINT = 2 * LOW_BITS,

    /* A column's rounding error is under 2 to this power, in units of 2^-POINT. Each part of its
     * four numbers is off by a unit, and each part of its three products by four. Factors of at
     * most 1/2 do not magnify these. */
    ROUNDING_BITS = 5
};

__extension__ typedef __int128 wide_integer;

/* Within two units of x y. */
static inline wide_integer product(fixed_number x, fixed_number y) {
    return (wide_integer)x.high * y.high +
           (((wide_integer)x.high * y.low + (wide_integer)x.low * y.high) >> LOW_BITS);
}

static inline fixed_number split(wide_integer x) {
    return (fixed_number){(int64_t)(x >> LOW_BITS), (int64_t)(x & INT64_MAX)};
}

/* Within a unit of the middle of the ball, times 2^scale. */
static fixed_number from_ball(const arb_t ball, slong scale) {
    fmpz_t whole;
    fmpz_t high;
    fmpz_init(whole);
    fmpz_init(high);
    arf_get_fmpz_fixed_si(whole, arb_midref(ball), -POINT - scale);
    fmpz_fdiv_q_2exp(high, whole, LOW_BITS);
    fmpz_fdiv_r_2exp(whole, whole, LOW_BITS);
    const fixed_number number = {fmpz_get_si(high), fmpz_get_si(whole)};
    fmpz_clear(whole);
    fmpz_clear(high);
    return number;
}

/* Bounds on the modulus and on the radius of `rows` values that lie `stride` balls apart. */
static void bound_column(mag_t size, mag_t radius, arb_srcptr balls, slong rows, slong stride,
                         int parts) {
    mag_t x;
    mag_t y;
    mag_init(x);
    mag_init(y);
    mag_zero(size);
    mag_zero(radius);
    for (slong row = 0; row < rows; row++, balls += stride) {
        arb_get_mag(x, balls);
        mag_set(y, arb_radref(balls));
        if (parts == 2) {
            acb_get_mag(x, (acb_srcptr)balls);
            mag_add(y, y, arb_radref(balls + 1));
        }
        mag_max(size, size, x);
        mag_max(radius, radius, y);
    }
    mag_clear(x);
    mag_clear(y);
}

/* The power of two that brings a size under 1/2. */
static slong scale_for(const mag_t size) {
    const double bits = mag_is_special(size) ? 0 : fmpz_get_d(MAG_EXPREF(size));
    return -1 - (slong)fmax(-1e15, fmin(bits, 1e15));
}

/* Sets scales[axis * columns + column], the exponent and the error. */
static void choose_scales(sum_fixed *fixed, slong *scales, const sum_factors *factors) {
    const sum_rule *rule = factors->rule;
    const slong width = fixed->columns * fixed->parts;
    mag_ptr sizes = _mag_vec_init(LGF_AXES_MAX);
    mag_ptr radii = _mag_vec_init(LGF_AXES_MAX);
    mag_t total; /* of the weights, with the factors' scales in them */
    mag_t weight;
    mag_t size; /* bounds on the product so far, and on its distance from that of the middles */
    mag_t error;
    mag_init(total);
    mag_init(weight);
    mag_init(size);
    mag_init(error);
    for (slong column = 0; column < fixed->columns; column++) {
        bound_column(size, error, rule->weights + column * fixed->parts, 1, 0, fixed->parts);
        mag_set(weight, size);
        for (int axis = 0; axis < rule->kernel->axes; axis++) {
            const int twin = rule->kernel->twin[axis];
            if (twin == axis) {
                bound_column(sizes + axis, radii + axis,
                             factors[axis].balls + column * fixed->parts, factors[axis].count,
                             width, fixed->parts);
            }
            scales[axis * fixed->columns + column] = scale_for(sizes + twin);
            mag_mul_2exp_si(weight, weight, -scale_for(sizes + twin));
            mag_mul(error, error, sizes + twin);
            mag_addmul(error, size, radii + twin);
            mag_mul(size, size, sizes + twin);
        }
        mag_add(total, total, weight);
        mag_add(fixed->error, fixed->error, error);
    }
    fixed->exponent = -scale_for(total);
    mag_set_ui_2exp_si(error, (ulong)fixed->columns, fixed->exponent + ROUNDING_BITS - POINT);
    mag_add(fixed->error, fixed->error, error);
    if (!mag_is_finite(total)) {
        mag_inf(fixed->error);
    }
    _mag_vec_clear(sizes, LGF_AXES_MAX);
    _mag_vec_clear(radii, LGF_AXES_MAX);
    mag_clear(total);
    mag_clear(weight);
    mag_clear(size);
    mag_clear(error);
}

static fixed_number *convert(const sum_fixed *fixed, arb_srcptr balls, slong rows,
                             const slong *scales) {
    const slong width = fixed->columns * fixed->parts;
    fixed_number *numbers = flint_malloc((size_t)(rows * width) * sizeof *numbers);
    for (slong i = 0; i < rows * width; i++) {
        numbers[i] = from_ball(balls + i, scales[i % width / fixed->parts]);
    }
    return numbers;
}

void sum_fixed_init(sum_fixed *fixed, const sum_factors *factors) {
    const sum_rule *rule = factors->rule;
    const sum_kernel *kernel = rule->kernel;
    const slong columns = sum_factors_columns(factors);
    slong *scales = flint_calloc((size_t)columns * (LGF_AXES_MAX + 1), sizeof *scales);
    slong *weight_scales = scales + LGF_AXES_MAX * columns;
    *fixed = (sum_fixed){columns, .parts = kernel->parts};
    mag_init(fixed->error);
    choose_scales(fixed, scales, factors);
    if (mag_cmp_2exp_si(fixed->error, rule->plan.exponent - 1) <= 0) {
        for (int axis = 0; axis < kernel->axes; axis++) {
            if (kernel->twin[axis] == axis) {
                fixed->factors[axis] = convert(fixed, factors[axis].balls, factors[axis].count,
                                               scales + axis * columns);
            }
            for (slong column = 0; column < columns; column++) {
                weight_scales[column] -=
                    scales[axis * columns + column] + (axis == 0 ? fixed->exponent : 0);
            }
        }
        fixed->weights = convert(fixed, rule->weights, 1, weight_scales);
    }
    flint_free(scales);
}

void sum_fixed_clear(sum_fixed *fixed) {
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        flint_free(fixed->factors[axis]);
    }
    flint_free(fixed->weights);
    mag_clear(fixed->error);
}

void sum_fixed_multiply(const sum_fixed *fixed, fixed_number *result, const fixed_number *x,
                        const fixed_number *y) {
    for (slong i = 0; fixed->parts == 1 && i < fixed->columns; i++) {
        result[i] = split(product(x[i], y[i]));
    }
    for (slong i = 0; fixed->parts == 2 && i < 2 * fixed->columns; i += 2) {
        result[i] = split(product(x[i], y[i]) - product(x[i + 1], y[i + 1]));
        result[i + 1] = split(product(x[i], y[i + 1]) + product(x[i + 1], y[i]));
    }
}

static wide_integer dot(const fixed_number *x, const fixed_number *y, slong count, slong stride) {
    wide_integer sum = 0;
    for (slong i = 0; i < count * stride; i += stride) {
        sum += product(x[i], y[i]);
    }
    return sum;
}

static void to_ball(arb_t ball, wide_integer sum, const sum_fixed *fixed) {
    const fixed_number number = split(sum);
    arf_struct *middle = arb_midref(ball);
    arf_set_si_2exp_si(middle, number.high, LOW_BITS);
    arf_add_si(middle, middle, number.low, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(middle, middle, fixed->exponent - POINT);
    mag_set(arb_radref(ball), fixed->error);
}

void sum_fixed_dot(const sum_fixed *fixed, arb_ptr result, const fixed_number *x,
                   const fixed_number *y) {
    const slong count = fixed->columns;
    if (fixed->parts == 1) {
        to_ball(result, dot(x, y, count, 1), fixed);
    } else {
        to_ball(result, dot(x, y, count, 2) - dot(x + 1, y + 1, count, 2), fixed);
        to_ball(result + 1, dot(x, y + 1, count, 2) + dot(x + 1, y, count, 2), fixed);
    }
}
