/* A user's program for release 1.1.0. It calls every function and sets every field that is new. */
#include <lgf.h>

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == LGF_OK)

/* A struct, followed by bytes that a library with more fields must not read. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define GUARDED(type, name, initializer)                                                           \
    struct {                                                                                       \
        type known;                                                                                \
        unsigned char beyond[512];                                                                 \
    } name##_place = {initializer, {0}};                                                           \
    memset(name##_place.beyond, 0xff, sizeof name##_place.beyond);                                 \
    type *const name = &name##_place.known
/* NOLINTEND(bugprone-macro-parentheses) */

/* Certified by Arb: B(2,1) at c = 0.5 and alpha = 0.25, and B(20,10) at c = 0.5 and alpha = 1. */
static const double B_21 = 0.03313073875471771, B_FAR = 8.621430710847331e-07;
static const double FULL = 2e-14, PI = 3.14159265358979323846;

static int failures;

static void check(int holds, const char *text, int line) {
    if (!holds) {
        printf("line %d: %s (%s)\n", line, text, lgf_last_error());
        failures++;
    }
}

/* Minus the second difference of order 4, at unit spacing. */
static double complex stencil(const double complex *at, ptrdiff_t step) {
    return 2.5 * at[0] - 4.0 / 3 * (at[step] + at[-step]) + (at[2 * step] + at[-2 * step]) / 12;
}

static double point(double c, double alpha, int64_t n, int64_t m, const lgf_options *options) {
    double value = NAN;
    OK(lgf_points(c, alpha, 1, &n, &m, &value, NULL, options));
    return value;
}

static void new_methods_and_options(void) {
    GUARDED(lgf_options, options, LGF_OPTIONS_INIT);
    options->fast = 1;
    options->tolerance = 1e-7;
    CHECK(fabs(point(0.5, 0.25, 2, 1, options) - B_21) <= 1e-7);
    options->fast = 0;
    options->method = LGF_METHOD_BOX;
    CHECK(fabs(point(0.5, 0.25, 2, 1, options) - B_21) <= 1e-7);
    options->tolerance = 0;
    options->method = LGF_METHOD_CONTINUUM;
    CHECK(fabs(point(0.5, 1, 20, 10, options) / B_FAR - 1) < 0.1);
    options->method = LGF_METHOD_HEAT;
    options->order = 3;
    lgf_plan *plan = NULL;
    CHECK(lgf_plan_create(&plan, 1, 1, options) == LGF_INVALID);
}

/* The table must solve its equation at the origin. */
static void complex_kernel(int axes, int64_t period) {
    GUARDED(lgf_options, options, LGF_OPTIONS_INIT);
    GUARDED(lgf_lattice, lattice, LGF_LATTICE_INIT);
    options->order = 4;
    lattice->axes = axes;
    lattice->is_complex = 1;
    lattice->c_squared[0] = 0.25;
    lattice->c_squared[1] = 0.5;
    lattice->alpha = 0.25;
    lattice->alpha3 = axes == 3 ? 2 : 1;
    lattice->period = period;
    lgf_plan *plan = NULL;
    OK(lgf_plan_create_on(&plan, lattice, options));

    double complex table[125] = {0};
    double errors[125] = {0};
    const lgf_range ranges[] = {{-2, 2}, {-2, 2}, {-2, 2}};
    OK(lgf_plan_fill(plan, ranges, (double *)table, errors, (ptrdiff_t[]){1, 5, 25}));
    const double complex *origin = table + (axes == 3 ? 62 : 12);
    const double complex source = (0.25 + 0.5 * I) * *origin + 0.25 * stencil(origin, 1) +
                                  stencil(origin, 5) + (axes == 3 ? 2 * stencil(origin, 25) : 0);
    CHECK(cabs(source - 1) < 10 * FULL && errors[24] > 0 && errors[24] < 1e-12);

    double complex value = 0;
    const int64_t n = 2;
    const int64_t m = -1;
    const int64_t l = period;
    OK(lgf_plan_evaluate(plan, 1, (const int64_t *[]){&n, &m, &l}, (double *)&value, errors));
    CHECK(cabs(value - origin[2 - 5]) < FULL);
    lgf_plan_destroy(plan);
}

static void real_kernel(void) {
    GUARDED(lgf_lattice, lattice, LGF_LATTICE_INIT);
    lattice->c = 0.5;
    lattice->alpha = 0.25;
    lgf_plan *plan = NULL;
    double values[6] = {0};
    OK(lgf_plan_create_on(&plan, lattice, NULL));
    OK(lgf_plan_fill(plan, (lgf_range[]){{0, 2}, {0, 1}}, values, NULL, NULL));
    CHECK(fabs(values[5] - B_21) < FULL);
    lgf_plan_destroy(plan);
}

/* A stack of two sources. With its ghost nodes, u must solve the equation and mirror at walls. */
static void solver_with_walls(lgf_centring centring) {
    enum { ROWS = 4, COLUMNS = 3, GHOSTS = 2, WIDE = COLUMNS + 4, ALL = (ROWS + 4) * WIDE };
    GUARDED(lgf_options, options, LGF_OPTIONS_INIT);
    GUARDED(lgf_grid, grid, LGF_GRID_INIT);
    options->order = 4;
    grid->is_complex = 1;
    grid->shape[0] = ROWS;
    grid->shape[1] = COLUMNS;
    grid->spacing[1] = 0.5;
    grid->boundary[0][0] = LGF_BOUNDARY_EVEN;
    grid->boundary[0][1] = LGF_BOUNDARY_OPEN;
    grid->boundary[1][0] = grid->boundary[1][1] = LGF_BOUNDARY_ODD;
    grid->centring = centring;
    grid->ghosts = GHOSTS;
    grid->screening_squared[0] = 1;
    grid->screening_squared[1] = 2;
    lgf_solver *solver = NULL;
    OK(lgf_solver_create_on(&solver, grid, options));

    double complex f[ROWS][COLUMNS][2] = {{{0}}};
    double complex u[2][ALL] = {{0}};
    f[1][1][0] = 1;
    f[1][1][1] = 3 * I;
    OK(lgf_solver_apply(solver, 2, (double *)f, (ptrdiff_t[]){1, 2L * COLUMNS, 2}, (double *)u,
                        NULL));
    const ptrdiff_t mirror = centring == LGF_CENTRING_NODE ? 2 : 3;
    for (int source = 0; source < 2; source++) {
        const double complex *at = &u[source][(GHOSTS + 1) * WIDE + GHOSTS + 1];
        const double complex applied = (1 + 2 * I) * *at + stencil(at, WIDE) + 4 * stencil(at, 1);
        CHECK(cabs(applied - f[1][1][source]) < 10 * FULL);
        CHECK(cabs(at[-mirror * WIDE] - *at) < FULL && cabs(at[-mirror] + *at) < FULL);
    }
    lgf_solver_destroy(solver);
}

static void periodic_solver(void) {
    GUARDED(lgf_options, options, LGF_OPTIONS_INIT);
    GUARDED(lgf_grid, grid, LGF_GRID_INIT);
    options->spectral = 1;
    grid->axes = 3;
    for (int axis = 0; axis < 3; axis++) {
        grid->shape[axis] = axis == 2 ? 2 : 1;
        grid->boundary[axis][0] = grid->boundary[axis][1] = LGF_BOUNDARY_PERIODIC;
    }
    for (int screening = 0; screening < 2; screening++) {
        lgf_solver *solver = NULL;
        double u[] = {2, 0};
        grid->screening = screening;
        OK(lgf_solver_create_on(&solver, grid, options));
        CHECK(lgf_solver_apply(solver, 1, u, NULL, u, NULL) ==
              (screening ? LGF_OK : LGF_INACCURATE));
        CHECK(fabs(u[0] - screening - 1 / (screening + PI * PI)) < FULL);
        lgf_solver_destroy(solver);
    }
}

int main(void) {
    new_methods_and_options();
    complex_kernel(2, 0);
    complex_kernel(3, 0);
    complex_kernel(3, 6);
    real_kernel();
    solver_with_walls(LGF_CENTRING_CELL);
    solver_with_walls(LGF_CENTRING_NODE);
    periodic_solver();
    lgf_fftw_lock();
    lgf_fftw_lock();
    lgf_fftw_unlock();
    lgf_fftw_unlock();
    lgf_before_fork();
    puts(failures ? "failed" : "passed");
    return failures > 0;
}
