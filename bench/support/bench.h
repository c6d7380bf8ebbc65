/* What a topic of lgf-bench is made from. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "harness/timing.h"

#include <lgf.h>
#include <stdbool.h>

/* ---- Topics ---- */

/* `BENCH_TOPIC(name) { ... }` in any file of bench/ is what `lgf-bench name` runs. */
#define BENCH_TOPIC(name)                                                                          \
    static void run_##name(void);                                                                  \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        bench_add_topic(#name, run_##name);                                                        \
    }                                                                                              \
    static void run_##name(void)

void bench_add_topic(const char *name, void (*run)(void));

/* ---- The report. Each label is a printf format, and its arguments come last. ---- */

typedef struct bench_target {
    enum { BENCH_NONE, BENCH_LOWER_LIMIT, BENCH_UPPER_LIMIT } kind;
    double limit;
} bench_target;

#define BENCH_NO_TARGET ((bench_target){BENCH_NONE, 0})
#define BENCH_AT_LEAST(limit) ((bench_target){BENCH_LOWER_LIMIT, limit})
#define BENCH_AT_MOST(limit) ((bench_target){BENCH_UPPER_LIMIT, limit})

/* Starts a group of lines. `first` and `second` head the columns of times, and may be "". */
void bench_heading(const char *title, const char *first, const char *second);

/* Prints both best times, their spread, their ratio and the verdict. Returns first / second. */
double bench_ratio(timing first, timing second, bench_target target, const char *label, ...)
    __attribute__((format(printf, 4, 5)));

/* The same for a figure that is not one ratio of times. `unit` is such as "x", "%" or " MiB". */
void bench_figure(double value, const char *unit, bench_target target, const char *label, ...)
    __attribute__((format(printf, 4, 5)));

/* Says why something could not be measured. lgf-bench then exits with status 1. */
void bench_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whether `status` is LGF_OK. Otherwise bench_fail reports lgf_last_error. */
bool bench_ok(lgf_status status);

/* Prints how many targets were met. Returns whether everything could be measured. */
bool bench_conclude(void);

/* ---- Measurements in a child process. One that fails is reported, and gives NaN. ---- */

/* The most bytes that work(context) has resident at once, beyond what was there before it. It may
 * start threads, and returns whether it succeeded. */
double bench_peak_memory(bool (*work)(void *context), void *context);

/* Runs a program, whose words end in NULL. Returns how many numbers it printed, one a line. */
int bench_numbers(const char *const *words, const char *name, double *numbers, int capacity);

/* Runs bench/`script` under $PYTHON, or else the system's Python, on one thread. The script prints
 * the seconds of each of its runs, as print_timings in sampling.py does. `arguments` is a printf
 * format whose result is split at spaces. */
timing bench_python(const char *script, const char *arguments, ...)
    __attribute__((format(printf, 2, 3)));

/* Algorithm 1 in NumPy on [0, size)^2: the baseline of the speed targets. */
static inline timing bench_numpy_baseline(double c, double alpha, int size, double tolerance) {
    return bench_python("numpy_baseline.py", "%.17g %.17g %d %.17g", c, alpha, size, tolerance);
}

#endif
