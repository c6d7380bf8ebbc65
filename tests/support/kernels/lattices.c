#include "support/kernels/lattices.h"

#include "lib/problem/window.h"
#include "reference/reference.h"
#include "support/check.h"

#include <inttypes.h>

test_kernel kernel_with(int axes, int order, double complex c_squared) {
    test_kernel kernel = {LGF_LATTICE_INIT, LGF_OPTIONS_INIT};
    kernel.lattice.axes = axes;
    kernel.lattice.is_complex = cimag(c_squared) != 0;
    if (kernel.lattice.is_complex) {
        kernel.lattice.c_squared[0] = creal(c_squared);
        kernel.lattice.c_squared[1] = cimag(c_squared);
    } else {
        kernel.lattice.c = sqrt(creal(c_squared));
    }
    kernel.options.order = order;
    kernel.options.threads = 1;
    return kernel;
}

test_kernel kernel_random(random_state *random, double c_min, double c_max, double spread) {
    const double c = random_log_uniform(random, c_min, c_max);
    const double complex screenings[] = {c * c, c * c, c * c * I,
                                         c * c * cexp(random_uniform(random, -M_PI_2, M_PI_2) * I),
                                         c_min > LGF_C_MIN ? -c * c * I : 0};
    const double complex c_squared = screenings[random_integer(random, 0, 4)];
    const int geometry = (int)random_integer(random, 0, 3);
    test_kernel kernel =
        kernel_with(geometry < 2 ? 2 : 3, 2 * (int)random_integer(random, 1, 4), c_squared);
    kernel.lattice.alpha = random_log_uniform(random, 1 / spread, spread);
    if (kernel.lattice.axes == 3) {
        kernel.lattice.alpha3 = random_log_uniform(random, 1 / spread, spread);
    }
    if (geometry == 3) {
        kernel.lattice.period = (int64_t)random_log_uniform(random, 1, 100 * spread);
        kernel.lattice.period %= LGF_INDEX_MAX;
    }
    kernel.options.difference =
        random_integer(random, 0, 3) == 0 || (geometry < 2 && c_squared == 0);
    kernel.options.isa = (int32_t)random_integer(random, LGF_ISA_PORTABLE, widest_test_isa());
    return kernel;
}

double complex kernel_c_squared(const test_kernel *kernel) {
    const lgf_lattice *lattice = &kernel->lattice;
    return lattice->c * lattice->c + lattice->c_squared[0] + lattice->c_squared[1] * I;
}

void kernel_table(const test_kernel *kernel, const lgf_range *ranges, double complex *values,
                  double *errors) {
    lgf_plan *plan = NULL;
    assert_ok(lgf_plan_create_on(&plan, &kernel->lattice, &kernel->options));
    assert_ok(lgf_plan_fill(plan, ranges, (double *)values, errors, NULL));
    lgf_plan_destroy(plan);
    for (ptrdiff_t i = (ptrdiff_t)lgf_entries(kernel->lattice.axes, ranges) - 1;
         !kernel->lattice.is_complex && i >= 0; i--) {
        values[i] = ((double *)values)[i];
    }
}

double complex kernel_value(const test_kernel *kernel, const int64_t *index, double *error) {
    lgf_plan *plan = NULL;
    double value[2] = {NAN, 0};
    assert_ok(lgf_plan_create_on(&plan, &kernel->lattice, &kernel->options));
    assert_ok(
        lgf_plan_evaluate(plan, 1, (const int64_t *[]){index, index + 1, index + 2}, value, error));
    lgf_plan_destroy(plan);
    return value[0] + value[1] * I;
}

double kernel_promise(const test_kernel *kernel, double complex value) {
    const double of_difference =
        1e-14 * fmax(fmax(1, cabs(value)), 1 / sqrt(kernel->lattice.alpha));
    if (kernel->options.difference) {
        return of_difference;
    }
    const bool holds_difference = kernel->lattice.period > 0 && kernel_c_squared(kernel) == 0;
    const double origin = cabs(kernel_value(kernel, (int64_t[]){0, 0, 0}, NULL));
    return fmax(2e-14 * origin, holds_difference ? 2 * of_difference : 0);
}

void kernel_check(const test_kernel *kernel, const int64_t *index, double complex error,
                  double limit) {
    if (!(cabs(error) <= limit)) {
        const lgf_lattice *lattice = &kernel->lattice;
        const lgf_options *options = &kernel->options;
        const double complex c_squared = kernel_c_squared(kernel);
        fail_msg("%.3g is over %.3g at (%" PRId64 ", %" PRId64 ", %" PRId64
                 "): %d axes, stencil %d, order %d, c^2 = %.17g%+.17gi, alpha = %.17g, "
                 "alpha3 = %.17g, period %" PRId64 ", spectral %d, difference %d, isa %d",
                 cabs(error), limit, index[0], index[1], index[2], lattice->axes, options->stencil,
                 options->order, creal(c_squared), cimag(c_squared), lattice->alpha,
                 lattice->alpha3, lattice->period, options->spectral, options->difference,
                 options->isa);
    }
}

double kernel_check_with_arb(const test_kernel *kernel, const int64_t *index) {
    static double complex values[KERNEL_WINDOW * KERNEL_WINDOW * KERNEL_WINDOW];
    lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
    for (int axis = 0; axis < kernel->lattice.axes; axis++) {
        ranges[axis] = (lgf_range){index[axis], index[axis] + KERNEL_WINDOW - 1};
    }
    reference_value parts[2];
    double error = NAN;
    assert_ok(reference_kernel(&kernel->lattice, &kernel->options, index, parts));
    kernel_table(kernel, ranges, values, NULL);
    values[1] = kernel_value(kernel, index, &error);
    const double radius = parts[0].radius + parts[1].radius;
    kernel_check(kernel, index, radius, error / 100);
    double worst = 0;
    for (int i = 0; i < 2; i++) {
        const double off = hypot(reference_error(parts[0], creal(values[i])),
                                 reference_error(parts[1], cimag(values[i])));
        kernel_check(kernel, index, off, error + radius);
        worst = fmax(worst, (off - radius) / error);
    }
    return worst;
}
