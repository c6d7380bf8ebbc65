#include "experiments/parts/printed_rule.h"

#include "experiments/support/require.h"
#include "reference/as_printed.h"

#include <fftw3.h>
#include <float.h>
#include <stdlib.h>

const printed_method printed_methods[PRINTED_METHODS] = {{"fft", printed_algorithm},
                                                         {"trapezoid", printed_direct}};

/* The integrand without its cosine at each node, for m = 0 at first; and 1/K, which steps m. */
typedef struct printed_samples {
    int64_t count;
    double *values;
    double *ratios;
} printed_samples;

/* At the angles first, first + step ... */
static printed_samples samples_at(double c, double alpha, double first, double step,
                                  int64_t count) {
    const printed_samples samples = {count, allocate((size_t)count, sizeof(double)),
                                     allocate((size_t)count, sizeof(double))};
    for (int64_t k = 0; k < count; k++) {
        const double phi = 2 + 2 * alpha + c * c - 2 * alpha * cos(first + (double)k * step);
        const double root = (phi + sqrt(phi * phi - 4)) / 2;
        samples.values[k] = 1 / (root - 1 / root);
        samples.ratios[k] = 1 / root;
    }
    return samples;
}

/* Returns the sum of the samples, and steps m. */
static double samples_advance(printed_samples samples) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t k = 0; k < samples.count; k++) {
        sum += samples.values[k];
        samples.values[k] *= samples.ratios[k];
    }
    return sum;
}

static void samples_free(printed_samples samples) {
    free(samples.values);
    free(samples.ratios);
}

/* The inverse real FFT and the correction term together are a DCT-I of N_pts + 1 samples. */
double *printed_transform(double c, double alpha, int64_t npts, table_shape shape) {
    double *table = table_allocate(shape);
    double *row = allocate((size_t)npts + 1, sizeof *row);
    const printed_samples samples = samples_at(c, alpha, 0, M_PI / (double)npts, npts + 1);
    fftw_plan plan = fftw_plan_r2r_1d((int)npts + 1, samples.values, row, FFTW_REDFT00,
                                      FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
    for (int64_t m = 0; m < shape.m; m++) {
        fftw_execute(plan);
        for (int64_t n = 0; n < shape.n; n++) {
            table[n * shape.m + m] = row[n] / (2 * (double)npts);
        }
        samples_advance(samples);
    }
    fftw_destroy_plan(plan);
    samples_free(samples);
    free(row);
    return table;
}

/* As printed it returns n < L, so L is the length of a row. */
double *printed_algorithm(double c, double alpha, table_shape shape) {
    return printed_transform(c, alpha,
                             misprint_algorithm_entries(c, alpha, shape.n, PAPER_TOLERANCE), shape);
}

double *printed_direct(double c, double alpha, table_shape shape) {
    double *table = table_allocate(shape);
#pragma omp parallel for
    for (int64_t n = 0; n < shape.n; n++) {
        const int64_t nodes = misprint_nodes_approximate(c, alpha, n, PAPER_TOLERANCE);
        const double step = 2 * M_PI / (double)nodes;
        const printed_samples samples = samples_at(c, alpha, step - M_PI, step, nodes);
        for (int64_t k = 0; k < nodes; k++) {
            samples.values[k] *= cos((double)n * (step - M_PI + (double)k * step));
        }
        for (int64_t m = 0; m < shape.m; m++) {
            table[n * shape.m + m] = samples_advance(samples) / (double)nodes;
        }
        samples_free(samples);
    }
    return table;
}

/* A rounding of phi acts like a change of c^2, and |dB/d(c^2)| is about 1/(4 pi sqrt(alpha) c^2).
 * The second term is the rounding of the sum. */
double rounding_of_printed(double c, double alpha) {
    return DBL_EPSILON * (2 + 2 * alpha) / (sqrt(alpha) * c * c) + rounding_of_heat(1);
}
