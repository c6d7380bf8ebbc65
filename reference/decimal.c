#include "reference/decimal.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXPONENT_LENGTH_MAX = 9,
    ROUNDING_BITS = 10, /* so that the last digit is nearly always the nearest */
    ERROR_DIGITS = 3
};

static size_t skip_digits(const char **text) {
    size_t count = strspn(*text, "0123456789");
    *text += count;
    return count;
}

/* Arb's parser also takes intervals, "inf" and exponents of any length. */
static bool is_decimal(const char *text) {
    text += *text == '+' || *text == '-';
    size_t digits = skip_digits(&text);
    if (*text == '.') {
        text++;
        digits += skip_digits(&text);
    }
    if (digits > 0 && (*text == 'e' || *text == 'E')) {
        text++;
        text += *text == '+' || *text == '-';
        size_t length = skip_digits(&text);
        return length > 0 && length <= EXPONENT_LENGTH_MAX && *text == '\0';
    }
    return digits > 0 && *text == '\0';
}

static lgf_status parse(const char *name, const char *text, slong bits, arb_t exact,
                        double *nearest) {
    /* With four bits for each character, 0 and 1 are exact however they are written. */
    if (!text || !is_decimal(text) ||
        arb_set_str(exact, text, bits + BALL_EXTRA_BITS_MAX + 4 * (slong)strlen(text)) != 0) {
        return LGF_FAIL(LGF_INVALID, "%s is '%.40s'; it must be a decimal number such as 0.25",
                        name, text ? text : "");
    }
    *nearest = arf_get_d(arb_midref(exact), ARF_RND_NEAR);
    if (!arb_is_zero(exact) && !isnormal(*nearest)) {
        return LGF_FAIL(LGF_INVALID, "%s is %.40s, which is far past its limits", name, text);
    }
    return LGF_OK;
}

void decimal_aim(ball_goal *goal, int digits) {
    goal->bits = (slong)ceil(digits * M_LN10 / M_LN2) + ROUNDING_BITS;
    goal->log_floor = -INFINITY;
}

lgf_status decimal_read(const ball_route **route, const decimal_request *request, ball_task *task) {
    ball_task_init(task, &(ball_goal){0});
    if (request->digits < 1 || request->digits > DECIMAL_DIGITS_MAX) {
        return LGF_FAIL(LGF_INVALID, "digits is %d; it must be within [1, %d]", request->digits,
                        DECIMAL_DIGITS_MAX);
    }
    ball_goal goal;
    double c = 0;
    double alpha = 0;
    decimal_aim(&goal, request->digits);
    if (parse("c", request->c, goal.bits, task->c, &c) != LGF_OK ||
        parse("alpha", request->alpha, goal.bits, task->alpha, &alpha) != LGF_OK) {
        return LGF_INVALID;
    }
    if (alpha == 1 && !arb_is_one(task->alpha)) {
        alpha += DBL_EPSILON; /* so that a route for alpha = 1 refuses it */
    }
    const int64_t index[LGF_AXES_MAX] = {request->n, request->m};
    const lgf_options options = {sizeof options, .difference = request->difference,
                                 .order = request->order};
    const lgf_status status =
        ball_read_goal(route, lgf_lattice_2d(c, alpha), &options, index, &task->goal);
    decimal_aim(&task->goal, request->digits);
    return status;
}

/* The middle of a ball, in memory that `free` releases; or NULL. */
static char *write_middle(const arb_t ball, int digits) {
    arb_t middle;
    arb_init(middle);
    arb_get_mid_arb(middle, ball);
    char *text = arb_get_str(middle, digits, ARB_STR_MORE | ARB_STR_NO_RADIUS);
    const size_t size = strlen(text) + 1;
    char *copy = lgf_allocate(size, 1);
    if (copy) {
        memcpy(copy, text, size);
    }
    flint_free(text);
    arb_clear(middle);
    return copy;
}

static char *write_error(const arb_t ball, const char *written, slong precision) {
    arb_t gap;
    arb_init(gap);
    arb_set_str(gap, written, precision);
    arb_sub(gap, gap, ball, precision);
    arb_get_abs_ubound_arf(arb_midref(gap), gap, MAG_BITS);
    /* 1/64 more covers the rounding to ERROR_DIGITS. */
    arf_mul_ui(arb_midref(gap), arb_midref(gap), 65, MAG_BITS, ARF_RND_UP);
    arb_mul_2exp_si(gap, gap, -6);
    char *text = write_middle(gap, ERROR_DIGITS);
    arb_clear(gap);
    return text;
}

lgf_status decimal_write(const arb_t ball, const ball_goal *goal, int digits, char **value,
                         char **error) {
    *value = write_middle(ball, digits);
    *error = *value ? write_error(ball, *value, goal->bits + BALL_EXTRA_BITS_MAX) : NULL;
    if (!*error) {
        free(*value);
        *value = NULL;
    }
    return *error ? LGF_OK : LGF_NO_MEMORY;
}

lgf_status decimal_refine(const ball_route *route, const ball_task *task, int digits, char **value,
                          char **error) {
    arb_t ball;
    arb_init(ball);
    *value = *error = NULL;
    lgf_status status = ball_refine(ball, route, task);
    if (status == LGF_OK) {
        status = decimal_write(ball, &task->goal, digits, value, error);
    }
    arb_clear(ball);
    if (status == LGF_INACCURATE && (lgf_demands(&task->goal.problem) & LGF_HIGH_ORDER)) {
        return LGF_FAIL(LGF_UNSUPPORTED,
                        "at an order above 2, a value this far below the kernel at the origin has "
                        "no certified digits; leave out --digits to get a bound on it");
    }
    /* LGF_INACCURATE would say that something was written. */
    return status == LGF_INACCURATE ? LGF_UNSUPPORTED : status;
}

lgf_status decimal_evaluate(const lgf_method_def *method, const decimal_request *request,
                            char **value, char **error) {
    const ball_route *route = method->settings;
    ball_task task;
    *value = *error = NULL;
    lgf_status status = decimal_read(&route, request, &task);
    if (status == LGF_OK) {
        status = decimal_refine(route, &task, request->digits, value, error);
    }
    ball_task_clear(&task);
    return status;
}

lgf_cost decimal_cost(const lgf_method_def *method, const decimal_request *request) {
    const ball_route *route = method->settings;
    ball_task task;
    lgf_cost cost = {0, 0};
    if (decimal_read(&route, request, &task) == LGF_OK) {
        cost.seconds = ball_seconds(route, &task.goal);
    }
    ball_task_clear(&task);
    return cost;
}
