#include "sample.h"

#include "io/system/process.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

/* A table is proved whole if Arb expects to need no more than this on one thread, and if it fits in
 * that part of the memory, with a method's table and the copy of it. */
#define WHOLE_SECONDS_MAX 60.0
#define WHOLE_MEMORY_FRACTION 0.5
enum { AXIS_SAMPLE_USUAL = 8 };

/* The radius of a true value, over that value or over the cell's relative_floor. */
#define RADIUS 1e-20

/* Values far under the origin's cost Arb more. So relative errors go down to LGF_VALUE_MIN only if
 * that takes under SHORT_SECONDS or at most triples the time, and otherwise to SHALLOW_FLOOR. */
#define SHALLOW_FLOOR 1e-20
#define SHORT_SECONDS 5.0

struct sample_proof {
    lgf_status status;
    char message[LGF_MESSAGE_SIZE];
    reference_value values[];
};

void *share_with_child(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

static axis_sample sample_axis(int64_t length, int64_t count) {
    axis_sample axis = {(size_t)(count < length ? count : length), .whole = count >= length};
    for (int64_t i = 1; !axis.whole && i < count; i++) {
        const int64_t ideal = llround(pow((double)length, (double)i / (double)(count - 1))) - 1;
        axis.indices[i] = ideal > axis.indices[i - 1] ? ideal : axis.indices[i - 1] + 1;
    }
    return axis;
}

sample sample_of(const cell *cell) {
    sample sample = {cell, .parts = cell->lattice.is_complex ? 2 : 1};
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        sample.axis[axis] = sample_axis(cell->size[axis], cell->axis_sample);
    }
    return sample;
}

static size_t proof_bytes(const sample *sample) {
    return sizeof(sample_proof) + sample_doubles(sample) * sizeof(reference_value);
}

void sample_clear(sample *sample) {
    if (sample->proof) {
        munmap(sample->proof, proof_bytes(sample));
    }
    sample->proof = NULL;
}

static void index_of(const sample *sample, size_t entry, int64_t *index) {
    for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
        index[axis] = sample_index(&sample->axis[axis], entry % sample->axis[axis].count);
        entry /= sample->axis[axis].count;
    }
}

/* Proves the sample into `values`. If that is NULL, it gives *seconds for the work. */
static lgf_status ask_arb(const sample *sample, reference_value *values, double *seconds) {
    const cell *cell = sample->cell;
    const lgf_range ranges[] = {
        {0, cell->size[0] - 1}, {0, cell->size[1] - 1}, {0, cell->size[2] - 1}};
    lgf_options options = cell->options;
    options.tolerance = 0;
    options.fast = options.threads = 0;
    reference_request request = {&cell->lattice, &options, ranges,
                                 .absolute = RADIUS * cell->relative_floor, .relative = RADIUS};
    int64_t *points = NULL;
    if (!sample_is_whole(sample)) {
        points = lgf_allocate(sample_size(sample), LGF_AXES_MAX * sizeof *points);
        if (!points) {
            return LGF_NO_MEMORY;
        }
        for (size_t i = 0; i < sample_size(sample); i++) {
            index_of(sample, i, points + LGF_AXES_MAX * i);
        }
        request.ranges = NULL;
        request.count = sample_size(sample);
        request.points = points;
    }
    const lgf_status status = values ? reference_prove(&request, values) : LGF_OK;
    *seconds = values ? 0 : reference_prove_seconds(&request);
    free(points);
    return status;
}

static double seconds_with(cell cell, int64_t axis_sample, double relative_floor) {
    cell.axis_sample = axis_sample;
    cell.relative_floor = relative_floor;
    const sample sample = sample_of(&cell);
    double seconds = INFINITY;
    ask_arb(&sample, NULL, &seconds);
    return seconds;
}

static void choose_for(cell *cell, int64_t asked) {
    const double bytes = cell_entries(cell) * (cell->lattice.is_complex ? 2 : 1) *
                         (sizeof(reference_value) + 2 * sizeof(double));
    const bool whole = asked == 0 && bytes <= WHOLE_MEMORY_FRACTION * lgf_memory_limit() &&
                       seconds_with(*cell, INT64_MAX, SHALLOW_FLOOR) <= WHOLE_SECONDS_MAX;
    cell->axis_sample = whole ? INT64_MAX : asked > 0 ? asked : AXIS_SAMPLE_USUAL;
    const double deep = seconds_with(*cell, cell->axis_sample, LGF_VALUE_MIN);
    const double shallow = seconds_with(*cell, cell->axis_sample, SHALLOW_FLOOR);
    cell->relative_floor = deep <= fmax(SHORT_SECONDS, 3 * shallow) ? LGF_VALUE_MIN : SHALLOW_FLOOR;
}

void sample_choose(study *study, int64_t asked) {
    for (cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        if (cell > study->cells && cells_alike(cell, cell - 1, IGNORE_TOLERANCE)) {
            cell->axis_sample = cell[-1].axis_sample;
            cell->relative_floor = cell[-1].relative_floor;
        } else {
            choose_for(cell, asked);
        }
    }
}

void sample_take(const sample *sample, const double *table, sampled_table *taken) {
    const int64_t *size = sample->cell->size;
    const int parts = sample->parts;
    for (size_t i = 0; i < sample_size(sample); i++) {
        int64_t at[LGF_AXES_MAX];
        index_of(sample, i, at);
        for (int part = 0; part < parts; part++) {
            taken->values[i * (size_t)parts + (size_t)part] =
                table[((at[0] * size[1] + at[1]) * size[2] + at[2]) * parts + part];
        }
    }
    taken->not_finite = 0;
    for (int64_t i = 0; i < size[0] * size[1] * size[2]; i++) {
        const bool finite = isfinite(table[i * parts]) && isfinite(table[i * parts + parts - 1]);
        if (!finite && taken->not_finite++ == 0) {
            taken->first_not_finite = i;
        }
    }
}

static int prove_in_child(void *context) {
    const sample *sample = context;
    double seconds = 0;
    sample->proof->status = ask_arb(sample, sample->proof->values, &seconds);
    snprintf(sample->proof->message, sizeof sample->proof->message, "%s", lgf_last_error());
    return 0;
}

/* In a child, so that it can use threads: the cells are forked later, and OpenMP does not survive
 * a fork. A ball that is wider than was asked for is still right, and its radius is counted. */
static exit_status prove(sample *sample) {
    if (sample->proof) {
        return STATUS_DONE;
    }
    sample->proof = share_with_child(proof_bytes(sample));
    if (!sample->proof) {
        return LGF_FAIL(STATUS_FAILURE, "there is no memory for the true values; give --sample");
    }
    const process_result result =
        process_run(&(process_request){.function = prove_in_child, .context = sample});
    if (!process_succeeded(&result)) {
        process_describe(&result, sample->proof->message, sizeof sample->proof->message);
    } else if (lgf_has_values(sample->proof->status)) {
        return STATUS_DONE;
    }
    return LGF_FAIL(STATUS_FAILURE, "Arb did not give the true values: %.400s",
                    sample->proof->message);
}

static void place_not_finite(const cell *cell, int64_t place, outcome *outcome) {
    outcome->absolute_error = outcome->relative_error = INFINITY;
    for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
        outcome->worst[axis] = place % cell->size[axis];
        place /= cell->size[axis];
    }
}

exit_status sample_measure(sample *sample, const sampled_table *taken, outcome *outcome,
                           double *bound) {
    outcome->sample_size = sample_size(sample);
    if (taken->not_finite > 0) {
        place_not_finite(sample->cell, taken->first_not_finite, outcome);
        return STATUS_DONE;
    }
    const exit_status status = prove(sample);
    outcome->absolute_error = -1;
    outcome->relative_error = *bound = 0;
    for (size_t i = 0; status == STATUS_DONE && i < sample_size(sample); i++) {
        const reference_value *truth = sample->proof->values + i * (size_t)sample->parts;
        const double *value = taken->values + i * (size_t)sample->parts;
        double error = reference_error(truth[0], value[0]);
        double size = fabs(truth[0].value);
        double radius = truth[0].radius;
        if (sample->parts == 2) {
            error = hypot(error, reference_error(truth[1], value[1]));
            size = hypot(size, truth[1].value);
            radius += truth[1].radius;
        }
        if (error > outcome->absolute_error) {
            outcome->absolute_error = error;
            index_of(sample, i, outcome->worst);
        }
        if (size >= sample->cell->relative_floor && size > radius) {
            outcome->relative_error = fmax(outcome->relative_error, error / size);
        }
        *bound = fmax(*bound, error + radius);
    }
    return status;
}
