/* A table is cut into blocks that share nothing, in a way that does not depend on the threads. So a
 * window costs the same anywhere, and the values are the same on any number of threads. */
#include "lib/base/memory.h"
#include "lib/base/underflow.h"
#include "lib/kernels/heat/block.h"
#include "lib/kernels/heat/heat.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const int64_t block_limit[LGF_AXES_MAX] = {HEAT_LAYERS_MAX, HEAT_ROWS_MAX, HEAT_COLUMNS_MAX};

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

lgf_cost lgf_heat_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const double entries = lgf_entries(problem->axes, ranges);
    if (entries == 1) {
        return (lgf_cost){HEAT_POINT_SECONDS, 0};
    }
    const int64_t indices = lgf_length(ranges[0]) + lgf_length(ranges[1]) + lgf_length(ranges[2]);
    return (lgf_cost){HEAT_TABLE_SECONDS + HEAT_INDEX_SECONDS * (double)indices +
                          HEAT_ENTRY_SECONDS * entries,
                      (double)(lgf_heat_block_space(longest_length(ranges)) * sizeof(double))};
}

static int useful_threads(const lgf_problem *problem, const lgf_range *ranges, double blocks) {
    return lgf_useful_threads(problem->options.threads, blocks,
                              lgf_heat_cost(problem, ranges).seconds / HEAT_THREAD_SECONDS);
}

lgf_status lgf_heat_prepare(const lgf_problem *problem, const lgf_range *ranges, void **state) {
    const size_t count = lgf_heat_block_space(longest_length(ranges)) *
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

/* How well an axis suits the role of the columns, or failing that of the rows. */
static int64_t merit(const lgf_window *window, int axis) {
    const int64_t length = lgf_length(window->range[axis]);
    if (axis >= window->axes) {
        return 0;
    }
    return length >= HEAT_PANEL_MAX && llabs(window->stride[axis]) == 1 ? INT64_MAX : length;
}

static heat_block whole_block(const lgf_window *window) {
    heat_block whole = {.offset = 0};
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        int role = axis;
        for (; role > 0 && merit(window, whole.axis[role - 1]) > merit(window, axis); role--) {
            whole.axis[role] = whole.axis[role - 1];
        }
        whole.axis[role] = axis;
    }
    for (int role = LAYER; role <= COLUMN; role++) {
        whole.range[role] = window->range[whole.axis[role]];
        whole.stride[role] = window->stride[whole.axis[role]];
    }
    return whole;
}

static int64_t pieces(const heat_block *whole, int role) {
    return (lgf_length(whole->range[role]) + block_limit[role] - 1) / block_limit[role];
}

static heat_block nth_block(const heat_block *whole, int64_t number) {
    heat_block block = *whole;
    for (int role = COLUMN; role >= LAYER; role--) {
        const lgf_range all = whole->range[role];
        const int64_t first = all.first + number % pieces(whole, role) * block_limit[role];
        const int64_t last = first + block_limit[role] - 1;
        block = heat_block_part(block, role, (lgf_range){first, last < all.last ? last : all.last});
        number /= pieces(whole, role);
    }
    return block;
}

static void fill_block(const lgf_problem *problem, const lgf_window *window,
                       const heat_block *whole, int64_t number, double *space) {
    const heat_block block = nth_block(whole, number);
    const unsigned mode = lgf_underflow_flush();
    lgf_heat_block(problem, &block, space, window->values, window->errors);
    lgf_underflow_restore(mode);
}

/* The bound grows with |value|, which is largest at one of two corners. */
static lgf_worst find_worst(const lgf_problem *problem, const lgf_window *window) {
    lgf_worst worst = {0};
    ptrdiff_t offset = 0;
    for (int axis = 0; axis < window->axes; axis++) {
        const lgf_range range = window->range[axis];
        worst.index[axis] = problem->options.difference ? range.last : range.first;
        offset += (worst.index[axis] - range.first) * window->stride[axis];
    }
    lgf_heat_errors(problem, 1, 1, window->values + offset * window->parts, &worst.error);
    return worst;
}

lgf_status lgf_heat_table(const lgf_problem *problem, void *state, const lgf_window *window,
                          lgf_worst *worst) {
    double *space = ((heat_space *)state)->doubles;
    const lgf_range *range = window->range;
    const heat_block whole = whole_block(window);
    const int64_t blocks = pieces(&whole, LAYER) * pieces(&whole, ROW) * pieces(&whole, COLUMN);
    const size_t share = lgf_heat_block_space(longest_length(range));
    const int threads = useful_threads(problem, range, (double)blocks);
    if (threads == 1) {
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(problem, window, &whole, number, space);
        }
    } else {
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(problem, window, &whole, number,
                       space + share * (size_t)omp_get_thread_num());
        }
    }
    if (problem->options.difference && range[0].first + range[1].first + range[2].first == 0) {
        memset(window->values, 0, (size_t)window->parts * sizeof(double));
    }
    *worst = find_worst(problem, window);
    return LGF_OK;
}
