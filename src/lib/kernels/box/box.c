/* The method of the periodic box: its cost, its memory and its FFTW plans. */
#include "lib/kernels/box/box.h"

#include "lib/base/memory.h"
#include "lib/kernels/modes.h"

#include <stdlib.h>

enum { DOUBLES_PER_LINE = 8 /* of the cache */, FFTW_DOUBLES_PER_POINT = 2 };

static double wanted(const box_axis *axis) {
    return fmax(0, (double)lgf_length(axis->near));
}

/* The axis of the first pass, chosen to leave less work for the second. */
static int inner_axis(const box_design *design) {
    const box_axis *axes = design->axis;
    return wanted(&axes[1]) * axes[0].size < wanted(&axes[0]) * axes[1].size;
}

static double line_seconds(double length) {
    const double doublings = fmax(0, log2(length / FFT_CACHED_LENGTH));
    return FFT_CALL_SECONDS + length * (BOX_POINT_SECONDS + FFT_DOUBLING_SECONDS * doublings);
}

static lgf_cost design_cost(const lgf_problem *problem, const box_design *design,
                            const lgf_range *ranges) {
    lgf_cost cost = {BOX_SETUP_SECONDS + BOX_ENTRY_SECONDS * lgf_entries(2, ranges),
                     sizeof(double) * (double)lgf_length(ranges[1])};
    if (!box_is_empty(design)) {
        const box_axis *inner = &design->axis[inner_axis(design)];
        const box_axis *outer = &design->axis[!inner_axis(design)];
        const double parts = lgf_value_parts(problem);
        const double angles = outer->size / 2 + 1;
        const bool smooth =
            !problem->options.forced_size ||
            lgf_fftw_size(problem->options.forced_size) == problem->options.forced_size;
        cost.seconds +=
            (angles * line_seconds(inner->size) + wanted(inner) * line_seconds(outer->size)) *
            parts / 2 * (smooth ? 1 : FFT_PRIME_SLOWDOWN);
        cost.bytes +=
            sizeof(double) * (angles * (wanted(inner) + 1) * parts +
                              (4 + 1 + FFTW_DOUBLES_PER_POINT) * (inner->size + outer->size));
    }
    return cost;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    const box_design design = lgf_box_design(problem, ranges);
    return design_cost(problem, &design, ranges);
}

static int64_t padded(int64_t doubles) {
    return (doubles + DOUBLES_PER_LINE - 1) / DOUBLES_PER_LINE * DOUBLES_PER_LINE;
}

static lgf_status reserve(box_state *state, const lgf_range *ranges) {
    const int64_t angles[] = {state->size[INNER] / 2 + 1, state->size[OUTER] / 2 + 1};
    const struct {
        double **array;
        int64_t doubles;
    } parts[] = {{&state->lines, 2 * state->line * state->threads},
                 {&state->symbols[INNER], angles[INNER]},
                 {&state->symbols[OUTER], angles[OUTER]},
                 {&state->middle, angles[OUTER] * state->kept},
                 {&state->truncation, lgf_length(ranges[1])}};
    const size_t count = sizeof parts / sizeof parts[0];
    size_t needed = 0;
    for (size_t i = 0; i < count; i++) {
        needed += (size_t)padded(parts[i].doubles);
    }
    if (needed > state->capacity) {
        free(state->memory);
        state->memory = lgf_allocate(needed, sizeof *state->memory);
        state->capacity = state->memory ? needed : 0;
    }
    for (size_t i = 0, at = 0; state->memory && i < count;
         at += (size_t)padded(parts[i++].doubles)) {
        *parts[i].array = state->memory + at;
    }
    return state->memory ? LGF_OK : LGF_NO_MEMORY;
}

static lgf_status plan_pass(box_state *state, int pass, int32_t planning) {
    if (state->transforms[pass] && state->planned[pass] == state->size[pass]) {
        return LGF_OK;
    }
    lgf_fftw_destroy(state->transforms[pass]);
    state->planned[pass] = state->size[pass];
    const lgf_transform transform = {.kind = LGF_TRANSFORM_BACKWARD,
                                     .axes = {{state->size[pass], 1, 1}},
                                     .in = state->lines,
                                     .out = state->lines + state->line,
                                     .flags = FFTW_DESTROY_INPUT};
    return lgf_fftw_plan(&state->transforms[pass], &transform, planning);
}

static lgf_status prepare(const lgf_problem *problem, const lgf_range *ranges, void **kept) {
    box_state *state = *kept;
    if (!state) {
        *kept = state = lgf_allocate(1, sizeof *state);
        if (!state) {
            return LGF_NO_MEMORY;
        }
        *state = (box_state){.memory = NULL};
    }
    state->design = lgf_box_design(problem, ranges);
    const box_design *design = &state->design;
    for (int pass = INNER; pass <= OUTER; pass++) {
        state->axis[pass] = inner_axis(design) != pass;
        state->size[pass] =
            box_is_empty(design) ? 1 : (int64_t)design->axis[state->axis[pass]].size;
    }
    const int64_t doubles =
        (int64_t)wanted(&design->axis[state->axis[INNER]]) * lgf_value_parts(problem);
    state->line = padded(2 * state->size[state->size[OUTER] > state->size[INNER]]);
    state->kept = doubles + doubles % 2;
    state->threads =
        lgf_useful_threads(problem->options.threads, (double)state->size[OUTER] / 4,
                           design_cost(problem, design, ranges).seconds / THREAD_SECONDS);
    lgf_status status = reserve(state, ranges);
    for (int pass = INNER; pass <= OUTER && status == LGF_OK; pass++) {
        status = plan_pass(state, pass, problem->options.planning);
    }
    return status;
}

static void release(void *kept) {
    box_state *state = kept;
    lgf_fftw_destroy(state->transforms[INNER]);
    lgf_fftw_destroy(state->transforms[OUTER]);
    free(state->memory);
    free(state);
}

static const lgf_modes_settings modes_settings = {&lgf_box_method, .truncates_planes = false};

/* The fallback that takes a third axis. */
static const lgf_method_def modes_method = {.title = "the periodic box",
                                            .meets = LGF_PLANE | LGF_THIRD_AXIS | LGF_PERIOD |
                                                     LGF_HIGH_ORDER | LGF_COMPLEX,
                                            .settings = &modes_settings,
                                            .uses_fftw = true,
                                            .cost = lgf_modes_cost,
                                            .prepare = lgf_modes_prepare,
                                            .release = lgf_modes_release,
                                            .table = lgf_modes_table};

const lgf_method_def lgf_box_method = {.title = "the periodic box",
                                       .meets = LGF_PLANE | LGF_HIGH_ORDER | LGF_COMPLEX |
                                                LGF_FORCED_SIZE,
                                       .fallback = &modes_method,
                                       .uses_fftw = true,
                                       .cost = cost,
                                       .prepare = prepare,
                                       .release = release,
                                       .table = lgf_box_table};
