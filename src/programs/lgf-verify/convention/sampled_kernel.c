#include "convention/sampled_kernel.h"

#include <gsl/gsl_sf_bessel.h>

enum { NEAR_DISTANCES = 6 };

/* The Green's function of the continuum, in units in which the spacing along m is 1:
 *
 *     exp(-c r) / (4 pi r) in 3D,   K0(c r) / (2 pi) in 2D,   or -ln(r) / (2 pi) there at c = 0,
 *
 * times the volume of a cell. It is infinite at the origin, where a table may hold anything; the 0
 * returned there costs the candidate one entry. */
static double complex continuum_kernel(const lgf_lattice *lattice, point at) {
    const double alpha3 = lattice->axes == 3 ? lattice->alpha3 : 1;
    const double r = hypot(hypot((double)at.index[0] / sqrt(lattice->alpha), (double)at.index[1]),
                           (double)at.index[2] / sqrt(alpha3));
    const double volume = 1 / sqrt(lattice->alpha * alpha3);
    if (r == 0) {
        return 0;
    }
    if (lattice->axes == 3) {
        const double complex c = lattice->is_complex
                                     ? csqrt(lattice->c_squared[0] + lattice->c_squared[1] * I)
                                     : lattice->c;
        return volume * cexp(-c * r) / (4 * M_PI * r);
    }
    const double x = lattice->c * r;
    return volume * (x > 0 ? gsl_sf_bessel_K0_scaled(x) * exp(-x) : -log(r)) / (2 * M_PI);
}

static bool evaluate_continuum(const input_table *points, sampled_kernel *kernel) {
    const lgf_lattice *lattice = &kernel->claim.lattice;
    if (lattice->period > 0 || (lattice->is_complex && lattice->axes == 2)) {
        return false;
    }
    for (size_t k = 0; k < points->count; k++) {
        kernel->values[k] = continuum_kernel(lattice, entry_point(points, k));
        kernel->errors[k] = 1e-14 * magnitude(kernel->values[k]);
    }
    return true;
}

static bool evaluate_lattice(const input_table *points, sampled_kernel *kernel) {
    double complex values[SAMPLE_MAX];
    if (claim_evaluate(&kernel->claim, points, (double *)values, kernel->errors) != LGF_OK) {
        return false;
    }
    for (size_t k = 0; k < points->count; k++) {
        kernel->values[k] = value_at((double *)values, kernel->claim.lattice.is_complex, k);
    }
    return true;
}

static void weigh_nearness(const double *distances, int count, sampled_kernel *kernel) {
    double reached = -1;
    for (int k = 0; k < count; k++) {
        kernel->nearness[k] = 0;
    }
    for (int shell = 0; shell < NEAR_DISTANCES; shell++) {
        double next = INFINITY;
        int members = 0;
        for (int k = 0; k < count; k++) {
            next = distances[k] > reached ? fmin(next, distances[k]) : next;
        }
        for (int k = 0; k < count; k++) {
            members += distances[k] == next;
        }
        for (int k = 0; k < count; k++) {
            kernel->nearness[k] = distances[k] == next ? 1.0 / members : kernel->nearness[k];
        }
        kernel->least_distance = shell == 0 ? next : kernel->least_distance;
        reached = next;
    }
}

bool sampled_kernel_evaluate(const sample_entries *sample, sampled_kernel *kernel) {
    int64_t indices[LGF_AXES_MAX][SAMPLE_MAX];
    double distances[SAMPLE_MAX];
    input_table points = {kernel->claim.lattice.axes, (size_t)sample->count,
                          .indices = {indices[0], indices[1], indices[2]}};
    for (int k = 0; k < sample->count; k++) {
        const point at = interpretation_point(&kernel->interpretation, sample->entries[k]);
        double squares = 0;
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            squares += (double)at.index[axis] * (double)at.index[axis];
        }
        distances[k] = sqrt(squares);
        entry_set_point(&points, (size_t)k, at);
    }
    if (!(kernel->interpretation.kernel == KERNEL_CONTINUUM ? evaluate_continuum(&points, kernel)
                                                            : evaluate_lattice(&points, kernel))) {
        return false;
    }
    kernel->largest = 0;
    for (int k = 0; k < sample->count; k++) {
        kernel->largest = fmax(kernel->largest, magnitude(kernel->values[k]));
    }
    weigh_nearness(distances, sample->count, kernel);
    return true;
}
