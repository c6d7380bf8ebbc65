/* Figure 9: the order of the solver on a box that is unbounded in x and y, and periodic in z. */
#include "experiments/parts/poisson_problem.h"
#include "experiments/support/experiment.h"

static const int64_t aspects[] = {1, 2, 4}; /* dy / dx */
static const int64_t refinements[] = {1, 2, 4, 8};

/* The solution is about 1, and passes through six transforms. */
#define ROUNDING 2e-14

/* The paper's method takes a table for each mode, which on the finest grids would double the time
 * of the drift check. Its kernels carry the rounding of the printed integrand. */
enum { PAPER_LEVELS = 3 };
#define PAPER_ROUNDING 1e-10

#define ORDER_SLACK 0.1

static void compute(const run *run) {
    double errors[COUNT(aspects)][COUNT(refinements)];
    for (size_t level = 0; level < COUNT(refinements); level++) {
        for (size_t i = 0; i < COUNT(aspects); i++) {
            poisson_problem grid = poisson_create(aspects[i], refinements[level]);
            const worst_entry worst = poisson_by_solver(&grid);
            errors[i][level] = worst.error;
            SHEET_NUMBERS(run->data, aspects[i], grid.shape[0], grid.shape[1], grid.shape[2],
                          grid.spacing[1], fitted_order(refinements, errors[i], level + 1));
            sheet_absolute(run->data, worst.value, worst.reference, ROUNDING);
            if (level < PAPER_LEVELS) {
                const worst_entry theirs = poisson_by_modes(&grid);
                SHEET_NUMBERS(run->extra, aspects[i], grid.spacing[1]);
                sheet_absolute(run->extra, theirs.value, theirs.reference, PAPER_ROUNDING);
            }
            poisson_free(&grid);
        }
    }
}

static void judge_orders(rows data, size_t levels, claim claim, claims *claims) {
    double orders[COUNT(aspects)];
    bool second = true;
    for (size_t i = 0; i < COUNT(aspects); i++) {
        double errors[COUNT(refinements)];
        for (size_t level = 0; level < levels; level++) {
            errors[level] = number_at(where(data, "aspect", (double)aspects[i]), level, "error");
        }
        orders[i] = fitted_order(refinements, errors, levels);
        second = second && fabs(orders[i] - 2) <= ORDER_SLACK;
    }
    claim.rule = "for each Δy/Δx, the least-squares order over the grids is within 0.1 of 2.";
    claim.verdict = reproduced_if(second);
    claims_add(claims, claim, "%.3f, %.3f and %.3f for Δy/Δx = 1, 2 and 4, on %zu grids", orders[0],
               orders[1], orders[2], levels);
}

static void judge(evidence files, claims *claims) {
    judge_orders(files.extra, PAPER_LEVELS,
                 (claim){"fig09_order",
                         "The 3D solver is of second order, with Algorithm 1 for each mode", "2",
                         .needs = files.extra},
                 claims);
    judge_orders(files.data, COUNT(refinements),
                 (claim){"fig09_order_heat",
                         "The 3D solver is of second order, with the heat kernel",
                         .published = "2"},
                 claims);
}

const experiment fig09_convergence = {
    .name = "fig09_convergence",
    .title = "Figure 9: convergence of the 3D solver",
    .caption =
        "The largest error against the exact solution φ = exp(−64x² − 4y²)/(2 − cos z) of "
        "−∇²φ = f on [−1,1] × [−4,4] × [0,2π), periodic in z, on grids of up to "
        "1025 × 1025 × 128 nodes. A row's `order` is fitted to its grid and the coarser "
        "ones. The lines are the library's solver. The rings, on the three coarser grids, are the "
        "paper's method: a convolution for each mode in z, with Algorithm 1 as printed at ε = "
        "1e-10. The paper has no algorithm for the constant mode, whose kernel is ours.",
    .data_header = "aspect,nx,ny,nz,dy,order," WORST_COLUMNS,
    .extra_header = "aspect,dy," WORST_COLUMNS,
    .run = compute,
    .judge = judge,
};
