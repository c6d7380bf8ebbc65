/* Figure 17: the solver's error against the spacing, with each stencil and on three kinds of
 * domain. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

enum { AXES = 3, ORDER_MAX = 8 };

typedef struct convergence_domain {
    const char *name;
    int axes;
    lgf_boundary low[AXES]; /* the high side is open, unless the axis is periodic */
} convergence_domain;

static const convergence_domain domains[] = {
    {"open", 2, {LGF_BOUNDARY_OPEN, LGF_BOUNDARY_OPEN}},
    {"half_open", 2, {LGF_BOUNDARY_OPEN, LGF_BOUNDARY_ODD}},
    {"doubly_periodic", 3, {LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_OPEN}},
};

/* In a length of 1. */
static const int64_t steps[] = {48, 64, 96, 128};

/* The spectral stencil reaches rounding on a grid that is coarser than those. From RESOLVING_STEPS
 * on, the transform of u is under 1e-20 at the grid's highest wavenumber. */
static const int64_t spectral_steps[] = {8, 12, 16, 20, 24, 32, 48, 64, 96, 128};
enum { RESOLVING_STEPS = 32 };
#define RESOLVED_ERROR 1e-13

/* The a of exp(-a x^2), which is then under a rounding where the grid ends. */
#define SHARPNESS 40.0

#define PERIOD 0.25

/* The solution is about 1, and the source some hundred times that. */
#define ROUNDING 2e-13

#define ORDER_SLACK 0.1

/* The solution is a product of one such factor for each axis. */
typedef struct axis_factor {
    double value;
    double curvature;
} axis_factor;

/* An open axis is [-1,1], and the others start at 0. */
static axis_factor factor_at(lgf_boundary low, int64_t node, double spacing) {
    const double x = (double)node * spacing - (low == LGF_BOUNDARY_OPEN);
    const double a = SHARPNESS;
    if (low == LGF_BOUNDARY_PERIODIC) {
        const double k = 2 * M_PI / PERIOD;
        return (axis_factor){(1 + cos(k * x)) / 2, -k * k * cos(k * x) / 2};
    }
    const bool odd = low == LGF_BOUNDARY_ODD;
    const double value = (odd ? 10 * x : 1) * exp(-a * x * x);
    return (axis_factor){value, (4 * a * a * x * x - (odd ? 6 : 2) * a) * value};
}

static lgf_grid grid_of(const convergence_domain *domain, int64_t unit) {
    lgf_grid grid = LGF_GRID_INIT;
    grid.axes = domain->axes;
    grid.centring = LGF_CENTRING_NODE;
    grid.shape[2] = 1;
    for (int axis = 0; axis < domain->axes; axis++) {
        const lgf_boundary low = domain->low[axis];
        const bool periodic = low == LGF_BOUNDARY_PERIODIC;
        grid.shape[axis] = periodic ? llround(PERIOD * (double)unit)
                                    : (low == LGF_BOUNDARY_OPEN ? 2 : 1) * unit + 1;
        grid.spacing[axis] = 1 / (double)unit;
        grid.boundary[axis][0] = (int32_t)low;
        grid.boundary[axis][1] = periodic ? LGF_BOUNDARY_PERIODIC : LGF_BOUNDARY_OPEN;
    }
    return grid;
}

/* The errors of `count` stencils on one grid: that of the options, and then its higher orders. */
static void measure_grid(const convergence_domain *domain, int64_t unit, lgf_options options,
                         int count, worst_entry *worst) {
    const lgf_grid grid = grid_of(domain, unit);
    const table_shape shape = {grid.shape[0], grid.shape[1] * grid.shape[2]};
    double *exact = table_allocate(shape);
    double *f = table_allocate(shape);
    double *u = table_allocate(shape);
    for (int64_t i = 0; i < shape.n * shape.m; i++) {
        exact[i] = 1;
        f[i] = 0;
        int64_t rest = i;
        for (int axis = domain->axes - 1; axis >= 0; rest /= grid.shape[axis--]) {
            const axis_factor factor =
                factor_at(domain->low[axis], rest % grid.shape[axis], grid.spacing[axis]);
            f[i] = f[i] * factor.value - exact[i] * factor.curvature;
            exact[i] *= factor.value;
        }
    }
    for (int k = 0; k < count; k++, options.order += 2) {
        lgf_solver *solver = NULL;
        require_ok(lgf_solver_create_on(&solver, &grid, &options));
        require_ok(lgf_solver_solve(solver, f, u));
        lgf_solver_destroy(solver);
        worst[k] = worst_of(u, exact, shape);
    }
    free(exact);
    free(f);
    free(u);
}

static void compute_spectral(const convergence_domain *domain, sheet *sheet) {
    const lgf_options options = {sizeof options, .stencil = LGF_STENCIL_SPECTRAL};
    for (size_t level = 0; level < COUNT(spectral_steps); level++) {
        worst_entry worst;
        measure_grid(domain, spectral_steps[level], options, 1, &worst);
        sheet_text(sheet, domain->name);
        SHEET_NUMBERS(sheet, 1 / (double)spectral_steps[level]);
        /* Where the error is all rounding, it may be worst far out in u's tail. A u that is lost
         * beside the computed value is recorded as 0, since no check could see a change in it. */
        const bool is_lost = fabs(worst.reference) < 1e-6 * fabs(worst.value);
        sheet_absolute(sheet, worst.value, is_lost ? 0 : worst.reference, ROUNDING);
    }
}

static void compute(const run *run) {
    const lgf_options centred = {sizeof centred, .order = 2};
    for (size_t i = 0; i < COUNT(domains); i++) {
        compute_spectral(&domains[i], run->extra);
        double errors[ORDER_MAX / 2][COUNT(steps)];
        for (size_t level = 0; level < COUNT(steps); level++) {
            worst_entry worst[ORDER_MAX / 2];
            measure_grid(&domains[i], steps[level], centred, ORDER_MAX / 2, worst);
            for (int k = 0; k < ORDER_MAX / 2; k++) {
                errors[k][level] = worst[k].error;
                sheet_text(run->data, domains[i].name);
                SHEET_NUMBERS(run->data, 2 * k + 2, 1 / (double)steps[level]);
                sheet_rounded(run->data, fitted_order(steps, errors[k], level + 1), 3);
                sheet_absolute(run->data, worst[k].value, worst[k].reference, ROUNDING);
            }
        }
    }
}

static void judge_spectral(rows spectral, claims *claims) {
    bool holds = true;
    double worst = 0;
    for (size_t i = 0; i < COUNT(domains); i++) {
        const rows line = named(spectral, "domain", domains[i].name);
        const double error = largest(within(line, "spacing", 0, 1.0 / RESOLVING_STEPS), "error");
        holds = holds && error <= RESOLVED_ERROR;
        worst = fmax(worst, error);
    }
    claims_add(claims,
               (claim){"fig17_spectral",
                       "With the spectral stencil, a source that the grid resolves is solved to "
                       "rounding",
                       .rule = "on each domain, the error is at most 1e-13 at every spacing from "
                               "1/32 down.",
                       .verdict = found_if(holds), .needs = spectral},
               "the largest error is %.0e", worst);
}

static void judge(evidence files, claims *claims) {
    bool holds = true;
    double furthest = 0;
    for (size_t i = 0; i < COUNT(domains); i++) {
        for (int order = 2; order <= ORDER_MAX; order += 2) {
            const rows line = where(named(files.data, "domain", domains[i].name), "stencil", order);
            double errors[COUNT(steps)];
            for (size_t level = 0; level < COUNT(steps); level++) {
                errors[level] = number_at(line, level, "error");
            }
            const double distance = fabs(fitted_order(steps, errors, COUNT(steps)) - order);
            holds = holds && distance <= ORDER_SLACK;
            furthest = fmax(furthest, distance);
        }
    }
    claims_add(claims,
               (claim){"fig17_orders",
                       "The solver has the order of its stencil with open sides, a wall or periods",
                       .rule = "on each domain, and for each stencil, the least-squares order over "
                               "the four grids is within 0.1 of the stencil's.",
                       .verdict = found_if(holds)},
               "all twelve orders are within %.2f", furthest);
    judge_spectral(files.extra, claims);
}

const experiment fig17_orders = {
    .name = "fig17_orders",
    .title = "Figure 17: the solver at each order",
    .caption = "The largest error of the solution of −∇²u = f, for stencils of order 2 to 8 and "
               "for the spectral one, whose rows are in the second file. The "
               "exact u is a product over the axes: exp(−40x²) along an open axis [−1,1], "
               "10x exp(−40x²) along [0,1] with an odd wall at 0, and cos²(4πx) along a "
               "periodic axis [0,¼). A row's `order` is fitted to its grid and the coarser ones, "
               "and the number on a line is that of all four.",
    .data_header = "domain,stencil,spacing,order," WORST_COLUMNS,
    .extra_header = "domain,spacing," WORST_COLUMNS,
    .run = compute,
    .judge = judge,
};
