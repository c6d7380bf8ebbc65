/* The choice between the two routes for open sides: padding, and James's method. Each has an
 * estimate of the time of a solve, from the lines that it transforms and the bytes that it sends.
 * The threads do not count, since u must have the same bits for any number of them.
 * A small closed grid takes fast diagonalisation, unless $LGF_ROUTE names one of the two. */
#include "lib/base/status.h"
#include "lib/solver/james/james.h"
#include "lib/solver/small/small.h"
#include "lib/solver/solver_costs.h"

#include <stdlib.h>
#include <string.h>

/* An estimate looks at this many planes, and at as many lines in each. */
enum { SAMPLES = 8 };

/* From this ratio of spacings on, an odd wall costs the padded route a digit
 * (has_cancelling_mirror). James's method is then taken even if it needs so many more doubles. */
#define CANCELLING_RATIO 10.0
#define CANCELLING_DOUBLES 0x1p22

/* The time to transform one line forward and back. */
static double line_seconds(const lgf_stage *stage) {
    const double length = (double)stage->length;
    return LINE_SECONDS + length * log2(length + 1) * BUTTERFLY_SECONDS +
           (lgf_stage_is_fourier(stage) ? 0 : (double)stage->modes * WALL_ENTRY_SECONDS);
}

static int64_t sample(int64_t count, int index) {
    return count * (2 * index + 1) / 2 / SAMPLES;
}

/* The time for one plane: in 3D the pass along its rows, and then the convolution of its lines.
 * James's method sweeps a line twice. */
static double plane_seconds(const lgf_layout *layout, int64_t index) {
    const lgf_plane_sizes plane = lgf_layout_plane(layout, index);
    const lgf_stage *columns = &plane.stage[0];
    const lgf_stage *rows = &plane.stage[1];
    const double nodes = (double)lgf_length(columns->result);
    double seconds = layout->problem.axes == 3 ? nodes * line_seconds(rows) : 0;
    for (int i = 0; i < SAMPLES; i++) {
        const bool is_swept = lgf_layout_sweeps(layout, &plane, sample(rows->lines, i));
        const double swept = nodes * SWEPT_ENTRY_SECONDS * (layout->uses_james ? 2 : 1);
        seconds += (is_swept ? swept : line_seconds(columns)) * (double)rows->lines / SAMPLES;
    }
    return seconds;
}

/* Completes the layout for a route. Returns the time of its passes and exchanges, which the ranks
 * split evenly. */
static double passes_seconds(lgf_layout *layout, bool uses_james, int ranks) {
    layout->uses_james = uses_james;
    lgf_layout_complete(layout);
    const lgf_box result = lgf_layout_box(layout, true);
    const double rows = (double)lgf_box_entries(&result) / (double)lgf_length(layout->first.result);
    const int64_t planes = lgf_layout_planes(layout);
    double seconds = rows * line_seconds(&layout->first) * lgf_value_parts(&layout->problem) / 2;
    const int samples = planes > 1 ? SAMPLES : 1;
    for (int i = 0; i < samples; i++) {
        seconds += plane_seconds(layout, sample(planes, i)) * (double)planes / samples;
    }
    const double bytes = 2 * rows * (double)layout->first.lines * sizeof(lgf_complex);
    return (seconds + bytes * (1 - 1.0 / ranks) * SENT_BYTE_SECONDS) / ranks;
}

/* In James's method, the time for what the faces of the axis `source` add to those of `target`. */
static double edges_seconds(const lgf_james *james, int source, int target) {
    const lgf_james_axis *edge = &james->axis[LGF_AXES_MAX - source - target];
    const double across = (double)(james->axis[source].half + james->axis[target].half);
    const double doubles = (double)lgf_max(edge->half * james->parts, 4);
    const double along = edge->parities ? line_seconds(&edge->padded[0]) * james->parts / 2 : 0;
    const double rows = (double)james->times * james->layers * james->layers *
                        james->axis[source].parities * james->axis[target].parities *
                        (double)lgf_max(edge->parities, 1);
    return rows * (EDGE_ROW_SECONDS + across * doubles * james->kernel_parts * PRODUCT_SECONDS +
                   along * (james->kernel_parts == 2 ? 1 : UNFILTERED_FRACTION));
}

/* The time that James's method takes beyond its passes. Every rank holds all the faces, and
 * transforms them to their nodes. */
static double faces_seconds(const lgf_james *james, int ranks) {
    double stored = james->parts / 2.0;
    double coupling = 0;
    int tasks = james->layout->problem.axes;
    for (int target = 0; target < LGF_AXES_MAX; target++) {
        const lgf_james_axis *axis = &james->axis[target];
        stored *= (double)axis->size;
        tasks *= (int)lgf_max(axis->parities, 1);
        for (int source = 0; source < LGF_AXES_MAX; source++) {
            coupling += source != target ? edges_seconds(james, source, target) : 0;
        }
    }
    const double doubles = (double)james->face_doubles;
    coupling += doubles * FACE_CONVOLUTION_SECONDS;
    /* Each of two sums over the ranks sends the faces twice. */
    const double bytes = 4 * doubles * sizeof(double) * (1 - 1.0 / ranks);
    return stored * (STORED_ENTRY_SECONDS + james->layers * STORED_LAYER_SECONDS) / ranks +
           coupling / (double)lgf_min(ranks, tasks) + doubles * FACE_TRANSFORM_SECONDS +
           bytes * SENT_BYTE_SECONDS;
}

/* An odd wall on an open axis that is much finer than another: the mirror source then cancels most
 * of a tabulated kernel, but not its rounding. James's method loses nothing there. */
static bool has_cancelling_mirror(const lgf_problem *problem) {
    bool cancels = false;
    for (int i = 0; i < problem->axes * problem->axes; i++) {
        const lgf_axis *fine = &problem->axis[i / problem->axes];
        const lgf_axis *coarse = &problem->axis[i % problem->axes];
        cancels |= lgf_axis_is_open(fine) && lgf_axis_is_open(coarse) &&
                   fine->wall[0] + fine->wall[1] < 0 &&
                   fine->coupling > CANCELLING_RATIO * CANCELLING_RATIO * coarse->coupling;
    }
    return cancels;
}

static bool james_is_better(lgf_layout *layout, int ranks) {
    const lgf_box result = lgf_layout_box(layout, true);
    const bool cancels = has_cancelling_mirror(&layout->problem);
    if (lgf_box_entries(&result) < JAMES_NODES_MIN && !cancels) {
        return false;
    }
    const double padding = passes_seconds(layout, false, ranks);
    const bool loses_digits = cancels && lgf_layout_plane(layout, 0).has_table;
    const double passes = passes_seconds(layout, true, ranks);
    const lgf_james james = lgf_james_sized(layout);
    const double array = (double)lgf_box_entries(&result) * james.parts / ranks;
    const double doubles = (double)(james.table_doubles + 2 * james.face_doubles);
    if (loses_digits) {
        return doubles < JAMES_ARRAYS_MAX * array + CANCELLING_DOUBLES;
    }
    return doubles < JAMES_ARRAYS_MAX * array &&
           passes + faces_seconds(&james, ranks) < JAMES_RATIO_MAX * padding;
}

lgf_status lgf_layout_choose_route(lgf_layout *layout, int ranks) {
    const char *name = getenv("LGF_ROUTE");
    const bool is_free = !name || !*name || strcmp(name, "auto") == 0;
    const bool wants_james = !is_free && strcmp(name, "james") == 0;
    if (!is_free && !wants_james && strcmp(name, "padding") != 0) {
        return LGF_FAIL(LGF_INVALID, "LGF_ROUTE is '%.40s'; use auto, padding or james", name);
    }
    layout->uses_james =
        lgf_james_applies(layout) && (is_free ? james_is_better(layout, ranks) : wants_james);
    layout->is_small = is_free && ranks == 1 && lgf_small_applies(layout);
    lgf_layout_complete(layout);
    return LGF_OK;
}
