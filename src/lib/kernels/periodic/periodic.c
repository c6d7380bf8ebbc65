/* The kernel that is unbounded in n and m, and periodic in l:
 *
 *   G(n,m,l) = (1 / period) sum over k of cos(2 pi k l / period) B(kappa_k; n, m).
 *
 * The window is cut into tiles in n and m. Each tile's table is made for every mode, and then the
 * modes are summed for every l. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/kernels/method.h"
#include "lib/kernels/periodic/modes.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum {
    TABLE_ENTRIES_MAX = 1 << 21, /* of all the modes of a tile: 16 MiB */
    LEVELS = 8,                  /* values of l that are summed together */
    SLICE = 4096                 /* entries of a tile that one thread takes at a time */
};

/* The rounding of the weights, the cosines and the sum, relative to the sum of |terms|. */
#define SUM_ROUNDING (16 * DBL_EPSILON)

/* What the bands of a long period leave out, relative to max(1, 1 / sqrt(alpha)). */
#define BAND_ERROR 1e-16

typedef struct mode_sum {
    const lgf_problem *problem;
    int64_t period;
    bool spectral;
    int threads;
    int count;
    lgf_mode *modes;
    ptrdiff_t pitch; /* from one mode's table to the next */
    double *tables;
    double *errors;  /* laid out like the tables, or NULL; the first becomes the sum's */
    double *factors; /* [thread][mode][LEVELS] */
} mode_sum;

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* As square as the window allows, because a table's set-up grows with its sides. */
static void choose_tile(int modes, const lgf_range *ranges, int64_t tile[2]) {
    const int64_t entries = TABLE_ENTRIES_MAX / modes;
    const int64_t rows = least(lgf_length(ranges[0]), (int64_t)sqrt((double)entries));
    tile[1] = least(lgf_length(ranges[1]), entries / rows);
    tile[0] = least(lgf_length(ranges[0]), entries / tile[1]);
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    const int modes = lgf_mode_list(problem->axis[2].length, false, NULL);
    const double entries = lgf_entries(2, ranges);
    const double tiles = ceil(entries * modes / TABLE_ENTRIES_MAX);
    const double levels = (double)lgf_length(ranges[2]);
    const double tables = modes * (tiles * MODE_TABLE_SECONDS + entries * MODE_ENTRY_SECONDS);
    const double sums = fmin(modes, LGF_PLAIN_PERIOD_MAX) * levels *
                        (tiles * MODE_COSINE_SECONDS + entries * MODE_TERM_SECONDS);
    return (lgf_cost){tables + sums, 2.0 * TABLE_ENTRIES_MAX * sizeof(double)};
}

/* `state` is the heat kernel's. Where kappa is 0, the difference stands in for B. */
static lgf_status tabulate_mode(const mode_sum *sum, void **state, const lgf_window *tile,
                                int index) {
    const lgf_mode *mode = &sum->modes[index];
    lgf_problem plane = lgf_problem_mode(
        sum->problem, lgf_symbol(sum->problem->axis[2].order, mode->k, mode->period));
    plane.options.difference = plane.c == 0;
    plane.options.threads = 1;
    const lgf_window table = {.axes = 2,
                              .parts = 1,
                              .range = {tile->range[0], tile->range[1]},
                              .stride = {lgf_length(tile->range[1]), 1},
                              .values = sum->tables + index * sum->pitch,
                              .errors = sum->errors ? sum->errors + index * sum->pitch : NULL};
    lgf_heat_method.setup(&plane);
    const lgf_status status = lgf_heat_method.prepare(&plane, table.range, state);
    return status == LGF_OK ? lgf_heat_method.table(&plane, *state, &table, &(lgf_worst){0})
                            : status;
}

static lgf_status tabulate_modes(const mode_sum *sum, const lgf_window *tile) {
    bool failed = false;
#pragma omp parallel num_threads(sum->threads) reduction(|| : failed)
    {
        void *state = NULL;
#pragma omp for schedule(dynamic)
        for (int index = 0; index < sum->count; index++) {
            failed = failed || tabulate_mode(sum, &state, tile, index) != LGF_OK;
        }
        lgf_heat_method.release(state);
    }
    return failed ? LGF_FAIL(LGF_NO_MEMORY, "out of memory for the modes of the periodic kernel")
                  : LGF_OK;
}

/* The bound is the same for every l. A mode's own error counts twice, for the rounding of kappa. */
static void bound_errors(const mode_sum *sum, const lgf_window *tile, lgf_worst *worst) {
    const int64_t columns = lgf_length(tile->range[1]);
    const int64_t entries = lgf_length(tile->range[0]) * columns;
    const double bands = sum->period > LGF_PLAIN_PERIOD_MAX
                             ? BAND_ERROR / sqrt(fmin(1, lgf_alpha(sum->problem)))
                             : 0;
    for (int index = 0; index < sum->count; index++) {
        const double *values = sum->tables + index * sum->pitch;
        const double *errors = sum->errors + index * sum->pitch;
        for (int64_t i = 0; i < entries; i++) {
            const double error = 2 * errors[i] + SUM_ROUNDING * fabs(values[i]);
            sum->errors[i] = (index ? sum->errors[i] : bands) + sum->modes[index].spacing * error;
        }
    }
    for (int64_t i = 0; i < entries; i++) {
        lgf_worst_note(worst,
                       (lgf_worst){sum->errors[i],
                                   {tile->range[0].first + i / columns,
                                    tile->range[1].first + i % columns, tile->range[2].first}});
    }
}

/* The distance from index >= 0 to the nearest multiple of the period. */
static int64_t reduce(int64_t index, int64_t period) {
    return least(index % period, period - index % period);
}

/* weight * cos(theta l) for `levels` values of l from `first` on. Returns the number of modes up to
 * the last one that counts. */
static int make_factors(const mode_sum *sum, int64_t first, int levels, double *factors) {
    int used = 0;
    for (int level = 0; level < LEVELS; level++) {
        const int64_t l = reduce(first + level, sum->period);
        for (int index = 0; index < sum->count; index++) {
            const lgf_mode *mode = &sum->modes[index];
            double factor = 0;
            if (level < levels && 2 * l <= mode->period) {
                const double turns =
                    (double)reduce(mode->k * l, mode->period) / (double)mode->period;
                factor = mode->weight * cos(2 * M_PI * turns);
                used = index < used ? used : index + 1;
            }
            factors[index * LEVELS + level] = factor;
        }
    }
    return used;
}

/* Up to SLICE entries from `entry` on, and up to LEVELS values of l from the tile's `level` on. */
static void sum_slice(const mode_sum *sum, const lgf_window *tile, int64_t entry, int64_t level) {
    const int64_t columns = lgf_length(tile->range[1]);
    const int64_t end = least(entry + SLICE, lgf_length(tile->range[0]) * columns);
    const int levels = (int)least(LEVELS, lgf_length(tile->range[2]) - level);
    double *factors = sum->factors + (ptrdiff_t)omp_get_thread_num() * sum->count * LEVELS;
    const int used = make_factors(sum, tile->range[2].first + level, levels, factors);
    const bool positive = sum->problem->c > 0 && !sum->spectral;
    for (; entry < end; entry++) {
        double totals[LEVELS] = {0};
        for (ptrdiff_t index = 0; index < used; index++) {
            const double value = sum->tables[index * sum->pitch + entry];
#pragma omp simd
            for (int i = 0; i < LEVELS; i++) {
                totals[i] += value * factors[index * LEVELS + i];
            }
        }
        ptrdiff_t at = entry / columns * tile->stride[0] + entry % columns * tile->stride[1];
        for (int i = 0; i < levels; i++) {
            const ptrdiff_t place = at + (level + i) * tile->stride[2];
            tile->values[place] = positive && totals[i] < 0 ? 0 : totals[i];
            if (tile->errors) {
                tile->errors[place] = sum->errors[entry];
            }
        }
    }
}

static lgf_status fill_tile(const mode_sum *sum, const lgf_window *tile, lgf_worst *worst) {
    const lgf_status status = tabulate_modes(sum, tile);
    if (status != LGF_OK) {
        return status;
    }
    if (sum->errors) {
        bound_errors(sum, tile, worst);
    }
    const int64_t entries = lgf_length(tile->range[0]) * lgf_length(tile->range[1]);
    const int64_t levels = lgf_length(tile->range[2]);
#pragma omp parallel for collapse(2) num_threads(sum->threads)
    for (int64_t entry = 0; entry < entries; entry += SLICE) {
        for (int64_t level = 0; level < levels; level += LEVELS) {
            sum_slice(sum, tile, entry, level);
        }
    }
    return LGF_OK;
}

static lgf_status fill_tiles(const mode_sum *sum, const lgf_window *window, const int64_t size[2],
                             lgf_worst *worst) {
    const lgf_range *range = window->range;
    lgf_status status = LGF_OK;
    for (int64_t n = range[0].first; n <= range[0].last && status == LGF_OK; n += size[0]) {
        for (int64_t m = range[1].first; m <= range[1].last && status == LGF_OK; m += size[1]) {
            const lgf_window tile = lgf_window_part(window, n, m, size);
            status = fill_tile(sum, &tile, worst);
        }
    }
    return status;
}

static lgf_status table(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst) {
    (void)state;
    const lgf_axis *axis = &problem->axis[2];
    mode_sum sum = {
        .problem = problem, .period = axis->length, .spectral = axis->order == LGF_SPECTRAL};
    sum.count = lgf_mode_list(sum.period, sum.spectral, NULL);
    sum.threads = lgf_useful_threads(problem->options.threads, INFINITY,
                                     cost(problem, window->range).seconds / HEAT_THREAD_SECONDS);
    int64_t size[2];
    choose_tile(sum.count, window->range, size);
    sum.pitch = size[0] * size[1] | 8; /* an odd number of cache lines spreads over the cache */

    const bool bounded = window->errors || problem->options.tolerance > 0;
    const ptrdiff_t entries = sum.count * sum.pitch;
    const ptrdiff_t factors = (ptrdiff_t)sum.threads * sum.count * LEVELS;
    sum.modes = lgf_allocate((size_t)sum.count, sizeof *sum.modes);
    sum.factors = lgf_allocate((size_t)(factors + (bounded ? 2 : 1) * entries), sizeof(double));
    lgf_status status = LGF_NO_MEMORY;
    if (sum.modes && sum.factors) {
        sum.tables = sum.factors + factors;
        sum.errors = bounded ? sum.tables + entries : NULL;
        lgf_mode_list(sum.period, sum.spectral, sum.modes);
        status = fill_tiles(&sum, window, size, worst);
    }
    free(sum.modes);
    free(sum.factors);
    return status;
}

const lgf_method_def lgf_periodic_method = {.title = "the periodic kernel",
                                            .advice = "ask for fewer entries or a shorter period",
                                            .meets = LGF_PLANE | LGF_ZERO_C | LGF_THIRD_AXIS |
                                                     LGF_PERIOD,
                                            .full_precision = true,
                                            .cost = cost,
                                            .table = table};
