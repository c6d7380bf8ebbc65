/* A table is cut into blocks that share nothing, in a way that does not depend on the threads. So a
 * window costs the same anywhere, and the values are the same on any number of threads. */
#include "lib/base/memory.h"
#include "lib/base/underflow.h"
#include "lib/kernels/heat/block.h"
#include "lib/kernels/heat/heat.h"

#include <omp.h>
#include <stdlib.h>

static const int64_t block_limit[LGF_AXES_MAX] = {HEAT_LAYERS_MAX, HEAT_ROWS_MAX, HEAT_COLUMNS_MAX};

/* Work that repays waking one more thread. */
#define SECONDS_PER_THREAD 1e-4

static int64_t longest_length(const lgf_range *ranges) {
    int64_t longest = 1;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        longest = lgf_length(ranges[axis]) > longest ? lgf_length(ranges[axis]) : longest;
    }
    return longest;
}

lgf_cost lgf_heat_cost(const lgf_range *ranges) {
    double entries = 1;
    double lines = 0;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        entries *= (double)lgf_length(ranges[axis]);
        lines += (double)lgf_length(ranges[axis]);
    }
    if (entries == 1) {
        return (lgf_cost){1e-6, 0};
    }
    return (lgf_cost){5e-6 + 6e-8 * lines + 2e-9 * entries,
                      (double)(lgf_heat_block_space(longest_length(ranges)) * sizeof(double))};
}

static int useful_threads(const lgf_range *ranges, int threads) {
    const double useful = 1 + lgf_heat_cost(ranges).seconds / SECONDS_PER_THREAD;
    return useful < threads ? (int)useful : threads;
}

lgf_status lgf_heat_reserve(heat_space *space, const lgf_range *ranges, int threads) {
    const size_t count =
        lgf_heat_block_space(longest_length(ranges)) * (size_t)useful_threads(ranges, threads);
    if (count > space->count) {
        free(space->doubles);
        space->doubles = lgf_allocate(count, sizeof *space->doubles);
        space->count = space->doubles ? count : 0;
    }
    return space->doubles ? LGF_OK : LGF_NO_MEMORY;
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

static void fill_block(const heat_kernel *kernel, const lgf_window *window, const heat_block *whole,
                       int64_t number, double *space) {
    const heat_block block = nth_block(whole, number);
    const unsigned mode = lgf_underflow_flush();
    lgf_heat_block(kernel, &block, space, window->values, window->errors);
    lgf_underflow_restore(mode);
}

/* The bound grows with |value|, which is largest at one of two corners. */
static void note_worst(const heat_kernel *kernel, const lgf_window *window, lgf_worst *worst) {
    const lgf_range n = window->range[0];
    const lgf_range m = window->range[1];
    worst->n = kernel->difference ? n.last : n.first;
    worst->m = kernel->difference ? m.last : m.first;
    lgf_heat_errors(kernel, 1, 1, window->values + lgf_window_offset(window, worst->n, worst->m),
                    &worst->error);
}

void lgf_heat_table(const heat_kernel *kernel, const lgf_window *window, const heat_space *space,
                    int threads, lgf_worst *worst) {
    const heat_block whole = whole_block(window);
    const int64_t blocks = pieces(&whole, LAYER) * pieces(&whole, ROW) * pieces(&whole, COLUMN);
    const size_t share = lgf_heat_block_space(longest_length(window->range));
    threads = useful_threads(window->range, blocks < threads ? (int)blocks : threads);
    if (threads == 1) {
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(kernel, window, &whole, number, space->doubles);
        }
    } else {
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (int64_t number = 0; number < blocks; number++) {
            fill_block(kernel, window, &whole, number,
                       space->doubles + share * (size_t)omp_get_thread_num());
        }
    }
    if (kernel->difference && window->range[0].first == 0 && window->range[1].first == 0) {
        window->values[0] = 0;
    }
    note_worst(kernel, window, worst);
}

void lgf_heat_value(const heat_kernel *kernel, const int64_t *index, double *value, double *error) {
    const double at[LGF_AXES_MAX] = {(double)index[0], (double)index[1], (double)index[2]};
    const unsigned mode = lgf_underflow_flush();
    *value = LGF_SIMD_SELECT(lgf_heat_point, kernel->isa)(kernel, at);
    if (kernel->difference && index[0] == 0 && index[1] == 0) {
        *value = 0;
    }
    lgf_heat_errors(kernel, 1, 1, value, error);
    lgf_underflow_restore(mode);
}
