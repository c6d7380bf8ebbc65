/* A pixel shows the worst entry of a block of the table, so that one bad entry among millions is
 * still seen. */
#include "map.h"

#include "harness/gnuplot.h"
#include "lib/base/memory.h"

#include <stdlib.h>

enum { PIXELS_DENSE = 128, PIXELS_SPARSE = 48, SPARSE_RATIO = 16, DECADES_MAX = 20 };

typedef struct map {
    int64_t block[2]; /* indices in a pixel, along n and m */
    int64_t pixels[2];
    lgf_range range[2]; /* of the frame: whole blocks, so that the last is no sliver */
    double (*errors)[ERROR_MEASURES]; /* NaN where there is no entry */
} map;

/* gnuplot draws no image under 2 x 2, so there is a spare row and column outside the frame. */
static map lay_out(const subject *table) {
    map map = {.range = {table->range[0], table->range[1]}};
    const double area = (double)lgf_length(map.range[0]) * (double)lgf_length(map.range[1]);
    const int64_t most = area > SPARSE_RATIO * (double)table->count ? PIXELS_SPARSE : PIXELS_DENSE;
    for (int axis = 0; axis < 2; axis++) {
        const int64_t length = lgf_length(map.range[axis]);
        map.block[axis] = (length + most - 1) / most;
        map.pixels[axis] = (length + map.block[axis] - 1) / map.block[axis] + 1;
        map.range[axis].last = map.range[axis].first + (map.pixels[axis] - 1) * map.block[axis] - 1;
    }
    return map;
}

static size_t pixel_count(const map *map) {
    return (size_t)(map->pixels[0] * map->pixels[1]);
}

static void paint(map *map, const audit *audit) {
    for (size_t pixel = 0; pixel < pixel_count(map); pixel++) {
        for (int measure = 0; measure < ERROR_MEASURES; measure++) {
            map->errors[pixel][measure] = NAN;
        }
    }
    for (size_t i = 0; i < audit->table->count; i++) {
        const point at = table_point(audit->table, i);
        double *errors = map->errors[(at.m - map->range[1].first) / map->block[1] * map->pixels[0] +
                                     (at.n - map->range[0].first) / map->block[0]];
        for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
            errors[measure] = fmax(errors[measure], audit_error(audit, i, measure));
        }
    }
}

/* Whole decades around the errors that are neither 0 nor infinite. */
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

/* Rows of n, m, the logarithm of each error, and whether an entry there is not finite. */
static void write_data(FILE *stream, const void *context) {
    const map *map = context;
    write_scale(stream, map, ERROR_ABSOLUTE, "absolute");
    write_scale(stream, map, ERROR_RELATIVE, "relative");
    fputs("$pixels << END\n", stream);
    for (int64_t pixel = 0; pixel < (int64_t)pixel_count(map); pixel++) {
        const double *errors = map->errors[pixel];
        fprintf(stream, "%.1f,%.1f", centre(map, 0, pixel % map->pixels[0]),
                centre(map, 1, pixel / map->pixels[0]));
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

exit_status map_draw(const audit *audit, const char *title, const char *path) {
    map map = lay_out(audit->table);
    map.errors = lgf_allocate(pixel_count(&map), sizeof *map.errors);
    if (!map.errors) {
        return STATUS_FAILURE;
    }
    paint(&map, audit);
    const gnuplot_variable variables[] = {
        {"heading", GNUPLOT_TEXT, .text = title},
        {"n_first", GNUPLOT_NUMBER, .number = (double)map.range[0].first},
        {"n_last", GNUPLOT_NUMBER, .number = (double)map.range[0].last},
        {"m_first", GNUPLOT_NUMBER, .number = (double)map.range[1].first},
        {"m_last", GNUPLOT_NUMBER, .number = (double)map.range[1].last},
        {"not_finite", GNUPLOT_NUMBER, .number = (double)audit->not_finite},
    };
    const exit_status status = gnuplot_draw(
        "verify_map.gp", variables, sizeof variables / sizeof variables[0], write_data, &map, path);
    free(map.errors);
    return status;
}
