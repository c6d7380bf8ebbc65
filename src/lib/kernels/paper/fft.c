/* Algorithm 1 of Hou and Colonius: the trapezoid rule for a whole row at once, by FFT.
 *
 * A forced N_pts gives the rule of 2 N_pts nodes at every n. Past n = N_pts its values are mirror
 * images, and repeat with the period 2 N_pts; their error bounds say how little they are worth.
 */
#include "lib/base/memory.h"
#include "lib/base/stop.h"
#include "lib/base/threads.h"
#include "lib/base/vector/underflow.h"
#include "lib/kernels/modes.h"
#include "lib/kernels/paper/fft_block.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

/* FFTW's tables, for a length with no large prime factor. */
#define FFTW_BYTES_PER_POINT 16.0

typedef struct fft_state {
    lgf_fft_scheme scheme;
    int threads;
    double *memory; /* the spaces of the threads, one after another */
    int64_t capacity;
    fftw_plan transform;
    int64_t planned_length;
} fft_state;

static int64_t doubles_of_sums(const lgf_fft_scheme *scheme) {
    return scheme->rows / 2 * lgf_fft_padded(scheme->columns);
}

static int64_t doubles_of_space(const lgf_fft_scheme *scheme) {
    const int sum_arrays = lgf_fft_terms(scheme) > LGF_FFT_PLAIN_TERMS ? 3 : 1;
    return 3 * lgf_fft_padded(scheme->length) + lgf_fft_padded(scheme->columns) +
           sum_arrays * doubles_of_sums(scheme);
}

static lgf_fft_space space_of_thread(const fft_state *state, int thread) {
    const lgf_fft_scheme *scheme = &state->scheme;
    lgf_fft_space space = {.samples = state->memory + thread * doubles_of_space(scheme)};
    space.losses = space.samples + lgf_fft_padded(scheme->length);
    space.spectrum = space.losses + lgf_fft_padded(scheme->length);
    space.twiddles = space.spectrum + lgf_fft_padded(scheme->length);
    space.sums = space.twiddles + lgf_fft_padded(scheme->columns);
    if (lgf_fft_terms(scheme) > LGF_FFT_PLAIN_TERMS) {
        space.totals = space.sums + doubles_of_sums(scheme);
        space.excess = space.totals + doubles_of_sums(scheme);
    }
    return space;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    const lgf_fft_scheme scheme = lgf_fft_choose_scheme(problem, ranges[0], ranges[1]);
    return (lgf_cost){scheme.seconds, (double)doubles_of_space(&scheme) * sizeof(double) +
                                          (double)scheme.length * FFTW_BYTES_PER_POINT};
}

static lgf_status reserve_memory(fft_state *state) {
    const int64_t needed = state->threads * doubles_of_space(&state->scheme);
    if (needed > state->capacity) {
        free(state->memory);
        state->memory = lgf_allocate((size_t)needed, sizeof *state->memory);
        state->capacity = state->memory ? needed : 0;
    }
    return state->memory ? LGF_OK : LGF_NO_MEMORY;
}

static lgf_status plan_transform(fft_state *state, int32_t planning) {
    if (state->transform && state->planned_length == state->scheme.length) {
        return LGF_OK;
    }
    lgf_fftw_destroy(state->transform);
    state->planned_length = state->scheme.length;
    const lgf_fft_space space = space_of_thread(state, 0);
    const lgf_transform transform = {.kind = LGF_TRANSFORM_BACKWARD,
                                     .axes = {{state->scheme.length, 1, 1}},
                                     .in = space.samples,
                                     .out = space.spectrum,
                                     .flags = FFTW_PRESERVE_INPUT};
    return lgf_fftw_plan(&state->transform, &transform, planning);
}

static lgf_status prepare(const lgf_problem *problem, const lgf_range *ranges, void **kept) {
    fft_state *state = *kept;
    if (!state) {
        *kept = state = lgf_allocate(1, sizeof *state);
        if (!state) {
            return LGF_NO_MEMORY;
        }
        *state = (fft_state){.memory = NULL};
    }
    state->scheme = lgf_fft_choose_scheme(problem, ranges[0], ranges[1]);
    state->threads = lgf_useful_threads(problem->options.threads, (double)state->scheme.blocks,
                                        state->scheme.seconds / THREAD_SECONDS);
    const lgf_status status = reserve_memory(state);
    return status == LGF_OK ? plan_transform(state, problem->options.planning) : status;
}

static void release(void *kept) {
    fft_state *state = kept;
    lgf_fftw_destroy(state->transform);
    free(state->memory);
    free(state);
}

static lgf_status table(const lgf_problem *problem, void *kept, const lgf_window *window,
                        lgf_worst *worst) {
    const fft_state *state = kept;
    const lgf_fft_scheme *scheme = &state->scheme;
    const lgf_window view = lgf_rule_view(&scheme->rule, window);
    lgf_fft_block_function *fill_block = LGF_SIMD_SELECT(lgf_fft_block, problem->options.isa);
    const atomic_int *stop = lgf_stop_flag();
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel num_threads(lgf_team_size(state->threads))
    {
        const lgf_fft_space space = space_of_thread(state, omp_get_thread_num());
        const unsigned mode = lgf_underflow_flush();
        lgf_worst mine = {0};
#pragma omp for schedule(dynamic) nowait
        for (int64_t i = 0; i < scheme->blocks; i++) {
            if (lgf_is_stopped(stop)) {
                continue;
            }
            const lgf_window block =
                lgf_window_part(&view, view.range[0].first, view.range[1].first + i * scheme->rows,
                                (int64_t[]){scheme->columns, scheme->rows});
            fill_block(scheme, state->transform, &space, &block);
            lgf_rule_bound_errors(&scheme->rule, scheme->length * scheme->residues, &block, &mine);
        }
        lgf_underflow_restore(mode);
        pthread_mutex_lock(&lock);
        lgf_worst_note(worst, mine);
        pthread_mutex_unlock(&lock);
    }
    return lgf_stop_status(stop);
}

/* For the fallback that takes a third axis. c = 0 is met only with a period, whose other modes are
 * screened. */
static lgf_status admit_modes(const lgf_problem *problem) {
    if (problem->axes == 2) {
        return lgf_admit(problem, lgf_fft_method.meets, lgf_fft_method.title);
    }
    return problem->axis[2].periodic
               ? LGF_OK
               : LGF_FAIL(LGF_UNSUPPORTED,
                          "the FFT method cannot take a third axis without a period (--period); "
                          "use the heat kernel (lgf-3d)");
}

static const lgf_modes_settings modes_settings = {&lgf_fft_method, .truncates_planes = true};

static const lgf_method_def modes_method = {.title = "the FFT method",
                                            .meets = LGF_PLANE | LGF_THIRD_AXIS | LGF_PERIOD |
                                                     LGF_ZERO_C,
                                            .settings = &modes_settings,
                                            .uses_fftw = true,
                                            .admit = admit_modes,
                                            .cost = lgf_modes_cost,
                                            .prepare = lgf_modes_prepare,
                                            .release = lgf_modes_release,
                                            .table = lgf_modes_table};

const lgf_method_def lgf_fft_method = {.title = "the FFT method",
                                       .meets = LGF_PLANE | LGF_FORCED_SIZE,
                                       .fallback = &modes_method,
                                       .uses_fftw = true,
                                       .cost = cost,
                                       .prepare = prepare,
                                       .release = release,
                                       .table = table};
