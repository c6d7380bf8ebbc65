/* Values from a method, the same values from Arb, and the columns that compare them. */
#ifndef EXPERIMENTS_MEASURE_H
#define EXPERIMENTS_MEASURE_H

#include "experiments/support/sheet.h"
#include "harness/bessel.h"
#include "harness/methods.h"

#include <math.h>

/* The method behind points_certify. */
#define POINT_REFEREE "certified"

/* A method and its problem. Zeros are the defaults. */
typedef struct setup {
    const char *method;
    double c;
    double alpha;
    double tolerance;
    int64_t size; /* forced: N_pts, nodes or terms */
    int threads;
    bool difference;
    bool fast;
    bessel_settings bessel;
} setup;

/* `setup` must outlive the plan. */
lgf_plan *setup_plan(const setup *setup);

/* The entries [0, n) x [0, m), with m fastest. The caller frees each table. */
typedef struct table_shape {
    int64_t n;
    int64_t m;
} table_shape;

double *table_allocate(table_shape shape);
double *setup_window(const setup *setup, table_shape shape);

static inline double *setup_table(const setup *setup, int64_t size) {
    return setup_window(setup, (table_shape){size, size});
}

/* Every entry correctly rounded, by Arb's recurrence. At c = 0 it holds B - B(0,0). */
double *table_certify(double c, double alpha, table_shape shape);

enum { POINTS_MAX = 512 };

/* Start from zeros. */
typedef struct points {
    size_t count;
    int64_t n[POINTS_MAX];
    int64_t m[POINTS_MAX];
} points;

void points_add(points *points, int64_t n, int64_t m);
void points_evaluate(const points *points, const setup *setup, double *values);

/* Their values in a table whose rows have `width` entries. */
void points_pick(const points *points, const double *table, int64_t width, double *values);

/* By Arb's rigorous quadrature, for points that are few or far away; at c = 0 as above. */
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
    int64_t entries; /* that it is the worst of */
} worst_entry;

static inline void worst_entry_note(worst_entry *worst, double value, double reference) {
    const double error = fabs(value - reference);
    if (error >= worst->error || isnan(error)) {
        *worst = (worst_entry){value, reference, error, worst->entries};
    }
    worst->entries++;
}

worst_entry worst_of(const double *values, const double *references, table_shape shape);

/* The least-squares slope of ln(error) against ln(1 / refinement). NaN for one grid. */
double fitted_order(const int64_t *refinements, const double *errors, size_t count);

/* The drift check knows these columns by name. */
#define ABSOLUTE_COLUMNS "value,reference,error,rounding"
#define RELATIVE_COLUMNS "value,reference,relative_error,rounding"
#define WORST_COLUMNS "worst_value,worst_reference,error,rounding"
#define WHOLE_COLUMNS "entries," WORST_COLUMNS

/* Fills ABSOLUTE_COLUMNS, or WORST_COLUMNS for the worst of many entries. */
void sheet_absolute(sheet *sheet, double value, double reference, double rounding);
void sheet_relative(sheet *sheet, double value, double reference, double rounding);

/* Fills WHOLE_COLUMNS. */
void sheet_worst(sheet *sheet, worst_entry worst, double rounding);

#endif
