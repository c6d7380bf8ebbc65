/* A plot has a panel for each combination of the parameters that it does not vary, and in each
 * panel a line for each method. */
#include "plots.h"

#include "harness/gnuplot.h"
#include "lib/base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { PANELS_MAX = 120, PATH_SPARE = 32, VARIABLE_SIZE = 32 };

/* Where an error of 0 is drawn, unless another is lower still. */
#define ERROR_FLOOR 1e-18

typedef struct plot {
    const char *name;
    bool along_c; /* otherwise a line runs through the tolerances */
    const study *study;
    const outcome *outcomes;
} plot;

typedef struct plot_point {
    size_t panel;
    size_t entrant;
    double along; /* the parameter that varies along the line */
    double x;
    double y;
    bool missed;
} plot_point;

typedef struct plot_data {
    const plot *plot;
    size_t count;
    plot_point *points;
} plot_data;

/* The values that set panels apart, besides the size and alpha. */
static const real_list *fixed_list(const plot *plot) {
    return plot->along_c ? &plot->study->tolerances : &plot->study->c;
}

static size_t panel_count(const plot *plot) {
    return plot->study->alpha.count * plot->study->sizes.count * fixed_list(plot)->count;
}

/* Fails for a cell that has no place on logarithmic axes. */
static bool place_cell(const plot *plot, size_t number, plot_point *point) {
    const study *study = plot->study;
    const outcome *outcome = &plot->outcomes[number];
    const cell cell = study_cell(study, number);
    const double c = study->c.items[cell.c];
    const double error = outcome->absolute_error == 0 ? ERROR_FLOOR : outcome->absolute_error;
    *point = (plot_point){.panel = (cell.alpha * study->sizes.count + cell.size) *
                                       fixed_list(plot)->count +
                                   (plot->along_c ? cell.tolerance : cell.c),
                          .entrant = cell.entrant,
                          .along = plot->along_c ? c : study->tolerances.items[cell.tolerance],
                          .x = plot->along_c ? c : outcome->time.median,
                          .y = plot->along_c ? outcome->time.median : error,
                          .missed = outcome->status == CELL_MISSED};
    return outcome_has_numbers(outcome) && isnormal(point->x) && isnormal(point->y);
}

static int by_parameter(const void *left, const void *right) {
    const double a = ((const plot_point *)left)->along;
    const double b = ((const plot_point *)right)->along;
    return (a > b) - (a < b);
}

static void write_titles(FILE *stream, const plot *plot) {
    const study *study = plot->study;
    const real_list *fixed = fixed_list(plot);
    fprintf(stream, "array titles[%zu]\n", panel_count(plot));
    for (size_t panel = 0; panel < panel_count(plot); panel++) {
        const table_size size = study->sizes.items[panel / fixed->count % study->sizes.count];
        fprintf(stream, "titles[%zu] = '%s = %g, α = %g, %" PRId64 " × %" PRId64 "'\n", panel + 1,
                plot->along_c ? "ε" : "c", fixed->items[panel % fixed->count],
                study->alpha.items[panel / fixed->count / study->sizes.count], size.n, size.m);
    }
}

/* Only numbers go into this file, which gnuplot runs. Names go in as variables. */
static void write_data(FILE *stream, const void *context) {
    const plot_data *data = context;
    write_titles(stream, data->plot);
    fputs("$points << END\n", stream);
    for (size_t i = 0; i < data->count; i++) {
        const plot_point *point = &data->points[i];
        fprintf(stream, "%zu,%zu,%g,%g,%d\n", point->panel + 1, point->entrant + 1, point->x,
                point->y, point->missed);
    }
    fputs("END\n", stream);
}

static exit_status run_script(const plot_data *data, const char *path) {
    const study *study = data->plot->study;
    char names[ENTRANTS_MAX][VARIABLE_SIZE];
    gnuplot_variable variables[ENTRANTS_MAX + 1] = {
        {"method_count", GNUPLOT_NUMBER, .number = (double)study->entrant_count}};
    for (size_t i = 0; i < study->entrant_count; i++) {
        snprintf(names[i], sizeof names[i], "name_%zu", i + 1);
        variables[i + 1] =
            (gnuplot_variable){names[i], GNUPLOT_TEXT, .text = study->entrants[i].name};
    }
    char script[2 * VARIABLE_SIZE];
    snprintf(script, sizeof script, "compare_%s.gp", data->plot->name);
    return gnuplot_draw(script, variables, study->entrant_count + 1, write_data, data, path);
}

static exit_status draw(const plot *plot, const char *path) {
    plot_data data = {.plot = plot};
    data.points = lgf_allocate(study_cell_count(plot->study), sizeof *data.points);
    if (!data.points) {
        return STATUS_FAILURE;
    }
    for (size_t number = 0; number < study_cell_count(plot->study); number++) {
        data.count += place_cell(plot, number, &data.points[data.count]);
    }
    qsort(data.points, data.count, sizeof *data.points, by_parameter);
    exit_status status = STATUS_DONE;
    if (panel_count(plot) > PANELS_MAX) {
        printf("Did not draw %s, which would have over %d panels\n", path, PANELS_MAX);
    } else {
        status = run_script(&data, path);
        if (status == STATUS_DONE) {
            printf("Drew %s\n", path);
        }
    }
    free(data.points);
    return status;
}

exit_status plots_draw(const study *study, const outcome *outcomes) {
    const plot plots[] = {{"error_time", false, study, outcomes},
                          {"time_c", true, study, outcomes}};
    const char *dot = strrchr(study->output, '.');
    const size_t stem =
        dot && strcasecmp(dot, ".csv") == 0 ? (size_t)(dot - study->output) : strlen(study->output);
    char *path = lgf_allocate(stem + PATH_SPARE, 1);
    exit_status status = path ? STATUS_DONE : STATUS_FAILURE;
    for (size_t i = 0; status == STATUS_DONE && i < sizeof plots / sizeof plots[0]; i++) {
        snprintf(path, stem + PATH_SPARE, "%.*s_%s.%s", (int)stem, study->output, plots[i].name,
                 study->image_format);
        status = draw(&plots[i], path);
    }
    free(path);
    return status;
}
