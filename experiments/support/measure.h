/* Values from a method, the same values from Arb, and the columns that compare them. */
#ifndef EXPERIMENTS_MEASURE_H
#define EXPERIMENTS_MEASURE_H

#include "experiments/support/sheet.h"
#include "harness/bessel.h"
#include "harness/methods.h"

#include <math.h>

/* A method and its problem. Zeros are the defaults. */
typedef struct setup {
    const char *method;
    double c;
    double alpha;
    double tolerance;
    int64_t size; /* forced: N_pts, nodes or terms */
    int threads;
    bool difference;
    bessel_settings bessel;
} setup;

/* `setup` must outlive the plan. */
lgf_plan *setup_plan(const setup *setup);

/* The table [0, size)^2 with m fastest, for the caller to free. */
double *setup_table(const setup *setup, int64_t size);

enum { POINTS_MAX = 512 };

/* Start from zeros. */
typedef struct points {
    size_t count;
    int64_t n[POINTS_MAX];
    int64_t m[POINTS_MAX];
} points;

void points_add(points *points, int64_t n, int64_t m);
void points_evaluate(const points *points, const setup *setup, double *values);

/* By Arb's rigorous quadrature. */
void points_certify(const points *points, double c, double alpha, double *values);

/* How far the method's value may move from one instruction set or libm to another. */
double rounding_of(const setup *setup, int64_t n, int64_t m, double reference);

/* The same for a value with the heat kernel's relative accuracy. */
double rounding_of_heat(double reference);

/* The entry with the largest error so far, where NaN is the largest. Start from zeros. */
typedef struct worst_entry {
    double value;
    double reference;
    double error;
} worst_entry;

static inline void worst_entry_note(worst_entry *worst, double value, double reference) {
    const double error = fabs(value - reference);
    if (error >= worst->error || isnan(error)) {
        *worst = (worst_entry){value, reference, error};
    }
}

/* The drift check knows these columns by name. */
#define ABSOLUTE_COLUMNS "value,reference,error,rounding"
#define RELATIVE_COLUMNS "value,reference,relative_error,rounding"
#define WORST_COLUMNS "worst_value,worst_reference,error,rounding"

/* Fills ABSOLUTE_COLUMNS, or WORST_COLUMNS for the worst of many entries. */
void sheet_absolute(sheet *sheet, double value, double reference, double rounding);
void sheet_relative(sheet *sheet, double value, double reference, double rounding);

#endif
