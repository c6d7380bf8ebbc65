/* Whole windows to any number of digits, from a route that fills them. */
#include "lib/base/status.h"
#include "reference/ball_window.h"
#include "reference/decimal.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct text_target {
    char **texts;
    int digits;
    atomic_bool out_of_memory;
} text_target;

/* For a text that decimal_read has accepted, so that its exponent is modest unless it is 0. */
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

/* On LGF_OK the caller clears the window. */
static lgf_status read_window(const ball_route *route, const decimal_request *request,
                              const lgf_options *options, const lgf_range *ranges,
                              ball_window *window) {
    ball_task task;
    const lgf_status status = decimal_read(&route, request, &task);
    if (status == LGF_OK) {
        ball_window_init(window, &task.goal.problem, ranges);
        decimal_aim(&window->goal, request->digits);
        window->goal.problem.options.forced_size = options->forced_size;
        window->goal.problem.options.threads = options->threads;
        read_fraction(window->c, request->c);
        read_fraction(window->alpha, request->alpha);
    }
    ball_task_clear(&task);
    return status;
}

static bool take_text(const ball_window *window, int64_t n, int64_t m, const arb_t ball) {
    text_target *target = window->target;
    char **texts = target->texts + 2 * ball_window_place(window, n, m);
    free(texts[0]);
    free(texts[1]);
    if (decimal_write(ball, &window->goal, target->digits, texts, texts + 1) != LGF_OK) {
        target->out_of_memory = true;
    }
    return arb_rel_accuracy_bits(ball) >= window->goal.bits;
}

lgf_status decimal_fill(const lgf_method_def *method, const decimal_request *request,
                        const lgf_options *options, const lgf_range *ranges, char **texts) {
    const ball_route *route = method->settings;
    text_target target = {texts, request->digits, false};
    ball_window window;
    lgf_status status = read_window(route, request, options, ranges, &window);
    if (status == LGF_OK) {
        window.take = take_text;
        window.target = &target;
        status = route->fill(&window);
        ball_window_clear(&window);
    }
    return target.out_of_memory ? LGF_FAIL(LGF_NO_MEMORY, "there is no memory for the digits")
                                : status;
}

lgf_cost decimal_fill_cost(const lgf_method_def *method, const decimal_request *request,
                           const lgf_options *options, const lgf_range *ranges) {
    const ball_route *route = method->settings;
    lgf_cost cost = {0, 0};
    ball_window window;
    if (read_window(route, request, options, ranges, &window) == LGF_OK) {
        cost = route->fill_cost(&window);
        cost.seconds +=
            lgf_entries(2, ranges) * DECIMAL_ENTRY_SECONDS * ball_slowdown(&window.goal);
        ball_window_clear(&window);
    }
    return cost;
}
