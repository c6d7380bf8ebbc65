/* Figure 12: each method's relative error over the table. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

/* alpha is 1, which every method takes. */
#define C 0.5
#define TOLERANCE 1e-10
enum { SIZE = 100, STEP = 5 };

/* The worst relative error in the block around (n,m), as a value that should be 0. */
static void write_block(sheet *sheet, const setup *setup, const double *table,
                        const double *certified, int64_t middle_n, int64_t middle_m) {
    worst_entry worst = {0};
    double rounding = 0;
    for (int64_t n = middle_n - STEP / 2; n <= middle_n + STEP / 2; n++) {
        for (int64_t m = middle_m - STEP / 2; m <= middle_m + STEP / 2; m++) {
            const double reference = certified[n * SIZE + m];
            worst_entry_note(&worst, (table[n * SIZE + m] - reference) / reference, 0);
            rounding = fmax(rounding, rounding_of(setup, n, m, reference) / reference);
        }
    }
    sheet_text(sheet, setup->method);
    SHEET_NUMBERS(sheet, middle_n, middle_m);
    sheet_worst(sheet, worst, rounding);
}

static void write_middles(sheet *sheet, const setup *setup, const points *middles,
                          const double *values, const double *references) {
    for (size_t i = 0; i < middles->count; i++) {
        sheet_text(sheet, setup->method);
        SHEET_NUMBERS(sheet, middles->n[i], middles->m[i]);
        sheet_relative(sheet, values[i], references[i],
                       rounding_of(setup, middles->n[i], middles->m[i], references[i]));
    }
}

/* The quadrature judges the middle of each block, and the recurrence every entry of the methods in
 * doubles. Those in ball arithmetic prove their own digits, and most are too slow for the table. */
static void compute(const run *run) {
    points middles = {0};
    for (int64_t n = STEP / 2; n < SIZE; n += STEP) {
        for (int64_t m = STEP / 2; m < SIZE; m += STEP) {
            points_add(&middles, n, m);
        }
    }
    double references[POINTS_MAX];
    points_certify(&middles, C, 1, references);
    double *certified = table_certify(C, 1, (table_shape){SIZE, SIZE});
    for (const method *method = methods; method < methods + method_count; method++) {
        if (method == method_find(POINT_REFEREE)) {
            continue;
        }
        const setup setup = {method->name, C, 1,
                             .tolerance = method->def->full_precision ? 0 : TOLERANCE};
        double values[POINTS_MAX];
        if (method->errors == ERRORS_CERTIFIED) {
            points_evaluate(&middles, &setup, values);
        } else {
            double *table = setup_table(&setup, SIZE);
            points_pick(&middles, table, SIZE, values);
            for (size_t i = 0; i < middles.count; i++) {
                write_block(run->extra, &setup, table, certified, middles.n[i], middles.m[i]);
            }
            free(table);
        }
        write_middles(run->data, &setup, &middles, values, references);
    }
    free(certified);
}

const experiment fig12_maps = {
    .name = "fig12_maps",
    .title = "Figure 12 (added): relative error over the table",
    .caption = "Each method's relative error at c = 0.5 and α = 1 on [0,99]², where B falls to "
               "1e-31. A square is the worst of its 5 × 5 entries, against Arb's recurrence. The "
               "methods in ball arithmetic are sampled at the middle of each square, against "
               "Arb's quadrature, and get a panel only if an error there passes one rounding. The "
               "heat kernel too gives all the digits. The rest run at "
               "the absolute tolerance 1e-10, which says nothing about smaller entries, or take no "
               "tolerance.\n\nAlgorithm 1 and the trapezoid rule are one sum, and at α = 1 it may "
               "run along either axis. The trapezoid rule runs along n, with just enough nodes for "
               "each tile, so its error is the alias B(N − n, m), in stripes. Algorithm 1 runs "
               "along m, where the table is contiguous, with nodes to spare. Its error is "
               "rounding, about 1e-16 of B(n,0), which shows where m is far larger than n.",
    .data_header = "method,n,m," RELATIVE_COLUMNS,
    .extra_header = "method,n,m," WHOLE_COLUMNS,
    .run = compute,
};
