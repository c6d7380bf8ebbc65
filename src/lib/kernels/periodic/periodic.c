/* The window is cut into tiles in n and m. Each tile's table is made for every mode, and then the
 * modes are summed for every l. */
#include "lib/kernels/periodic/periodic.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"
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

/* Empirical costs on one thread. */
#define SECONDS_PER_TABLE 1e-5
#define SECONDS_PER_ENTRY 3e-9
#define SECONDS_PER_COSINE 2e-8
#define SECONDS_PER_TERM 3e-10
#define SECONDS_WORTH_THREADS 1e-4

/* The rounding of the weights, the cosines and the sum, relative to the sum of |terms|. */
#define SUM_ROUNDING (16 * DBL_EPSILON)

/* What the bands of a long period leave out, relative to max(1, 1 / sqrt(alpha)). */
#define BAND_ERROR 1e-16

typedef struct mode_sum {
    double c;
    double alpha;
    double alpha3;
    int64_t period;
    const lgf_options *options;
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

lgf_cost lgf_periodic_cost(int64_t period, const lgf_range ranges[3]) {
    const int modes = lgf_mode_list(period, false, NULL);
    const double entries = (double)lgf_length(ranges[0]) * (double)lgf_length(ranges[1]);
    const double tiles = ceil(entries * modes / TABLE_ENTRIES_MAX);
    const double levels = (double)lgf_length(ranges[2]);
    const double tables = modes * (tiles * SECONDS_PER_TABLE + entries * SECONDS_PER_ENTRY);
    const double sums = fmin(modes, LGF_PLAIN_PERIOD_MAX) * levels *
                        (tiles * SECONDS_PER_COSINE + entries * SECONDS_PER_TERM);
    return (lgf_cost){tables + sums, 2.0 * TABLE_ENTRIES_MAX * sizeof(double)};
}

static lgf_status tabulate_mode(const mode_sum *sum, lgf_plan *plan, const lgf_window *tile,
                                int index) {
    const lgf_mode *mode = &sum->modes[index];
    const double symbol = lgf_mode_symbol(mode->k, mode->period, sum->options->spectral);
    const lgf_window table = {.axes = 2,
                              .range = {tile->range[0], tile->range[1]},
                              .stride = {lgf_length(tile->range[1]), 1},
                              .values = sum->tables + index * sum->pitch,
                              .errors = sum->errors ? sum->errors + index * sum->pitch : NULL};
    return lgf_mode_table(plan, hypot(sum->c, sqrt(sum->alpha3 * symbol)), &table);
}

static lgf_status tabulate_modes(const mode_sum *sum, const lgf_window *tile) {
    bool failed = false;
#pragma omp parallel num_threads(sum->threads) reduction(|| : failed)
    {
        lgf_plan *plan = NULL;
        failed = lgf_mode_plan(&plan, sum->alpha, sum->options->isa, 1) != LGF_OK;
#pragma omp for schedule(dynamic)
        for (int index = 0; index < sum->count; index++) {
            failed = failed || tabulate_mode(sum, plan, tile, index) != LGF_OK;
        }
        lgf_plan_destroy(plan);
    }
    return failed ? LGF_FAIL(LGF_NO_MEMORY, "out of memory for the modes of the periodic kernel")
                  : LGF_OK;
}

/* The bound is the same for every l. A mode's own error counts twice, for the rounding of kappa. */
static void bound_errors(const mode_sum *sum, const lgf_window *tile, lgf_worst *worst) {
    const int64_t columns = lgf_length(tile->range[1]);
    const int64_t entries = lgf_length(tile->range[0]) * columns;
    const double bands =
        sum->period > LGF_PLAIN_PERIOD_MAX ? BAND_ERROR / sqrt(fmin(1, sum->alpha)) : 0;
    for (int index = 0; index < sum->count; index++) {
        const double *values = sum->tables + index * sum->pitch;
        const double *errors = sum->errors + index * sum->pitch;
        for (int64_t i = 0; i < entries; i++) {
            const double error = 2 * errors[i] + SUM_ROUNDING * fabs(values[i]);
            sum->errors[i] = (index ? sum->errors[i] : bands) + sum->modes[index].spacing * error;
        }
    }
    for (int64_t i = 0; i < entries; i++) {
        lgf_worst_note(worst, sum->errors[i], tile->range[0].first + i / columns,
                       tile->range[1].first + i % columns);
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
    const bool positive = sum->c > 0 && !sum->options->spectral;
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
            lgf_window tile = *window;
            tile.range[0] = (lgf_range){n, least(n + size[0] - 1, range[0].last)};
            tile.range[1] = (lgf_range){m, least(m + size[1] - 1, range[1].last)};
            tile.values += lgf_window_offset(window, n, m);
            tile.errors = window->errors ? window->errors + lgf_window_offset(window, n, m) : NULL;
            status = fill_tile(sum, &tile, worst);
        }
    }
    return status;
}

lgf_status lgf_periodic_table(double c, double alpha, double alpha3, int64_t period,
                              const lgf_options *options, const lgf_window *window,
                              lgf_worst *worst) {
    mode_sum sum = {.c = c, .alpha = alpha, .alpha3 = alpha3, .period = period, .options = options};
    const bool is_long = lgf_periodic_cost(period, window->range).seconds > SECONDS_WORTH_THREADS;
    sum.threads = is_long ? options->threads : 1;
    sum.count = lgf_mode_list(period, options->spectral, NULL);
    int64_t size[2];
    choose_tile(sum.count, window->range, size);
    sum.pitch = size[0] * size[1] | 8; /* an odd number of cache lines spreads over the cache */

    const bool bounded = window->errors || options->tolerance > 0;
    const ptrdiff_t entries = sum.count * sum.pitch;
    const ptrdiff_t factors = (ptrdiff_t)sum.threads * sum.count * LEVELS;
    sum.modes = lgf_allocate((size_t)sum.count, sizeof *sum.modes);
    sum.factors = lgf_allocate((size_t)(factors + (bounded ? 2 : 1) * entries), sizeof(double));
    lgf_status status = LGF_NO_MEMORY;
    if (sum.modes && sum.factors) {
        sum.tables = sum.factors + factors;
        sum.errors = bounded ? sum.tables + entries : NULL;
        lgf_mode_list(period, options->spectral, sum.modes);
        status = fill_tiles(&sum, window, size, worst);
    }
    free(sum.modes);
    free(sum.factors);
    return status;
}
