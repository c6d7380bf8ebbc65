/* Figure 14: where Algorithm 1 goes wrong on the walk's diagonal. */
#include "experiments/parts/walk_cases.h"
#include "experiments/support/experiment.h"
#include "reference/as_printed.h"

#include <float.h>
#include <stdlib.h>

#define TOLERANCE 1e-12

/* p_k is 0.0316, 0.1 and 0.316. */
enum { HALVES_FIRST = 3, HALVES_LAST = 1 };

static void write_row(sheet *sheet, const char *method, int halves, int64_t m, int64_t npts) {
    sheet_text(sheet, method);
    SHEET_NUMBERS(sheet, -0.5 * halves, m, npts > 0 ? (double)npts : NAN);
}

static void compute(const run *run) {
    for (int halves = HALVES_FIRST; halves >= HALVES_LAST; halves--) {
        const walk_case walk = walk_of(halves);
        const walk_tables tables = walk_tabulate(walk);
        /* As printed it returns n < L, so L is 100. */
        const setup fft = {
            "fft", walk.c, walk.alpha,
            .size = misprint_algorithm_entries(walk.c, walk.alpha, WALK_SIZE, TOLERANCE)};
        double *table = setup_table(&fft, WALK_SIZE);
        for (int64_t m = 0; m < WALK_SIZE; m++) {
            write_row(run->data, "fft", halves, m, fft.size);
            sheet_relative(run->data, table[walk_entry(1, m)] / table[0],
                           tables.references[walk_entry(1, m)],
                           rounding_of(&fft, m, m, 0) / table[0]);
        }
        for (int64_t m = 0; m < WALK_SIZE; m++) {
            write_row(run->data, "heat", halves, m, 0);
            sheet_relative(run->data, tables.values[walk_entry(1, m)],
                           tables.references[walk_entry(1, m)],
                           rounding_of_heat(tables.references[walk_entry(1, m)]));
        }
        free(table);
        walk_tables_free(tables);
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const rows fft = named(data, "method", "fft");
    const rows corner = where(fft, "m", WALK_SIZE - 1);
    const rows negative = within(fft, "value", -INFINITY, -DBL_MIN);
    claims_add(claims,
               (claim){"fig14_tails", "Algorithm 1 loses its relative accuracy in the walk's tails",
                       .rule = "at ε = 1e-12 some value on the diagonal is off by over 1%. The "
                               "paper promises only an absolute error.",
                       .verdict = found_if(largest(fft, "relative_error") > 0.01)},
               "at (99,99) it is %.0f%% off for p_k = 0.0316, and %.0f%% off for p_k = 0.1; "
               "negative values: %zu for p_k = 0.1, and %zu for p_k = 0.316",
               100 * largest(where(corner, "log10_pk", -1.5), "relative_error"),
               100 * largest(where(corner, "log10_pk", -1), "relative_error"),
               count_of(where(negative, "log10_pk", -1)),
               count_of(where(negative, "log10_pk", -0.5)));
}

const experiment fig14_aliasing = {
    .name = "fig14_aliasing",
    .title = "Figure 14 (added): Algorithm 1 in the walk's tails",
    .caption = "The relative error of the chance of return on the diagonal, by the heat kernel and "
               "by Algorithm 1 at ε = 1e-12, with the N_pts that the paper sets for L = 100. "
               "Algorithm 1 meets its absolute tolerance, but these values are far smaller. "
               "Rounding grows along the diagonal as B(0,m)/B(m,m), and near the end the alias B(2 "
               "N_pts − n, m) adds to it. Where rounding passes 1 the values are noise, whose "
               "signs depend on the FFT and the processor. Triangles are the negative ones.",
    .data_header = "method,log10_pk,m,npts," RELATIVE_COLUMNS,
    .run = compute,
    .judge = judge,
};
