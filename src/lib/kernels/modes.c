#include "lib/kernels/modes.h"

#include "lib/base/memory.h"
#include "lib/base/stop.h"
#include "lib/kernels/box/box.h"
#include "lib/kernels/paper/bounds.h"

#include <float.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* The part of the tolerance that the planes get. An open axis leaves half of that to its images. */
#define PLANE_FRACTION 0.9

/* Longer periods are refused for their cost, and would overflow the arithmetic below. */
#define PERIOD_MAX 1e10

/* Eight doubles, a cache line, keep the planes from falling into one set of the cache. */
enum { LINE_DOUBLES = 8 };

/* One B_k, and the part of the window that its method has to compute. */
typedef struct mode_plane {
    const lgf_method_def *method;
    lgf_problem problem;
    lgf_range ranges[LGF_AXES_MAX];
    bool is_negligible;
    void *state;
    double error;
} mode_plane;

typedef struct modes_state {
    box_axis third; /* for a periodic axis only its size and `near` are set */
    int64_t period;
    int64_t count; /* of the wavenumbers 0 to P / 2 */
    mode_plane *planes;
    int threads;
    int64_t plane_doubles;
    int64_t line_doubles;
    double *memory; /* the planes, and then a line in and a line out for each thread */
    size_t capacity;
    fftw_plan transform;
} modes_state;

static box_axis third_axis(const lgf_problem *problem, const lgf_range *ranges) {
    if (problem->axis[2].periodic) {
        return (box_axis){.size = (double)problem->axis[2].length, .near = ranges[2]};
    }
    /* Each mode along n only adds to c^2, so the bounds of the plane (m,l) hold for G too. */
    lgf_problem side = *problem;
    side.axes = 2;
    side.axis[0] = problem->axis[1];
    side.axis[1] = problem->axis[2];
    return lgf_box_design(&side, ranges + 1).axis[1];
}

/* With the fast option each mode ends where B_k <= exp(-rate index) / c_k^2 is under the tolerance,
 * which is sooner than G does. */
static void truncate_plane(mode_plane *plane) {
    const lgf_problem *problem = &plane->problem;
    const double exponent = -log(problem->c * problem->c * problem->options.tolerance);
    for (int axis = 0; axis < 2; axis++) {
        lgf_range *range = &plane->ranges[axis];
        const double last = exponent / lgf_decay_rate(problem->c, problem->axis[axis].coupling);
        plane->is_negligible |= last < (double)range->first;
        if (last < (double)range->last) {
            range->last = (int64_t)fmax(last, (double)range->first);
            plane->error = problem->options.tolerance;
        }
    }
    plane->error = plane->is_negligible ? problem->options.tolerance : plane->error;
}

/* The paper has no algorithm for the mean at c = 0, so that one plane is the heat kernel's. */
static mode_plane plane_of(const lgf_problem *problem, const lgf_range *ranges, int64_t k,
                           int64_t period) {
    const lgf_modes_settings *settings = problem->settings;
    mode_plane plane = {settings->plane_method,
                        lgf_problem_mode(problem, lgf_symbol(problem->axis[2].stencil, k, period)),
                        .ranges = {ranges[0], ranges[1]}};
    plane.problem.settings = NULL;
    plane.problem.options.tolerance *= PLANE_FRACTION / (problem->axis[2].periodic ? 1 : 2);
    if (plane.problem.c == 0) {
        plane.method = &lgf_heat_method;
        plane.problem.options.difference = 1;
    }
    /* This cannot fail: a method for three axes meets no demand that its planes' method does not.
     */
    (void)lgf_method_adopt(&plane.method, &plane.problem);
    if (plane.problem.options.fast && settings->truncates_planes &&
        plane.method == settings->plane_method) {
        truncate_plane(&plane);
    }
    return plane;
}

/* A plane costs less as k grows, so each sampled one stands for those up to the next sample. */
lgf_cost lgf_modes_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const double size = third_axis(problem, ranges).size;
    const double doubles = lgf_entries(2, ranges) * lgf_value_parts(problem);
    lgf_cost total = {doubles / 2 * (FFT_CALL_SECONDS + size * BOX_POINT_SECONDS),
                      (size / 2 + 1) * (sizeof(double) * (doubles + 8) + sizeof(mode_plane))};
    const int64_t period = (int64_t)fmin(size, PERIOD_MAX);
    for (int64_t k = 0; k <= period / 2; k += 1 + k / 2) {
        const mode_plane plane = plane_of(problem, ranges, k, period);
        const lgf_cost one = plane.method->cost(&plane.problem, plane.ranges);
        const int64_t alike = 1 + (k / 2 < period / 2 - k ? k / 2 : period / 2 - k);
        total.seconds += (double)alike * one.seconds;
        total.bytes += (double)alike * one.bytes;
    }
    return total;
}

static void release_planes(modes_state *state) {
    for (int64_t k = 0; k < state->count; k++) {
        if (state->planes[k].state) {
            state->planes[k].method->release(state->planes[k].state);
        }
    }
    free(state->planes);
    lgf_fftw_destroy(state->transform);
    *state = (modes_state){.memory = state->memory, .capacity = state->capacity};
}

void lgf_modes_release(void *kept) {
    modes_state *state = kept;
    release_planes(state);
    free(state->memory);
    free(state);
}

static lgf_status reserve_planes(modes_state *state, int64_t period) {
    if (state->period == period) {
        return LGF_OK;
    }
    release_planes(state);
    state->planes = lgf_allocate((size_t)(period / 2 + 1), sizeof *state->planes);
    if (!state->planes) {
        return LGF_NO_MEMORY;
    }
    state->period = period;
    state->count = period / 2 + 1;
    memset(state->planes, 0, (size_t)state->count * sizeof *state->planes);
    return LGF_OK;
}

static int64_t padded(int64_t doubles) {
    return (doubles / LINE_DOUBLES + 1) * LINE_DOUBLES;
}

static double *line_of_thread(const modes_state *state, int thread) {
    return state->memory + state->count * state->plane_doubles + 2 * state->line_doubles * thread;
}

static lgf_status reserve_memory(modes_state *state, int64_t doubles, int32_t planning) {
    state->plane_doubles = padded(doubles);
    state->line_doubles = padded(2 * state->period);
    const size_t needed =
        (size_t)(state->count * state->plane_doubles + 2 * state->line_doubles * state->threads);
    if (needed > state->capacity) {
        free(state->memory);
        state->memory = lgf_allocate(needed, sizeof *state->memory);
        state->capacity = state->memory ? needed : 0;
    }
    if (!state->memory || state->transform) {
        return state->memory ? LGF_OK : LGF_NO_MEMORY;
    }
    const lgf_transform transform = {.kind = LGF_TRANSFORM_BACKWARD,
                                     .axes = {{state->period, 1, 1}},
                                     .in = line_of_thread(state, 0),
                                     .out = line_of_thread(state, 0) + state->line_doubles,
                                     .flags = FFTW_DESTROY_INPUT};
    return lgf_fftw_plan(&state->transform, &transform, planning);
}

/* The threads take whole planes if there are enough, and otherwise work together on each. */
static bool threads_take_planes(const modes_state *state) {
    return state->count >= 2 * (int64_t)state->threads;
}

lgf_status lgf_modes_prepare(const lgf_problem *problem, const lgf_range *ranges, void **kept) {
    modes_state *state = *kept;
    if (!state) {
        *kept = state = lgf_allocate(1, sizeof *state);
        if (!state) {
            return LGF_NO_MEMORY;
        }
        *state = (modes_state){.planes = NULL};
    }
    const box_axis third = third_axis(problem, ranges);
    const int64_t doubles = (int64_t)lgf_entries(2, ranges) * lgf_value_parts(problem);
    lgf_status status = reserve_planes(state, (int64_t)third.size);
    state->third = third;
    state->threads =
        problem->options.threads == 1
            ? 1
            : lgf_useful_threads(problem->options.threads, INFINITY,
                                 lgf_modes_cost(problem, ranges).seconds / THREAD_SECONDS);
    status = status == LGF_OK ? reserve_memory(state, doubles, problem->options.planning) : status;
    for (int64_t k = 0; status == LGF_OK && k < state->count; k++) {
        mode_plane *plane = &state->planes[k];
        void *own = plane->state;
        *plane = plane_of(problem, ranges, k, state->period);
        plane->state = own;
        plane->problem.options.threads = threads_take_planes(state) ? 1 : state->threads;
        if (!plane->is_negligible) {
            status = plane->method->prepare(&plane->problem, plane->ranges, &plane->state);
        }
    }
    return status;
}

/* After its `prepare`, a plane's method fails only if it is interrupted. */
static void fill_plane(mode_plane *plane, const lgf_window *whole, double *values) {
    if (plane->error > 0) {
        memset(values, 0, sizeof *values * (size_t)lgf_entries(2, whole->range));
    }
    lgf_worst worst = {0};
    if (!plane->is_negligible) {
        const lgf_window window = {.axes = 2,
                                   .parts = whole->parts,
                                   .range = {plane->ranges[0], plane->ranges[1]},
                                   .stride = {lgf_length(whole->range[1]), 1},
                                   .values = values};
        (void)plane->method->table(&plane->problem, plane->state, &window, &worst);
    }
    /* c_k^2 is rounded, and |c^2 dB/dc^2| is at most 1 / |c^2| and 0.4 / sqrt(alpha). */
    const double c = plane->problem.c;
    const double slope = fmin(1 / (c * c), 0.4 / sqrt(lgf_alpha(&plane->problem)));
    plane->error = fmax(plane->error, worst.error) + 4 * DBL_EPSILON * slope;
}

/* Sums the modes of the doubles `column` and `column` + 1 of the planes. The modes are even in k,
 * so the two travel as one complex line, and need no untangling. Returns the sum of their sizes. */
static double sum_modes(const modes_state *state, const lgf_window *window, int64_t column,
                        double *line) {
    const int64_t period = state->period;
    const int parts = window->parts;
    const int64_t width = lgf_length(window->range[1]);
    const int both = column + 1 < lgf_length(window->range[0]) * width * parts;
    double size = 0;
    for (int64_t k = 0; k < state->count; k++) {
        const double *from = state->memory + k * state->plane_doubles + column;
        const int64_t mirror = k == 0 ? 0 : period - k;
        line[2 * k] = line[2 * mirror] = from[0];
        line[2 * k + 1] = line[2 * mirror + 1] = both ? from[1] : 0;
        size += fabs(line[2 * k]) + fabs(line[2 * k + 1]);
    }
    const double *sums = line + state->line_doubles;
    fftw_execute_dft(state->transform, (fftw_complex *)line,
                     (fftw_complex *)(line + state->line_doubles));
    const lgf_range l_range = window->range[2];
    const double scale = 1 / (double)period;
    for (int i = 0; i <= both; i++) {
        const int64_t entry = (column + i) / parts;
        double *values =
            window->values + (column + i) % parts +
            parts * (entry / width * window->stride[0] + entry % width * window->stride[1]);
        for (int64_t l = l_range.first, k = l % period; l <= l_range.last;
             l++, k = k + 1 < period ? k + 1 : 0) {
            values[(l - l_range.first) * parts * window->stride[2]] =
                l <= state->third.near.last ? scale * sums[2 * k + i] : 0;
        }
    }
    return 2 * scale * size;
}

/* Every entry has the mean of the planes' largest errors, and on an open axis its images too. */
static void bound_errors(const lgf_problem *problem, const modes_state *state, double size,
                         const lgf_window *window, lgf_worst *worst) {
    double shared = (3 + log2((double)state->period) / 4) * DBL_EPSILON * size;
    for (int64_t k = 0; k < state->count; k++) {
        const int copies = k == 0 || 2 * k == state->period ? 1 : 2;
        shared += copies * state->planes[k].error / (double)state->period;
    }
    const lgf_range *range = window->range;
    for (int64_t l = range[2].first; l <= range[2].last; l++) {
        const double error = (l <= state->third.near.last ? shared : 0) +
                             (problem->axis[2].periodic ? 0 : lgf_box_truncation(&state->third, l));
        lgf_worst_note(worst, (lgf_worst){error, {range[0].first, range[1].first, l}});
        for (int64_t n = range[0].first; window->errors && n <= range[0].last; n++) {
            for (int64_t m = range[1].first; m <= range[1].last; m++) {
                window->errors[lgf_window_offset(window, n, m) +
                               (l - range[2].first) * window->stride[2]] = error;
            }
        }
    }
}

lgf_status lgf_modes_table(const lgf_problem *problem, void *kept, const lgf_window *window,
                           lgf_worst *worst) {
    const modes_state *state = kept;
    const atomic_int *stop = lgf_stop_flag();
    if (threads_take_planes(state)) {
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(state->threads))
        for (int64_t k = 0; k < state->count; k++) {
            if (!lgf_is_stopped(stop)) {
                fill_plane(&state->planes[k], window, state->memory + k * state->plane_doubles);
            }
        }
    } else {
        for (int64_t k = 0; k < state->count; k++) {
            fill_plane(&state->planes[k], window, state->memory + k * state->plane_doubles);
        }
    }
    if (lgf_is_stopped(stop)) {
        return lgf_stop_status(stop);
    }
    const int64_t doubles = (int64_t)lgf_entries(2, window->range) * window->parts;
    double size = 0;
#pragma omp parallel for reduction(max : size) num_threads(lgf_team_size(state->threads))
    for (int64_t column = 0; column < doubles; column += 2) {
        size = fmax(size,
                    sum_modes(state, window, column, line_of_thread(state, omp_get_thread_num())));
    }
    bound_errors(problem, state, size, window, worst);
    return LGF_OK;
}
