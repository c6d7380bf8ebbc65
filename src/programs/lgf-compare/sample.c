#include "sample.h"

#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>

/* A table is certified whole within these limits: 256 MiB with the method's values. */
#define WHOLE_SECONDS_MAX 10.0
#define WHOLE_ENTRIES_MAX 8388608.0

static axis_sample sample_axis(int64_t length, int64_t count) {
    axis_sample axis = {(size_t)(count < length ? count : length), .whole = count >= length};
    for (int64_t i = 1; !axis.whole && i < count; i++) {
        const int64_t ideal = llround(pow((double)length, (double)i / (double)(count - 1))) - 1;
        axis.indices[i] = ideal > axis.indices[i - 1] ? ideal : axis.indices[i - 1] + 1;
    }
    return axis;
}

/* One thread: the cells are forked later, and OpenMP does not survive a fork. */
sample sample_of(const study *study, cell cell) {
    const table_size size = study->sizes.items[cell.size];
    return (sample){
        lgf_lattice_2d(study->c.items[cell.c], study->alpha.items[cell.alpha]),
        {sizeof(lgf_options), .threads = 1, .difference = study->difference, .order = study->order},
        size,
        sample_axis(size.n, study->axis_samples[cell.size]),
        sample_axis(size.m, study->axis_samples[cell.size]),
        NULL};
}

/* For every c and alpha of the study. */
static bool can_certify_whole(const study *study, size_t place) {
    const table_size size = study->sizes.items[place];
    const lgf_range ranges[] = {{0, size.n - 1}, {0, size.m - 1}};
    bool can = lgf_entries(2, ranges) <= WHOLE_ENTRIES_MAX;
    for (size_t i = 0; can && i < study->c.count * study->alpha.count; i++) {
        const sample sample = sample_of(
            study, (cell){.c = i % study->c.count, .size = place, .alpha = i / study->c.count});
        can =
            reference_window_seconds(&sample.lattice, &sample.options, ranges) <= WHOLE_SECONDS_MAX;
    }
    return can;
}

void sample_choose(study *study) {
    for (size_t i = 0; i < study->sizes.count; i++) {
        study->axis_samples[i] = study->axis_sample > 0        ? study->axis_sample
                                 : can_certify_whole(study, i) ? INT64_MAX
                                                               : AXIS_SAMPLE_USUAL;
    }
}

void sample_clear(sample *sample) {
    free(sample->values);
    sample->values = NULL;
}

static int64_t n_of(const sample *sample, size_t i) {
    return sample_index(&sample->n, i / sample->m.count);
}

static int64_t m_of(const sample *sample, size_t i) {
    return sample_index(&sample->m, i % sample->m.count);
}

void sample_take(const sample *sample, const double *table, sampled_table *taken) {
    for (size_t i = 0; i < sample_size(sample); i++) {
        taken->values[i] = table[n_of(sample, i) * sample->size.m + m_of(sample, i)];
    }
    taken->not_finite = 0;
    for (int64_t i = 0; i < sample->size.n * sample->size.m; i++) {
        if (!isfinite(table[i]) && taken->not_finite++ == 0) {
            taken->first_not_finite = i;
        }
    }
}

static exit_status certify(sample *sample) {
    if (sample->values) {
        return STATUS_DONE;
    }
    sample->values = lgf_allocate(sample_size(sample), sizeof *sample->values);
    lgf_status status = sample->values ? LGF_OK : LGF_NO_MEMORY;
    const size_t step = sample->n.whole && sample->m.whole ? sample_size(sample) : 1;
    for (size_t i = 0; status == LGF_OK && i < sample_size(sample); i += step) {
        const size_t last = i + step - 1;
        const lgf_range ranges[] = {{n_of(sample, i), n_of(sample, last)},
                                    {m_of(sample, i), m_of(sample, last)}};
        status = reference_window(&sample->lattice, &sample->options, ranges, sample->values + i);
    }
    return status == LGF_OK ? STATUS_DONE : STATUS_FAILURE;
}

exit_status sample_measure(sample *sample, const sampled_table *taken, outcome *outcome) {
    outcome->sample_size = sample_size(sample);
    if (taken->not_finite > 0) {
        outcome->absolute_error = outcome->relative_error = INFINITY;
        outcome->worst_n = taken->first_not_finite / sample->size.m;
        outcome->worst_m = taken->first_not_finite % sample->size.m;
        return STATUS_DONE;
    }
    const exit_status status = certify(sample);
    outcome->absolute_error = -1;
    outcome->relative_error = 0;
    for (size_t i = 0; status == STATUS_DONE && i < sample_size(sample); i++) {
        const double error = reference_error(sample->values[i], taken->values[i]);
        const double size = fabs(sample->values[i].value);
        if (error > outcome->absolute_error) {
            outcome->absolute_error = error;
            outcome->worst_n = n_of(sample, i);
            outcome->worst_m = m_of(sample, i);
        }
        if (size >= LGF_VALUE_MIN) {
            outcome->relative_error = fmax(outcome->relative_error, error / size);
        }
    }
    return status;
}
