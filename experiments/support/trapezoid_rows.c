#include "experiments/support/trapezoid_rows.h"

#include "experiments/support/require.h"

void trapezoid_row_write(sheet *sheet, trapezoid_row row) {
    points points = {0};
    for (int64_t n = 0; n < row.npts - 1; n += row.step) {
        points_add(&points, n, row.m);
    }
    points_add(&points, row.npts - 1, row.m);

    const setup rule = {"trapezoid", row.c, row.alpha, .size = 2 * row.npts};
    double values[POINTS_MAX];
    double references[POINTS_MAX];
    points_evaluate(&points, &rule, values);
    points_evaluate(&points, &(setup){row.reference, .c = row.c, .alpha = row.alpha}, references);
    for (size_t i = 0; i < points.count; i++) {
        double bound = 0;
        require_ok(lgf_trapezoid_bound(row.c, row.alpha, rule.size, points.n[i], &bound));
        SHEET_NUMBERS(sheet, row.alpha, row.npts, row.m, points.n[i], row.c, bound);
        sheet_absolute(sheet, values[i], references[i],
                       rounding_of(&rule, points.n[i], row.m, references[i]));
    }
}
