#include "reference/decimal.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "reference/ball/ball_window.h"
#include "reference/quickest.h"

#include <float.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXPONENT_LENGTH_MAX = 9,
    ROUNDING_BITS = 10, /* so that the last digit is nearly always the nearest */
    ERROR_DIGITS = 3,
    PARAMETER_EXTRA_BITS = 16384 /* a value far under the one at the origin needs that many more */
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
        arb_set_str(exact, text, bits + PARAMETER_EXTRA_BITS + 4 * (slong)strlen(text)) != 0) {
        return LGF_FAIL(LGF_INVALID, "%s is '%.40s'; it must be a decimal number such as 0.25",
                        name, text ? text : "");
    }
    *nearest = arf_get_d(arb_midref(exact), ARF_RND_NEAR);
    if (!arb_is_zero(exact) && !isnormal(*nearest)) {
        return LGF_FAIL(LGF_INVALID, "%s is %.40s, which is far past its limits", name, text);
    }
    return LGF_OK;
}

/* For a text that `parse` has accepted, so that its exponent is modest unless it is 0. */
static void read_fraction(fmpq_t exact, const char *text) {
    enum { BASE = 10 };
    slong exponent = 0;
    bool after_point = false;
    fmpq_zero(exact);
    for (; *text && *text != 'e' && *text != 'E'; text++) {
        after_point |= *text == '.';
        if (*text >= '0' && *text <= '9') {
            fmpz_mul_ui(fmpq_numref(exact), fmpq_numref(exact), BASE);
            fmpz_add_ui(fmpq_numref(exact), fmpq_numref(exact), (ulong)(*text - '0'));
            exponent -= after_point;
        }
    }
    exponent += *text ? strtol(text + 1, NULL, BASE) : 0;
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_set_si(scale, BASE, 1);
    fmpq_pow_si(scale, scale, fmpq_is_zero(exact) ? 0 : exponent);
    fmpq_mul(exact, exact, scale);
    fmpq_clear(scale);
}

static void aim(ball_goal *goal, int digits) {
    goal->bits = (slong)ceil(digits * M_LN10 / M_LN2) + ROUNDING_BITS;
    goal->log_absolute = -INFINITY;
}

/* A request that has been checked. */
typedef struct decimal_job {
    const decimal_request *request;
    const ball_route *route;
    ball_task task;
    char **texts; /* of the entries in hand */
    atomic_bool out_of_memory;
} decimal_job;

/* The nearest double, unless that is 1 and the number is not: a route for a coupling of 1 must
 * refuse it. */
static lgf_status parse_coupling(const char *name, const char *text, slong bits, arb_t exact,
                                 double *nearest) {
    const lgf_status status = parse(name, text, bits, exact, nearest);
    if (status == LGF_OK && *nearest == 1 && !arb_is_one(exact)) {
        *nearest += DBL_EPSILON;
    }
    return status;
}

/* The caller clears job->task whatever the status. */
static lgf_status read_job(decimal_job *job, const lgf_method_def *method,
                           const decimal_request *request, const ball_entries *entries) {
    *job = (decimal_job){request, .route = method->settings};
    ball_task *task = &job->task;
    ball_task_init(task, &(ball_goal){0});
    if (request->digits < 1 || request->digits > DECIMAL_DIGITS_MAX) {
        return LGF_FAIL(LGF_INVALID, "digits is %d; it must be within [1, %d]", request->digits,
                        DECIMAL_DIGITS_MAX);
    }
    aim(&task->goal, request->digits);
    const slong bits = task->goal.bits;
    const char *alpha3 = request->alpha3 ? request->alpha3 : "1";
    lgf_lattice lattice = lgf_lattice_3d(0, 0, 0, request->period);
    lattice.axes = request->alpha3 ? 3 : 2;
    if (parse("c", request->c, bits, task->c, &lattice.c) != LGF_OK ||
        parse_coupling("alpha", request->alpha, bits, task->alpha, &lattice.alpha) != LGF_OK ||
        parse_coupling("alpha3", alpha3, bits, task->alpha3, &lattice.alpha3) != LGF_OK ||
        ball_entries_check(entries, lattice.axes) != LGF_OK) {
        return LGF_INVALID;
    }
    const lgf_status status = ball_read_goal(&job->route, lattice, &request->options,
                                             (int64_t[LGF_AXES_MAX]){0}, &task->goal);
    aim(&task->goal, request->digits);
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

static void take_text(void *target, size_t place, arb_srcptr ball) {
    decimal_job *job = target;
    char **texts = job->texts + 2 * place;
    free(texts[0]);
    free(texts[1]);
    texts[0] = write_middle(ball, job->request->digits);
    texts[1] = texts[0] ? write_error(ball, texts[0], job->task.goal.bits + 512) : NULL;
    if (!texts[1]) {
        job->out_of_memory = true;
    }
}

static bool take_from_window(const ball_window *window, int64_t n, int64_t m, const arb_t ball) {
    take_text(window->target, (size_t)ball_window_place(window, n, m), ball);
    return arb_rel_accuracy_bits(ball) >= window->goal.bits;
}

/* A route that fills windows takes each point of a list as a window of its own. */
static size_t window_count(const ball_entries *entries) {
    return entries->points ? entries->count : 1;
}

static void window_init(ball_window *window, decimal_job *job, const ball_entries *entries,
                        size_t which) {
    lgf_range ranges[] = {entries->ranges[0], entries->ranges[1]};
    for (size_t axis = 0; entries->points && axis < 2; axis++) {
        ranges[axis].first = ranges[axis].last = entries->points[LGF_AXES_MAX * which + axis];
    }
    ball_window_init(window, &job->task.goal.problem, ranges);
    aim(&window->goal, job->request->digits);
    read_fraction(window->c, job->request->c);
    read_fraction(window->alpha, job->request->alpha);
    window->take = take_from_window;
    window->target = job;
}

static lgf_cost job_cost(decimal_job *job, const ball_entries *entries) {
    enum { SAMPLES_MAX = 17 };
    lgf_cost total = {0, 0};
    if (job->route->fill) {
        const size_t count = window_count(entries);
        const size_t samples = FLINT_MIN(count, SAMPLES_MAX);
        for (size_t i = 0; i < samples; i++) {
            ball_window window;
            window_init(&window, job, entries, i == 0 ? 0 : i * (count - 1) / (samples - 1));
            const lgf_cost cost = job->route->fill_cost(&window);
            total.seconds += cost.seconds * (double)count / (double)samples;
            total.bytes = fmax(total.bytes, cost.bytes);
            ball_window_clear(&window);
        }
    } else {
        total = quickest_cost(job->route, &job->task, entries);
    }
    total.seconds +=
        ball_entries_count(entries) * DECIMAL_ENTRY_SECONDS * ball_slowdown(&job->task.goal);
    return total;
}

static lgf_status run_job(decimal_job *job, const ball_entries *entries, char **texts) {
    job->texts = texts;
    if (!job->route->fill) {
        return quickest_prove(job->route, &job->task, entries, (ball_sink){take_text, job});
    }
    lgf_status status = LGF_OK;
    for (size_t i = 0; i < window_count(entries) && status == LGF_OK; i++) {
        ball_window window;
        window_init(&window, job, entries, i);
        job->texts = texts + 2 * i;
        status = job->route->fill(&window);
        ball_window_clear(&window);
    }
    return status;
}

lgf_status decimal_fill(const lgf_method_def *method, const decimal_request *request,
                        const ball_entries *entries, char **texts) {
    decimal_job job;
    lgf_status status = read_job(&job, method, request, entries);
    if (status == LGF_OK) {
        status = lgf_method_afford(job.route->method, job_cost(&job, entries));
    }
    if (status == LGF_OK) {
        status = run_job(&job, entries, texts);
    }
    ball_task_clear(&job.task);
    if (job.out_of_memory) {
        return LGF_FAIL(LGF_NO_MEMORY, "there is no memory for the digits");
    }
    /* LGF_INACCURATE would say that the digits may be written. */
    return status == LGF_INACCURATE
               ? LGF_FAIL(LGF_UNSUPPORTED,
                          "a value is too near 0 to have certified digits; leave out --digits to "
                          "get a bound on it")
               : status;
}

lgf_cost decimal_cost(const lgf_method_def *method, const decimal_request *request,
                      const ball_entries *entries) {
    decimal_job job;
    const bool valid = read_job(&job, method, request, entries) == LGF_OK;
    const lgf_cost cost = valid ? job_cost(&job, entries) : (lgf_cost){0, 0};
    ball_task_clear(&job.task);
    return cost;
}
