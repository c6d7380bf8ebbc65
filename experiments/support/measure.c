#include "experiments/support/measure.h"

#include "experiments/support/require.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

lgf_plan *setup_plan(const setup *setup) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = setup->tolerance;
    options.forced_size = setup->size;
    options.threads = setup->threads;
    options.difference = setup->difference;
    lgf_plan *plan = NULL;
    const method *method = method_find(setup->method);
    require_ok(method_plan(method, setup->c, setup->alpha, &options,
                           method->def == &bessel_method ? &setup->bessel : NULL, &plan));
    return plan;
}

double *setup_table(const setup *setup, int64_t size) {
    double *values = allocate((size_t)(size * size), sizeof *values);
    const lgf_range range = {0, size - 1};
    lgf_plan *plan = setup_plan(setup);
    require_values(lgf_plan_table(plan, range, range, values, NULL, NULL));
    lgf_plan_destroy(plan);
    return values;
}

void points_add(points *points, int64_t n, int64_t m) {
    if (points->count == POINTS_MAX) {
        abort();
    }
    points->n[points->count] = n;
    points->m[points->count++] = m;
}

void points_evaluate(const points *points, const setup *setup, double *values) {
    lgf_plan *plan = setup_plan(setup);
    const lgf_status status =
        lgf_plan_points(plan, points->count, points->n, points->m, values, NULL);
    /* The methods in ball arithmetic are the references, so they have to be right. */
    if (method_find(setup->method)->errors == ERRORS_CERTIFIED) {
        require_ok(status);
    }
    require_values(status);
    lgf_plan_destroy(plan);
}

void points_certify(const points *points, double c, double alpha, double *values) {
    points_evaluate(points, &(setup){"certified", .c = c, .alpha = alpha}, values);
}

/* The error that the heat kernel promises. */
double rounding_of_heat(double reference) {
    return 1e-14 * fmax(1, fabs(log(fabs(reference))) / 20) * fabs(reference);
}

/* A trapezoid sum along n has terms of the size of B(0,m), which carry m roundings of K. */
static double rounding_of_sum(const setup *setup, int64_t n, int64_t m) {
    double size = NAN;
    require_ok(lgf_value(setup->c, setup->alpha, n, m, &size));
    return (16 + 2 * (double)(n + m)) * DBL_EPSILON * size;
}

/* The multiples are empirical: over ten times what the instruction sets differ by. */
double rounding_of(const setup *setup, int64_t n, int64_t m, double reference) {
    const method *method = method_find(setup->method);
    if (method->errors == ERRORS_CERTIFIED) {
        return 2 * DBL_EPSILON * fabs(reference);
    }
    if (method->errors == ERRORS_ESTIMATED) {
        return 1e-12 * fabs(reference);
    }
    if (method->rounding == ROUNDING_OF_ROW) {
        /* Unless its size is forced, the sum may run along either axis. */
        return fmax(rounding_of_sum(setup, 0, m),
                    setup->size > 0 ? 0 : rounding_of_sum(setup, n, 0));
    }
    return method->rounding == ROUNDING_OF_ORIGIN ? rounding_of_sum(setup, 0, 0)
                                                  : rounding_of_heat(reference);
}

void sheet_absolute(sheet *sheet, double value, double reference, double rounding) {
    SHEET_NUMBERS(sheet, value, reference, fabs(value - reference));
    sheet_rounded(sheet, rounding, 2);
}

void sheet_relative(sheet *sheet, double value, double reference, double rounding) {
    SHEET_NUMBERS(sheet, value, reference, fabs(value - reference) / fabs(reference));
    sheet_rounded(sheet, rounding, 2);
}
