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
    options.fast = setup->fast;
    options.difference = setup->difference;
    lgf_plan *plan = NULL;
    const method *method = method_find(setup->method);
    require_ok(method_plan(method, setup->c, setup->alpha, &options,
                           method->def == &bessel_method ? &setup->bessel : NULL, &plan));
    return plan;
}

double *table_allocate(table_shape shape) {
    return allocate((size_t)(shape.n * shape.m), sizeof(double));
}

/* The methods in ball arithmetic are the references, so they have to be right. */
static void require_of(const setup *setup, lgf_status status) {
    if (method_find(setup->method)->errors == ERRORS_CERTIFIED) {
        require_ok(status);
    }
    require_values(status);
}

double *setup_window(const setup *setup, table_shape shape) {
    double *values = table_allocate(shape);
    lgf_plan *plan = setup_plan(setup);
    require_of(setup, lgf_plan_table(plan, (lgf_range){0, shape.n - 1}, (lgf_range){0, shape.m - 1},
                                     values, NULL, NULL));
    lgf_plan_destroy(plan);
    return values;
}

double *table_certify(double c, double alpha, table_shape shape) {
    return setup_window(&(setup){"recurrence", c, alpha, .difference = c == 0}, shape);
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
    require_of(setup, lgf_plan_points(plan, points->count, points->n, points->m, values, NULL));
    lgf_plan_destroy(plan);
}

void points_pick(const points *points, const double *table, int64_t width, double *values) {
    for (size_t i = 0; i < points->count; i++) {
        values[i] = table[points->n[i] * width + points->m[i]];
    }
}

void points_certify(const points *points, double c, double alpha, double *values) {
    points_evaluate(points, &(setup){POINT_REFEREE, c, alpha, .difference = c == 0}, values);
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

worst_entry worst_of(const double *values, const double *references, table_shape shape) {
    worst_entry worst = {0};
    for (int64_t i = 0; i < shape.n * shape.m; i++) {
        worst_entry_note(&worst, values[i], references[i]);
    }
    return worst;
}

void sheet_worst(sheet *sheet, worst_entry worst, double rounding) {
    SHEET_NUMBERS(sheet, worst.entries);
    sheet_absolute(sheet, worst.value, worst.reference, rounding);
}

void sheet_absolute(sheet *sheet, double value, double reference, double rounding) {
    SHEET_NUMBERS(sheet, value, reference, fabs(value - reference));
    sheet_rounded(sheet, rounding, 2);
}

void sheet_relative(sheet *sheet, double value, double reference, double rounding) {
    SHEET_NUMBERS(sheet, value, reference, fabs(value - reference) / fabs(reference));
    sheet_rounded(sheet, rounding, 2);
}

double fitted_order(const int64_t *refinements, const double *errors, size_t count) {
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        mean -= log((double)refinements[i]) / (double)count;
    }
    double covariance = 0;
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        const double offset = -log((double)refinements[i]) - mean;
        covariance += offset * log(errors[i]);
        variance += offset * offset;
    }
    return count > 1 ? covariance / variance : NAN;
}
