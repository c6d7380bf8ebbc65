/* Figure 12: each method's relative error over the table. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

/* alpha is 1, which every method takes. */
#define C 0.5
#define TOLERANCE 1e-10
enum { SIZE = 100, STEP = 5 };

/* The size of a sum depends on the whole table, so the sample is picked from it. Ball arithmetic
 * does each entry alone, and is too slow for that. */
static void evaluate(const setup *setup, const points *points, double *values) {
    if (method_find(setup->method)->errors == ERRORS_CERTIFIED) {
        points_evaluate(points, setup, values);
        return;
    }
    double *table = setup_table(setup, SIZE);
    for (size_t i = 0; i < points->count; i++) {
        values[i] = table[points->n[i] * SIZE + points->m[i]];
    }
    free(table);
}

static void compute(const run *run) {
    points points = {0};
    for (int64_t n = STEP / 2; n < SIZE; n += STEP) {
        for (int64_t m = STEP / 2; m < SIZE; m += STEP) {
            points_add(&points, n, m);
        }
    }
    double references[POINTS_MAX];
    points_certify(&points, C, 1, references);
    for (const method *method = methods; method < methods + method_count; method++) {
        if (method == method_find("certified")) {
            continue;
        }
        const setup setup = {method->name, C, 1,
                             .tolerance = method->def->full_precision ? 0 : TOLERANCE};
        double values[POINTS_MAX];
        evaluate(&setup, &points, values);
        for (size_t i = 0; i < points.count; i++) {
            sheet_text(run->data, method->name);
            SHEET_NUMBERS(run->data, points.n[i], points.m[i]);
            sheet_relative(run->data, values[i], references[i],
                           rounding_of(&setup, points.n[i], points.m[i], references[i]));
        }
    }
}

const experiment fig12_maps = {
    .name = "fig12_maps",
    .title = "Figure 12 (added): relative error over the table",
    .caption = "Each method's relative error at c = 0.5 and α = 1, on every fifth row and column "
               "of [0,99]², where B falls to 1e-31. The reference is the ninth method, Arb's "
               "quadrature. The heat kernel and the two hypergeometric forms run at full "
               "precision, and the rest at the absolute tolerance 1e-10, which says nothing about "
               "entries smaller than that.",
    .data_header = "method,n,m," RELATIVE_COLUMNS,
    .run = compute,
};
