/* Figure 1: the error of the asymptotic form of Katsura and Inawashiro, far out and near by. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

#define FAR_C 0.001
enum { FAR_POWER_MAX = 14, NEAR_SIZE = 20 };
static const double near_cs[] = {0.1, 0.2, 0.5, 1};

static void measure(sheet *sheet, const char *part, double c, const points *points,
                    const double *references) {
    const setup setup = {"asymptotic", .c = c, .alpha = 1};
    double values[POINTS_MAX];
    points_evaluate(points, &setup, values);
    for (size_t i = 0; i < points->count; i++) {
        const double r = hypot((double)points->n[i], (double)points->m[i]);
        sheet_text(sheet, part);
        SHEET_NUMBERS(sheet, c, points->n[i], points->m[i], r);
        sheet_absolute(sheet, values[i], references[i], rounding_of_heat(values[i]));
        SHEET_NUMBERS(sheet, fabs(values[i] - references[i]) / references[i]);
    }
}

static void compute(const run *run) {
    points axis = {0};
    points diagonal = {0};
    for (int power = 0; power <= FAR_POWER_MAX; power++) {
        const int64_t r = (int64_t)1 << power;
        const int64_t side = llround((double)r / sqrt(2));
        points_add(&axis, r, 0);
        if (power > 0) {
            points_add(&diagonal, side, side);
        }
    }
    double references[POINTS_MAX];
    points_certify(&axis, FAR_C, 1, references);
    measure(run->data, "axis", FAR_C, &axis, references);
    points_certify(&diagonal, FAR_C, 1, references);
    measure(run->data, "diagonal", FAR_C, &diagonal, references);

    /* The form is infinite at the origin. */
    points square = {0};
    for (int i = 1; i < NEAR_SIZE * NEAR_SIZE; i++) {
        points_add(&square, i / NEAR_SIZE, i % NEAR_SIZE);
    }
    for (size_t i = 0; i < COUNT(near_cs); i++) {
        double *table = table_certify(near_cs[i], 1, (table_shape){NEAR_SIZE, NEAR_SIZE});
        measure(run->data, "near", near_cs[i], &square, table + 1);
        free(table);
    }
}

/* Of the logarithm of the relative error against that of r, between two neighbouring rows. */
static double slope(rows line, size_t first) {
    return log(number_at(line, first + 1, "relative_error") /
               number_at(line, first, "relative_error")) /
           log(number_at(line, first + 1, "r") / number_at(line, first, "r"));
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const rows axis = named(data, "part", "axis");
    const rows diagonal = named(data, "part", "diagonal");
    const double axis_slope = slope(axis, count_of(axis) - 2);
    const double diagonal_slope = slope(diagonal, count_of(diagonal) - 2);
    claims_add(
        claims,
        (claim){"fig01_rate", "The asymptotic form's relative error falls as 1/r", "slope −1",
                "between the two largest r, the slope on logarithmic axes is within 0.1 of −1, "
                "along the axis and the diagonal.",
                .verdict =
                    reproduced_if(fabs(axis_slope + 1) < 0.1 && fabs(diagonal_slope + 1) < 0.1)},
        "slope %.2f at cr = 16, but %.2f at cr = 0.1", axis_slope, slope(axis, 6));

    const rows neighbours = where(data, "r", 1);
    const rows near = named(neighbours, "part", "near");
    claims_add(
        claims,
        (claim){"fig01_near_field", "The asymptotic form is poor in the near field",
                "shown as a figure", "at r = 1 it is off by over 1% for every c of both panels.",
                .verdict = reproduced_if(smallest(neighbours, "relative_error") > 0.01)},
        "at r = 1 it is off by %.0f%% for c = 0.001, and by %.1f%% to %.0f%% for c = 0.1 to 1",
        100 * largest(where(neighbours, "c", FAR_C), "relative_error"),
        100 * smallest(near, "relative_error"), 100 * largest(near, "relative_error"));
}

const experiment fig01_asymptotic = {
    .name = "fig01_asymptotic",
    .title = "Figure 1: the asymptotic form",
    .caption = "The form of Katsura and Inawashiro at α = 1. (a) Its relative error at c = 0.001, "
               "sampled at r = 1, 2, 4 … on two lines. "
               "It follows the 1/r line only once r is past the screening length 1/c. (b) Its "
               "absolute error in [0,20)², without the origin, where the form is infinite.",
    .data_header = "part,c,n,m,r," ABSOLUTE_COLUMNS ",relative_error",
    .run = compute,
    .judge = judge,
};
