#include "sample.h"

#include <math.h>

axis_sample sample_axis(int64_t length, int64_t count) {
    count = count < length ? count : length;
    axis_sample axis = {.count = (size_t)count};
    for (int64_t i = 1; i < count; i++) {
        const int64_t ideal = llround(pow((double)length, (double)i / (double)(count - 1))) - 1;
        axis.indices[i] = ideal > axis.indices[i - 1] ? ideal : axis.indices[i - 1] + 1;
    }
    return axis;
}

void sample_start(sample *sample, const study *study, cell cell) {
    sample->c = study->c.items[cell.c];
    sample->alpha = study->alpha.items[cell.alpha];
    sample->difference = study->difference;
    sample->size = study->sizes.items[cell.size];
    sample->n = sample_axis(sample->size.n, study->axis_sample);
    sample->m = sample_axis(sample->size.m, study->axis_sample);
    sample->certified = false;
}

static size_t sample_size(const sample *sample) {
    return sample->n.count * sample->m.count;
}

static int64_t n_of(const sample *sample, size_t i) {
    return sample->n.indices[i / sample->m.count];
}

static int64_t m_of(const sample *sample, size_t i) {
    return sample->m.indices[i % sample->m.count];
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

/* On this thread alone: the cells are forked later, and OpenMP does not survive a fork. */
static exit_status certify(sample *sample) {
    lgf_status status = LGF_OK;
    for (size_t i = 0; status == LGF_OK && !sample->certified && i < sample_size(sample); i++) {
        status = reference_certified(sample->c, sample->alpha, sample->difference, n_of(sample, i),
                                     m_of(sample, i), &sample->values[i]);
    }
    sample->certified = status == LGF_OK;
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
