/* A pixel shows the worst entry of a block of the table, so that one bad entry among millions is
 * still seen. A table of three axes is viewed along each of them, and the block goes right through.
 */
#include "report/error_map.h"

#include "harness/gnuplot.h"
#include "lib/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>

enum { PIXELS_DENSE = 128, PIXELS_SPARSE = 48, SPARSE_RATIO = 16, DECADES_MAX = 20, VIEWS_MAX = 3 };

/* The axes across and up in each view. */
static const int views[VIEWS_MAX][2] = {{0, 1}, {0, 2}, {1, 2}};

typedef struct map {
    int views;
    int64_t block[LGF_AXES_MAX]; /* indices in a pixel, along each axis */
    int64_t pixels[LGF_AXES_MAX];
    lgf_range range[LGF_AXES_MAX]; /* of the frame: whole blocks, so that the last is no sliver */
    size_t starts[VIEWS_MAX + 1];  /* the first pixel of each view, and their number */
    double (
        *errors)[ERROR_MEASURES]; /* NaN, drawn blank, where there is no entry or it is unknown */
} map;

/* gnuplot draws no image under 2 x 2, so there is a spare row and column outside the frame. */
static map lay_out(const input_table *table) {
    map map = {.views = table->axes == 3 ? VIEWS_MAX : 1};
    const bool sparse =
        lgf_entries(table->axes, table->range) > SPARSE_RATIO * (double)table->count;
    const int64_t most = sparse ? PIXELS_SPARSE : PIXELS_DENSE;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        const int64_t length = lgf_length(table->range[axis]);
        map.block[axis] = (length + most - 1) / most;
        map.pixels[axis] = (length + map.block[axis] - 1) / map.block[axis] + 1;
        map.range[axis].first = table->range[axis].first;
        map.range[axis].last = map.range[axis].first + (map.pixels[axis] - 1) * map.block[axis] - 1;
    }
    for (int view = 0; view < map.views; view++) {
        map.starts[view + 1] =
            map.starts[view] + (size_t)(map.pixels[views[view][0]] * map.pixels[views[view][1]]);
    }
    return map;
}

static size_t pixel_count(const map *map) {
    return map->starts[map->views];
}

static int64_t pixel_along(const map *map, int axis, point at) {
    return (at.index[axis] - map->range[axis].first) / map->block[axis];
}

static void paint(map *map, const audit *audit, const input_table *table) {
    for (size_t pixel = 0; pixel < pixel_count(map); pixel++) {
        for (int measure = 0; measure < ERROR_MEASURES; measure++) {
            map->errors[pixel][measure] = NAN;
        }
    }
    for (size_t i = 0; i < table->count; i++) {
        const point at = entry_point(table, i);
        entry_judgement entry = audit_entry(audit, i);
        if (!entry.size_is_known && entry.errors[ERROR_RELATIVE] == 0) {
            entry.errors[ERROR_RELATIVE] = NAN;
        }
        /* Only a failure may be red, and an untested entry has no colour at all. */
        double *ratio = &entry.errors[ERROR_OVER_ALLOWED];
        *ratio = entry.outcome == ENTRY_FAILS      ? *ratio
                 : entry.outcome == ENTRY_UNTESTED ? NAN
                                                   : fmin(*ratio, 0.99);
        for (int view = 0; view < map->views; view++) {
            const int *axes = views[view];
            const int64_t pixel = pixel_along(map, axes[1], at) * map->pixels[axes[0]] +
                                  pixel_along(map, axes[0], at);
            double *errors = map->errors[map->starts[view] + (size_t)pixel];
            for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
                errors[measure] = fmax(errors[measure], entry.errors[measure]);
            }
        }
    }
}

/* Writes the ends of one colour scale: whole decades around the errors that are neither 0 nor
 * infinite. */
static void write_scale(FILE *stream, const map *map, error_measure measure, const char *name) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t pixel = 0; pixel < pixel_count(map); pixel++) {
        const double decade = log10(map->errors[pixel][measure]);
        low = isfinite(decade) ? fmin(low, decade) : low;
        high = isfinite(decade) ? fmax(high, decade) : high;
    }
    high = isfinite(high) ? floor(high) + 1 : -16;
    /* Relative errors over 1 all mean the same, and would use up the colours. */
    high = measure == ERROR_RELATIVE ? fmin(high, 0) : high;
    low = fmax(fmin(floor(low), high - 2), high - DECADES_MAX);
    fprintf(stream, "%s_low = %g; %s_high = %g\n", name, low, name, high);
}

static double centre(const map *map, int axis, int64_t pixel) {
    return (double)(map->range[axis].first + pixel * map->block[axis]) +
           0.5 * (double)(map->block[axis] - 1);
}

/* Writes one view as a data block for gnuplot. A row is a pixel: its two indices, the logarithm of
 * each error, and whether an entry there is not finite. */
static void write_view(FILE *stream, const map *map, int view) {
    const int *axes = views[view];
    fprintf(stream, "$view%d << END\n", view + 1);
    for (size_t pixel = map->starts[view]; pixel < map->starts[view + 1]; pixel++) {
        const double *errors = map->errors[pixel];
        const int64_t place = (int64_t)(pixel - map->starts[view]);
        fprintf(stream, "%.1f,%.1f", centre(map, axes[0], place % map->pixels[axes[0]]),
                centre(map, axes[1], place / map->pixels[axes[0]]));
        for (int measure = 0; measure < ERROR_MEASURES; measure++) {
            if (isnan(errors[measure])) {
                fputs(",NaN", stream);
            } else {
                fprintf(stream, ",%.4g", fmax(-400, fmin(400, log10(errors[measure]))));
            }
        }
        fprintf(stream, ",%d\n", isinf(errors[ERROR_ABSOLUTE]) ? 1 : 0);
    }
    fputs("END\n", stream);
}

static void write_data(FILE *stream, const void *context) {
    const map *map = context;
    write_scale(stream, map, ERROR_ABSOLUTE, "absolute");
    write_scale(stream, map, ERROR_RELATIVE, "relative");
    fprintf(
        stream,
        "views = %d; array first[3]; array last[3]; array across[3]; array up[3]; array count[3]\n",
        map->views);
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        fprintf(stream, "first[%d] = %" PRId64 ".0; last[%d] = %" PRId64 ".0\n", axis + 1,
                map->range[axis].first, axis + 1, map->range[axis].last);
    }
    for (int view = 0; view < map->views && view < VIEWS_MAX; view++) {
        fprintf(stream, "across[%d] = %d; up[%d] = %d; count[%d] = %zu\n", view + 1,
                views[view][0] + 1, view + 1, views[view][1] + 1, view + 1,
                map->starts[view + 1] - map->starts[view]);
        write_view(stream, map, view);
    }
}

exit_status error_map_draw(const audit *audit, const input_table *table, const char *title,
                           const char *path) {
    map map = lay_out(table);
    map.errors = lgf_allocate(pixel_count(&map), sizeof *map.errors);
    if (!map.errors) {
        return STATUS_FAILURE;
    }
    paint(&map, audit, table);
    const gnuplot_variable variables[] = {
        {"heading", GNUPLOT_TEXT, .text = title},
        {"not_finite", GNUPLOT_NUMBER, .number = (double)audit->tally.not_finite},
    };
    const exit_status status = gnuplot_draw(
        "verify_map.gp", variables, sizeof variables / sizeof variables[0], write_data, &map, path);
    free(map.errors);
    return status;
}
