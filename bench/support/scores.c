#include "support/bench.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum { LABEL_WIDTH = 40, TIME_WIDTH = 17, TEXT_SIZE = 256 };

static struct {
    int met;
    int missed;
    int failures;
} tally;

void bench_heading(const char *title, const char *first, const char *second) {
    printf("\n%s\n", title);
    if (*first || *second) {
        printf("  %*s%*s%*s\n", LABEL_WIDTH, "", TIME_WIDTH, first, TIME_WIDTH, second);
    }
}

static void print_time(timing time) {
    const int unit = time.best < 1e-3 ? 0 : time.best < 1 ? 1 : 2;
    static const char *const names[] = {"us", "ms", "s"};
    static const double seconds[] = {1e-6, 1e-3, 1};
    printf("%8.4g %-2s %4.0f%%", time.best / seconds[unit], names[unit], 100 * time.spread);
}

static void print_verdict(double value, const char *unit, bench_target target) {
    printf("%10.*f%s", value < 10 ? 2 : value < 1000 ? 1 : 0, value, unit);
    if (target.kind != BENCH_NONE) {
        const bool lower = target.kind == BENCH_LOWER_LIMIT;
        const bool met = lower ? value >= target.limit : value <= target.limit;
        printf("  target %s %.4g%s: %s", lower ? ">=" : "<=", target.limit, unit,
               met            ? "met"
               : isnan(value) ? "NOT MEASURED"
                              : "MISSED");
        *(met ? &tally.met : &tally.missed) += 1;
    }
    putchar('\n');
}

double bench_ratio(timing first, timing second, bench_target target, const char *label, ...) {
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, label);
    vsnprintf(text, sizeof text, label, arguments);
    va_end(arguments);
    printf("  %-*s", LABEL_WIDTH, text);
    print_time(first);
    print_time(second);
    print_verdict(first.best / second.best, "x", target);
    return first.best / second.best;
}

void bench_figure(double value, const char *unit, bench_target target, const char *label, ...) {
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, label);
    vsnprintf(text, sizeof text, label, arguments);
    va_end(arguments);
    printf("  %-*s", LABEL_WIDTH + 2 * TIME_WIDTH, text);
    print_verdict(value, unit, target);
}

void bench_fail(const char *format, ...) {
    char text[4 * TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "lgf-bench: %s\n", text);
    tally.failures++;
}

bool bench_ok(lgf_status status) {
    if (status != LGF_OK) {
        bench_fail("%s", lgf_last_error());
    }
    return status == LGF_OK;
}

bool bench_conclude(void) {
    printf("\n%d of %d targets met\n", tally.met, tally.met + tally.missed);
    return tally.failures == 0;
}
