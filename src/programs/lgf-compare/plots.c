/* A plot has a panel for each combination of the parameters that it does not vary, and in each
 * panel a line for each method. */
#include "plots.h"

#include "cli/command/command.h"
#include "harness/gnuplot.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { PANELS_MAX = 120, VARIABLE_SIZE = 32, OTHER_VARIABLES = 2 };

/* Where an error of 0 is drawn, unless another is lower still. */
#define ERROR_FLOOR 1e-18

typedef struct plot_point {
    size_t panel;
    const cell *cell;
    double along; /* the parameter that varies along the line */
    double x;
    double y;
} plot_point;

typedef struct plot_data {
    const study *study;
    bool along_c; /* otherwise a line runs through the tolerances */
    bool relative;
    size_t panel_count;
    const cell *panels[PANELS_MAX]; /* the first cell of each */
    size_t count;
    plot_point *points;
} plot_data;

/* Adds a panel if the cell fits none. It is PANELS_MAX if there is no room for that. */
static size_t panel_of(plot_data *data, const cell *cell) {
    size_t panel = 0;
    while (panel < data->panel_count &&
           !cells_alike(cell, data->panels[panel], data->along_c ? IGNORE_C : IGNORE_TOLERANCE)) {
        panel++;
    }
    if (panel == data->panel_count && panel < PANELS_MAX) {
        data->panels[data->panel_count++] = cell;
    }
    return panel;
}

/* Returns false if there are too many panels. A cell may have no place on logarithmic axes. */
static bool place_cells(plot_data *data) {
    const study *study = data->study;
    for (const cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        const outcome *outcome = &cell->outcome;
        const double c = cell_screening(cell);
        const double error = data->relative ? outcome->relative_error : outcome->absolute_error;
        const plot_point point =
            data->along_c ? (plot_point){panel_of(data, cell), cell, c, c, outcome->time.median}
                          : (plot_point){panel_of(data, cell), cell, cell->options.tolerance,
                                         outcome->time.median, error == 0 ? ERROR_FLOOR : error};
        if (point.panel == PANELS_MAX) {
            return false;
        }
        if (outcome_has_numbers(outcome) && isnormal(point.x) && isnormal(point.y)) {
            data->points[data->count++] = point;
        }
    }
    return true;
}

static int by_parameter(const void *left, const void *right) {
    const double a = ((const plot_point *)left)->along;
    const double b = ((const plot_point *)right)->along;
    return (a > b) - (a < b);
}

static void write_title(FILE *stream, const plot_data *data, size_t panel) {
    const cell *cell = data->panels[panel];
    const lgf_lattice *lattice = &cell->lattice;
    fprintf(stream, "titles[%zu] = \"", panel + 1);
    if (data->along_c) {
        fprintf(stream, "ε = %g", cell->options.tolerance);
    } else if (lattice->is_complex) {
        fprintf(stream, "c² = %g%+gi", lattice->c_squared[0], lattice->c_squared[1]);
    } else {
        fprintf(stream, "c = %g", lattice->c);
    }
    const cell_text kernel = cell_kernel_text(cell);
    fprintf(stream, ", α = %g, %s%s%s\"\n", lattice->alpha, cell_size_text(cell, " × ").text,
            *kernel.text ? "\\n" : "", kernel.text);
}

/* Only numbers and fixed words go into this file, which gnuplot runs. Names go in as variables. */
static void write_data(FILE *stream, const void *context) {
    const plot_data *data = context;
    fprintf(stream, "is_complex = %d\narray titles[%zu]\n",
            (int)data->panels[0]->lattice.is_complex, data->panel_count);
    for (size_t panel = 0; panel < data->panel_count; panel++) {
        write_title(stream, data, panel);
    }
    fprintf(stream, "array lacks_fast[%zu]\n", data->study->entrant_count);
    for (size_t i = 0; i < data->study->entrant_count; i++) {
        fprintf(stream, "lacks_fast[%zu] = %d\n", i + 1, entrant_lacks_fast(data->study, i));
    }
    fputs("$points << END\n", stream);
    for (const plot_point *point = data->points; point < data->points + data->count; point++) {
        const outcome *outcome = &point->cell->outcome;
        const bool has_spread = outcome->time.samples > 1 && isfinite(outcome->time.spread);
        fprintf(stream, "%zu,%zu,%g,%g,%d,%g,%d,%g\n", point->panel + 1, point->cell->entrant + 1,
                point->x, point->y, outcome->status == CELL_MISSED,
                has_spread ? outcome->time.spread : 0, !has_spread, point->cell->options.tolerance);
    }
    fputs("END\n$tolerances << END\n", stream);
    for (size_t i = 0; !data->along_c && i < data->count; i++) {
        if (i == 0 || data->points[i].along != data->points[i - 1].along) {
            fprintf(stream, "%g\n", data->points[i].along);
        }
    }
    fputs("END\n", stream);
}

static exit_status run_script(const plot_data *data, const char *path) {
    const study *study = data->study;
    char names[ENTRANTS_MAX][VARIABLE_SIZE];
    gnuplot_variable variables[OTHER_VARIABLES + ENTRANTS_MAX] = {
        {"method_count", GNUPLOT_NUMBER, .number = (double)study->entrant_count},
        {"relative", GNUPLOT_NUMBER, .number = data->relative}};
    for (size_t i = 0; i < study->entrant_count; i++) {
        snprintf(names[i], sizeof names[i], "name_%zu", i + 1);
        variables[OTHER_VARIABLES + i] =
            (gnuplot_variable){names[i], GNUPLOT_TEXT, .text = study->entrants[i].name};
    }
    return gnuplot_draw(data->along_c ? "compare_time_c.gp" : "compare_error_time.gp", variables,
                        OTHER_VARIABLES + study->entrant_count, write_data, data, path);
}

static exit_status draw(plot_data *data, const char *path) {
    data->points = lgf_allocate(data->study->cell_count, sizeof *data->points);
    exit_status status = data->points ? STATUS_DONE : STATUS_FAILURE;
    if (status == STATUS_DONE && !place_cells(data)) {
        printf("Did not draw %s, which would have over %d panels\n", path, PANELS_MAX);
    } else if (status == STATUS_DONE) {
        qsort(data->points, data->count, sizeof *data->points, by_parameter);
        status = run_script(data, path);
        if (status == STATUS_DONE) {
            printf("Drew %s\n", path);
        }
    }
    free(data->points);
    return status;
}

exit_status plots_draw(const study *study, const study_request *request) {
    if (!request->needs_plots && !gnuplot_is_installed()) {
        command_say("gnuplot is not installed, so no plot is drawn; --draw-only draws them later");
        return STATUS_DONE;
    }
    exit_status status = STATUS_DONE;
    for (int i = 0; status == STATUS_DONE && i < PLOTS; i++) {
        plot_data data = {study, .along_c = i == PLOT_TIME_C, .relative = request->plots_relative};
        status = draw(&data, request->plots[i]);
    }
    return status;
}
