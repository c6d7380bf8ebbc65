#include "experiments/parts/trapezoid_rows.h"

#include "experiments/support/require.h"

points trapezoid_row_points(trapezoid_row row) {
    points points = {0};
    for (int64_t n = 0; n < row.npts - 1; n += row.step) {
        points_add(&points, n, row.m);
    }
    points_add(&points, row.npts - 1, row.m);
    return points;
}

double trapezoid_row_bound(trapezoid_row row, int64_t n) {
    double bound = 0;
    require_ok(lgf_trapezoid_bound(row.c, row.alpha, 2 * row.npts, n, &bound));
    return bound;
}

void trapezoid_row_write(sheet *sheet, trapezoid_row row, const double *references) {
    const points points = trapezoid_row_points(row);
    const setup rule = {"trapezoid", row.c, row.alpha, .size = 2 * row.npts};
    double values[POINTS_MAX];
    points_evaluate(&points, &rule, values);
    for (size_t i = 0; i < points.count; i++) {
        SHEET_NUMBERS(sheet, row.alpha, row.npts, row.m, points.n[i], row.c,
                      trapezoid_row_bound(row, points.n[i]));
        sheet_absolute(sheet, values[i], references[i],
                       rounding_of(&rule, points.n[i], row.m, references[i]));
    }
}
