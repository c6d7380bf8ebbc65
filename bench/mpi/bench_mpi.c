/* The solver across the ranks of this machine, on an open 256^3. */
#include "support/solver_job.h"

#include <math.h>

#define TEXT(number) #number
#define TEXT_OF(macro) TEXT(macro)
#define LENGTH 256

enum { FIGURES_MAX = 16, MEBIBYTE = 1 << 20 };

/* What lgf-bench-ranks prints. */
typedef struct rank_figures {
    double memory;
    double bytes;
    double messages;
    timing solve;
} rank_figures;

static rank_figures run_on(const char *ranks, const char *solves, const char *layout) {
    const char *const words[] = {BENCH_LAUNCHER, ranks,  BENCH_RANKS, TEXT_OF(LENGTH),
                                 solves,         layout, NULL};
    double numbers[FIGURES_MAX];
    const int count = bench_numbers(words, "lgf-bench-ranks", numbers, FIGURES_MAX);
    if (count < 4) {
        return (rank_figures){NAN, NAN, NAN, {NAN, NAN, NAN, 0}};
    }
    return (rank_figures){numbers[0], numbers[1], numbers[2],
                          timing_summarise(numbers + 3, count - 3)};
}

BENCH_TOPIC(mpi) {
    const timing serial = solver_job_time((solver_job){"-- -- --", .length = LENGTH}).solve;
    const rank_figures one = run_on("1", "6", "slabs");
    const rank_figures two = run_on("2", "8", "slabs");
    const rank_figures eight = run_on("8", "1", "cubes");
    bench_heading("An open 256^3, with one thread in each rank", "", "");
    bench_ratio(one.solve, serial, BENCH_AT_MOST(1.15), "one rank over the serial solver");
    bench_ratio(serial, two.solve, BENCH_AT_LEAST(1.7), "the serial solver over two ranks");
    bench_figure(one.memory / MEBIBYTE, " MiB", BENCH_NO_TARGET, "the solver's memory on one rank");
    bench_figure(eight.memory / MEBIBYTE, " MiB", BENCH_AT_MOST(78),
                 "on each of 8, with blocks of 128^3");
    bench_figure(run_on("8", "1", "slabs").memory / MEBIBYTE, " MiB", BENCH_AT_MOST(78),
                 "on each of 8, with slabs");
    bench_figure(two.bytes / MEBIBYTE, " MiB", BENCH_NO_TARGET, "a rank of 2 sends");
    bench_figure(two.messages, "", BENCH_NO_TARGET, "in so many messages");
    bench_figure(eight.bytes / MEBIBYTE, " MiB", BENCH_NO_TARGET, "a rank of 8 sends");
    bench_figure(eight.messages, "", BENCH_NO_TARGET, "in so many messages");
}
