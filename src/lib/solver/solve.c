#include "lib/base/status.h"
#include "lib/solver/solver.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Between these magnitudes of f no pass overflows, or loses digits to underflow. */
#define MAGNITUDE_MIN 1e-100
#define MAGNITUDE_MAX 1e100

/* More than the solve of any grid that fits in memory can magnify f by, the spacing aside. */
#define GROWTH_MAX 1e50

enum { PLACE_SIZE = 80, EXPONENT_MAX = 1000 };

static void convolve_lines(const lgf_solver *solver, lgf_team team, const lgf_plane *plane,
                           lgf_complex *lines, int64_t count) {
    const lgf_columns pass = {.plane = plane,
                              .alpha = solver->layout.problem.axis[0].coupling,
                              .gain = 1 / (double)(plane->rows->length * solver->layout.depth),
                              .direct = solver->direct,
                              .count = count,
                              .length = solver->layout.problem.axis[0].length,
                              .lines = lines,
                              .pitch = solver->pitch};
    lgf_columns_convolve(team, &pass);
}

static void convolve_plane(const lgf_solver *solver, lgf_team team, int64_t index) {
    const lgf_plane *plane = &solver->planes[index];
    const lgf_rows pass = {.dft = plane->rows,
                           .count = solver->layout.problem.axis[0].length,
                           .length = solver->layout.problem.axis[1].length,
                           .lines = team.workers->lines,
                           .pitch = solver->pitch};
    lgf_complex *rows = solver->work + index * solver->outer.pitch;
    lgf_rows_forward(team, &pass, rows);
    convolve_lines(solver, team, plane, pass.lines, plane->rows->length);
    lgf_rows_backward(team, &pass, rows);
}

static void convolve_plane_alone(const void *solver, int64_t index, lgf_worker *worker) {
    convolve_plane(solver, (lgf_team){1, worker}, index);
}

static void convolve(const lgf_solver *solver) {
    const int64_t planes = lgf_layout_planes(&solver->layout);
    if (solver->layout.problem.axes == 2) {
        convolve_lines(solver, solver->team, solver->planes, solver->work,
                       solver->outer.dft->length / 2 + 1);
    } else if (solver->plane_each) {
        lgf_team_run(solver->team, convolve_plane_alone, solver, planes);
    } else {
        for (int64_t index = 0; index < planes; index++) {
            convolve_plane(solver, solver->team, index);
        }
    }
}

/* The first entry that is not finite, or else the largest. */
static int64_t find_extreme(const lgf_solver *solver, const double *array) {
    const int64_t entries = solver->outer.count * solver->outer.length;
    int64_t extreme = 0;
    for (int64_t i = 1; i < entries && isfinite(array[extreme]); i++) {
        extreme = fabs(array[i]) <= fabs(array[extreme]) ? extreme : i;
    }
    return extreme;
}

static const char *name_place(const lgf_layout *layout, int64_t entry, char text[PLACE_SIZE]) {
    const int64_t row = entry / layout->problem.axis[2].length;
    const int64_t i = row / layout->problem.axis[1].length;
    const int64_t j = row % layout->problem.axis[1].length;
    if (layout->problem.axes == 2) {
        snprintf(text, PLACE_SIZE, "[%" PRId64 ", %" PRId64 "]", i, j);
    } else {
        snprintf(text, PLACE_SIZE, "[%" PRId64 ", %" PRId64 ", %" PRId64 "]", i, j,
                 entry % layout->problem.axis[2].length);
    }
    return text;
}

lgf_status lgf_solver_solve(lgf_solver *solver, const double *f, double *u) {
    if (!solver || !f || !u) {
        return LGF_FAIL(LGF_INVALID, "%s is NULL", !solver ? "the solver" : f ? "u" : "f");
    }
    char place[PLACE_SIZE];
    int exponent = 0;
    double magnitude = lgf_rows_forward_real(solver->team, &solver->outer, f, 1);
    if (magnitude > MAGNITUDE_MAX || (magnitude > 0 && magnitude < MAGNITUDE_MIN)) {
        const int64_t extreme = find_extreme(solver, f);
        if (!isfinite(f[extreme])) {
            return LGF_FAIL(LGF_INVALID, "f%s is %g; every entry of f must be finite",
                            name_place(&solver->layout, extreme, place), f[extreme]);
        }
        /* Start again from f over a power of two, which changes no digit. */
        magnitude = fabs(f[extreme]);
        exponent = (int)fmax(-EXPONENT_MAX, fmin(logb(magnitude), EXPONENT_MAX));
        lgf_rows_forward_real(solver->team, &solver->outer, f, ldexp(1, -exponent));
    }
    convolve(solver);
    /* The forward pass leaves twice the transform of each row. */
    const double gain = ldexp(solver->layout.area / 2, exponent);
    lgf_rows_backward_real(solver->team, &solver->outer, u, gain, f,
                           solver->layout.area * solver->direct);
    if (isinf(magnitude * solver->layout.area * GROWTH_MAX)) {
        const int64_t extreme = find_extreme(solver, u);
        if (!isfinite(u[extreme])) {
            return LGF_FAIL(LGF_INVALID, "u%s overflows; use smaller units for f or the spacings",
                            name_place(&solver->layout, extreme, place));
        }
    }
    return LGF_OK;
}
