#include "lib/kernels/heat/table/partition.h"

#include "lib/base/memory.h"
#include "lib/base/threads.h"
#include "lib/base/vector/underflow.h"
#include "lib/kernels/heat/error_bounds.h"
#include "lib/kernels/heat/far/far_field.h"
#include "lib/kernels/heat/point.h"
#include "lib/kernels/heat/table/block.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* The work space of all the threads. */
typedef struct heat_space {
    size_t count;
    _Alignas(64) double doubles[];
} heat_space;

static int64_t longest_length(const lgf_range *ranges) {
    int64_t longest = 1;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        longest = lgf_length(ranges[axis]) > longest ? lgf_length(ranges[axis]) : longest;
    }
    return longest;
}

static bool is_far(const lgf_problem *problem, const lgf_range *point) {
    return heat_is_positive(problem) &&
           LGF_SIMD_SELECT(lgf_far_field_serves, problem->options.isa)(problem, point);
}

lgf_cost lgf_heat_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const double entries = lgf_entries(problem->axes, ranges);
    if (entries == 1 && is_far(problem, ranges)) {
        return (lgf_cost){FAR_POINT_SECONDS, 0};
    }
    const double scalar = problem->is_complex ? COMPLEX_SLOWDOWN : 1;
    const bool has_long_series =
        heat_is_mehrstellen(problem) && problem->axes == 3 &&
        ranges[0].first + ranges[1].first + ranges[2].first < MEHRSTELLEN_NEAR_STEPS;
    const double set_up =
        heat_is_positive(problem)
            ? 1
            : SIGNED_POINT_SLOWDOWN * (has_long_series ? MEHRSTELLEN_SLOWDOWN : scalar);
    const double each = heat_is_positive(problem) ? 1 : SIGNED_ENTRY_SLOWDOWN * scalar;
    if (entries == 1) {
        return (lgf_cost){set_up * HEAT_POINT_SECONDS, 0};
    }
    const int64_t indices = lgf_length(ranges[0]) + lgf_length(ranges[1]) + lgf_length(ranges[2]);
    return (lgf_cost){
        set_up * HEAT_TABLE_SECONDS +
            each * (HEAT_INDEX_SECONDS * (double)indices + HEAT_ENTRY_SECONDS * entries),
        (double)(lgf_heat_block_space(problem, longest_length(ranges)) * sizeof(double))};
}

static int useful_threads(const lgf_problem *problem, const lgf_range *ranges, double blocks) {
    return lgf_useful_threads(problem->options.threads, blocks,
                              lgf_heat_cost(problem, ranges).seconds / HEAT_THREAD_SECONDS);
}

lgf_status lgf_heat_prepare(const lgf_problem *problem, const lgf_range *ranges, void **state) {
    const size_t count = lgf_heat_block_space(problem, longest_length(ranges)) *
                         (size_t)useful_threads(problem, ranges, INFINITY);
    heat_space *space = *state;
    if (!space || count > space->count) {
        free(space);
        *state = space = lgf_allocate(1, sizeof *space + count * sizeof(double));
        if (!space) {
            return LGF_NO_MEMORY;
        }
        space->count = count;
    }
    return LGF_OK;
}

/* The axis of the highest merit runs along the columns, and the next along the rows. An axis that
 * is contiguous in memory is best, if it fills a vector, and otherwise the longest. */
static int64_t merit(const lgf_window *window, int axis) {
    const int64_t length = lgf_length(window->range[axis]);
    if (axis >= window->axes) {
        return 0;
    }
    return length >= HEAT_PANEL_MAX && llabs(window->stride[axis]) == 1 ? INT64_MAX : length;
}

/* The whole window as one block, with its axes sorted by merit. */
static heat_block whole_block(const lgf_window *window) {
    heat_block whole = {.offset = 0};
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        int dim = axis;
        for (; dim > 0 && merit(window, whole.axis[dim - 1]) > merit(window, axis); dim--) {
            whole.axis[dim] = whole.axis[dim - 1];
        }
        whole.axis[dim] = axis;
    }
    for (int dim = LAYER; dim <= COLUMN; dim++) {
        whole.range[dim] = window->range[whole.axis[dim]];
        whole.stride[dim] = window->stride[whole.axis[dim]];
    }
    return whole;
}

static int64_t block_limit(const lgf_window *window, int dim) {
    return dim == COLUMN ? HEAT_COLUMNS_MAX / window->parts
           : dim == ROW  ? HEAT_ROWS_MAX
                         : HEAT_LAYERS_MAX;
}

static int64_t pieces(const lgf_window *window, const heat_block *whole, int dim) {
    return (lgf_length(whole->range[dim]) + block_limit(window, dim) - 1) /
           block_limit(window, dim);
}

static heat_block nth_block(const lgf_window *window, const heat_block *whole, int64_t number) {
    heat_block block = *whole;
    for (int dim = COLUMN; dim >= LAYER; dim--) {
        const lgf_range all = whole->range[dim];
        const int64_t first =
            all.first + number % pieces(window, whole, dim) * block_limit(window, dim);
        const int64_t last = first + block_limit(window, dim) - 1;
        block = heat_block_part(block, dim, (lgf_range){first, last < all.last ? last : all.last});
        number /= pieces(window, whole, dim);
    }
    return block;
}

static void fill_block(const lgf_problem *problem, const lgf_window *window,
                       const heat_block *whole, int64_t number, double *space) {
    const heat_block block = nth_block(window, whole, number);
    const unsigned mode = lgf_underflow_flush();
    lgf_heat_block(problem, &block, space, window->values, window->errors);
    lgf_underflow_restore(mode);
}

static void fill_blocks(const lgf_problem *problem, void *state, const lgf_window *window) {
    double *space = ((heat_space *)state)->doubles;
    const lgf_range *range = window->range;
    const heat_block whole = whole_block(window);
    const int64_t blocks = pieces(window, &whole, LAYER) * pieces(window, &whole, ROW) *
                           pieces(window, &whole, COLUMN);
    const size_t thread_space = lgf_heat_block_space(problem, longest_length(range));
    const int threads = useful_threads(problem, range, (double)blocks);
    if (threads == 1) {
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(problem, window, &whole, number, space);
        }
    } else {
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(threads))
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(problem, window, &whole, number,
                       space + thread_space * (size_t)omp_get_thread_num());
        }
    }
    if (problem->options.difference && range[0].first + range[1].first + range[2].first == 0) {
        memset(window->values, 0, (size_t)window->parts * sizeof(double));
    }
}

/* Fills the errors of a kernel with a period. They are the same for every l: a fraction of the
 * value at l = 0, which is tabulated for that purpose. */
static void bound_by_plane(const lgf_problem *problem, void *state, const lgf_window *window) {
    lgf_window plane = *window;
    plane.range[2] = (lgf_range){0, 0};
    plane.values = plane.errors;
    fill_blocks(problem, state, &plane);
    for (int64_t n = plane.range[0].first; n <= plane.range[0].last; n++) {
        for (int64_t m = plane.range[1].first; m <= plane.range[1].last; m++) {
            double *line = plane.errors + lgf_window_offset(&plane, n, m);
            for (int64_t l = 1; l < lgf_length(window->range[2]); l++) {
                line[l * plane.stride[2]] = line[0];
            }
        }
    }
}

/* The largest error bound of a filled window. A relative bound is largest at the near corner. Any
 * other is largest where the value is, and that place is only looked for if it might miss the
 * tolerance. */
static lgf_worst find_worst(const lgf_problem *problem, const lgf_window *window) {
    const lgf_range *range = window->range;
    lgf_worst worst = {0, {range[0].first, range[1].first, range[2].first}};
    if (heat_has_relative_errors(problem)) {
        const double at[LGF_AXES_MAX] = {(double)range[0].first, (double)range[1].first};
        const double value =
            heat_is_periodic(problem) ? creal(lgf_heat_sum(problem, at)) : *window->values;
        lgf_heat_errors(problem, 1, 1, &value, &worst.error);
        return worst;
    }
    const double ceiling = HEAT_SUM_MAX * lgf_heat_error_scale(problem);
    lgf_heat_errors(problem, 1, 1, (double[]){ceiling, 0}, &worst.error);
    if (worst.error <= problem->options.tolerance) {
        return worst;
    }
    const double *largest = window->values;
    double largest_square = 0;
    for (int64_t l = range[2].first; l <= range[2].last; l++) {
        for (int64_t n = range[0].first; n <= range[0].last; n++) {
            for (int64_t m = range[1].first; m <= range[1].last; m++) {
                const ptrdiff_t at =
                    lgf_window_offset(window, n, m) + (l - range[2].first) * window->stride[2];
                const double *value = window->values + at * window->parts;
                const double square =
                    value[0] * value[0] + (window->parts == 2 ? value[1] * value[1] : 0);
                if (square > largest_square) {
                    largest_square = square;
                    largest = value;
                    worst = (lgf_worst){0, {n, m, l}};
                }
            }
        }
    }
    lgf_heat_errors(problem, 1, 1, largest, &worst.error);
    return worst;
}

lgf_status lgf_heat_table(const lgf_problem *problem, void *state, const lgf_window *window,
                          lgf_worst *worst) {
    const bool by_plane =
        window->errors && heat_is_periodic(problem) && heat_has_relative_errors(problem);
    lgf_window own = *window;
    own.errors = by_plane ? NULL : window->errors;
    fill_blocks(problem, state, &own);
    if (by_plane) {
        bound_by_plane(problem, state, window);
    }
    if (problem->promises_tolerance) {
        *worst = find_worst(problem, window);
    }
    return LGF_OK;
}
