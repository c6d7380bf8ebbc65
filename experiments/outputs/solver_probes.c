/* The solver's response to a point source, with each of its options. */
#include "experiments/outputs/probes.h"
#include "experiments/support/require.h"
#include "reference/reference.h"

#include <stdlib.h>

/* f has NX x NY x NZ nodes, and is 0 but at `source`. */
enum { NX = 5, NY = 4, NZ = 3, GHOSTS_MAX = 2 };
enum { DOUBLES_MAX = 2 * (NX + 2 * GHOSTS_MAX) * (NY + 2 * GHOSTS_MAX) * (NZ + 2 * GHOSTS_MAX) };
static const int64_t source[3] = {1, 1, 1};
static const double spacing[3] = {2, 1, 4};
#define ROUNDING 5e-14

typedef struct solver_probe {
    const char *name;
    lgf_grid grid; /* less its shape and spacing. It has two axes by default */
    lgf_options options;
    /* In place of lgf_solver_solve. Both arrays are packed, in DOUBLES_MAX doubles. */
    lgf_status (*solve)(lgf_solver *solver, const double *f, double *u);
    double time;          /* of a diffusion in place of the solve, or 0 */
    bool has_wall_values; /* those of the function `bilinear`, whose own source is added to f */
    const char *route;    /* for $LGF_ROUTE, or NULL to let the solver choose */
} solver_probe;

/* As the second source of a stack whose first is 0, for a real grid of two axes. */
static lgf_status solve_in_stack(lgf_solver *solver, const double *f, double *u) {
    const ptrdiff_t step = (ptrdiff_t)NX * NY;
    return lgf_solver_apply(solver, 2, f + step, (ptrdiff_t[]){-step, NY, 1}, u + step,
                            (ptrdiff_t[]){-step, NY, 1});
}

/* A u that the stencil gives exactly, at any order. Axis 2 does not count. */
static double bilinear(double n, double m) {
    return (1 + n / 4) * (2 - m / 2) / 8;
}

/* Its values on a grid whose walls lie between nodes, and are odd and even along x, and even and
 * odd along y. Along any z they are even. */
static lgf_status solve_with_wall_values(lgf_solver *solver, const lgf_grid *grid, double *f,
                                         double *u) {
    const int64_t depth = grid->axes == 3 ? NZ : 1;
    double values[LGF_Z_LOW][NX];
    for (int i = 0; i < NX; i++) {
        values[LGF_X_LOW][i] = bilinear(-0.5, i);
        values[LGF_X_HIGH][i] = (bilinear(1, i) - bilinear(0, i)) / spacing[0];
        values[LGF_Y_LOW][i] = (bilinear(i, 0) - bilinear(i, 1)) / spacing[1];
        values[LGF_Y_HIGH][i] = bilinear(i, NY - 0.5);
        for (int j = 0; j < NY; j++) {
            for (int k = 0; k < depth; k++) {
                f[(i * NY + j) * depth + k] += grid->screening * grid->screening * bilinear(i, j);
            }
        }
    }
    const ptrdiff_t strides[] = {1, 0};
    lgf_face faces[LGF_SIDES] = {0};
    for (int side = LGF_X_LOW; side < LGF_Z_LOW; side++) {
        faces[side] = (lgf_face){.values = values[side],
                                 .axes = grid->axes - 1,
                                 .shape = {side < LGF_Y_LOW ? NY : NX, NZ},
                                 .strides = strides};
    }
    const double no_flux = 0;
    faces[LGF_Z_LOW].values = faces[LGF_Z_HIGH].values = grid->axes == 3 ? &no_flux : NULL;
    return lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, faces);
}

#define OPEN LGF_BOUNDARY_OPEN
#define EVEN LGF_BOUNDARY_EVEN
#define ODD LGF_BOUNDARY_ODD
#define PERIODIC                                                                                   \
    { LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_PERIODIC }
#define SCREENED .screening = 1
#define MIXED                                                                                      \
    {LGF_BOUNDARY_DIRICHLET, LGF_BOUNDARY_NEUMANN}, {                                              \
        EVEN, ODD                                                                                  \
    }
#define SPECTRAL .stencil = LGF_STENCIL_SPECTRAL
#define COMPLEX .is_complex = 1, .screening_squared = {0.5, 1}

static const solver_probe probes[] = {
    {"unscreened", .grid = {.axes = 2}},
    {"3d+unscreened", .grid = {.axes = 3}},
    {"stack", {SCREENED}, .solve = solve_in_stack},
    {"measured", {SCREENED}, .options = {.planning = LGF_PLANNING_MEASURE}},
    {"portable+serial", {SCREENED}, .options = {.isa = LGF_ISA_PORTABLE, .threads = 1}},
    {"ghosts", .grid = {SCREENED, .ghosts = 2}},
    {"order4", {SCREENED}, .options = {.order = 4}},
    {"3d+order6", {SCREENED, .axes = 3}, .options = {.order = 6}},
    {"complex", .grid = {COMPLEX}},
    {"complex field", .grid = {SCREENED, .is_complex = 1}},
    {"complex+3d", .grid = {COMPLEX, .axes = 3, .boundary = {{ODD, OPEN}, PERIODIC}}},
    {"periodic", .grid = {SCREENED, .boundary = {PERIODIC}}},
    {"spectral", {SCREENED, .boundary = {PERIODIC}}, .options = {.spectral = 1}},
    {"half open", .grid = {SCREENED, .boundary = {{EVEN, OPEN}, {OPEN, ODD}}, .ghosts = 1}},
    {"half open+nodes",
     .grid = {SCREENED, .boundary = {{ODD, OPEN}, {OPEN, EVEN}}, .centring = LGF_CENTRING_NODE}},
    {"walls", .grid = {.axes = 3, .boundary = {{EVEN, EVEN}, {ODD, ODD}, {EVEN, ODD}}}},
    {"walls+nodes", .grid = {.axes = 3,
                             .boundary = {{ODD, ODD}, {ODD, EVEN}, {EVEN, EVEN}},
                             .centring = LGF_CENTRING_NODE}},
    {"walls+order8", {SCREENED, .boundary = {{ODD, EVEN}}, .ghosts = 1}, .options = {.order = 8}},
    {"channel", .grid = {.boundary = {{OPEN, OPEN}, {ODD, ODD}}}},
    {"mean", .grid = {.boundary = {PERIODIC, {EVEN, EVEN}}}},
    {"mean removed", .grid = {.boundary = {{EVEN, EVEN}, PERIODIC}, .remove_mean = 1}},
    {"wall values", {.boundary = {MIXED}, .ghosts = 2}, .has_wall_values = true},
    {"wall values+3d+order6",
     {SCREENED, .axes = 3, .boundary = {MIXED, {EVEN, EVEN}}, .ghosts = 1},
     .options = {.order = 6},
     .has_wall_values = true},
    {"diffusion", {.ghosts = 1}, .time = 1},
    {"diffusion+complex+3d+order4",
     {COMPLEX, .axes = 3, .boundary = {{ODD, OPEN}, PERIODIC}},
     .options = {.order = 4},
     .time = 0.5},
    {"diffusion+long",
     {.boundary = {{OPEN, EVEN}, {EVEN, ODD}}, .centring = LGF_CENTRING_NODE},
     .time = 25},
    {"spectral stencil", {.ghosts = 1}, .options = {SPECTRAL}},
    {"spectral stencil+3d", {.axes = 3}, .options = {SPECTRAL}},
    {"spectral stencil+complex",
     {COMPLEX, .boundary = {{ODD, OPEN}, PERIODIC}},
     .options = {SPECTRAL}},
    {"spectral stencil+diffusion",
     {.boundary = {{OPEN, OPEN}, {EVEN, ODD}}},
     .options = {SPECTRAL},
     .time = 1},

    /* Left to itself, the solver pads an open grid this small, and takes a closed one by matrices.
     * These take the routes of large grids. */
    {"james", {.ghosts = 1}, .route = "james"},
    {"james+3d", {.axes = 3}, .route = "james"},
    {"james+complex+order4",
     {COMPLEX, .axes = 3, .boundary = {{ODD, OPEN}, PERIODIC}},
     .options = {.order = 4},
     .route = "james"},
    {"james+half open+nodes",
     {SCREENED, .boundary = {{ODD, OPEN}, {OPEN, EVEN}}, .centring = LGF_CENTRING_NODE},
     .route = "james"},
    {"passes+walls",
     {.axes = 3, .boundary = {{EVEN, EVEN}, {ODD, ODD}, {EVEN, ODD}}},
     .route = "padding"},
    {"passes+walls+nodes",
     {.axes = 3,
      .boundary = {{ODD, ODD}, {ODD, EVEN}, {EVEN, EVEN}},
      .centring = LGF_CENTRING_NODE},
     .route = "padding"},
    {"passes+mean", {.boundary = {PERIODIC, {EVEN, EVEN}}}, .route = "padding"},
    {"passes+wall values",
     {.boundary = {MIXED}, .ghosts = 2},
     .has_wall_values = true,
     .route = "padding"},
};

/* With no screening and no wall or period the sum of modes does not converge, and Arb gives the
 * kernel. dy is 1. */
static double complex response_at(const solver_probe *probe, const int64_t *index) {
    const lgf_grid *grid = &probe->grid;
    if (probe->time > 0) {
        return diffused_mode_sum(grid, &probe->options, source, index, probe->time);
    }
    bool decays = grid->screening > 0 || grid->is_complex;
    int64_t offset[3] = {0};
    for (int axis = 0; axis < (grid->axes == 3 ? 3 : 2); axis++) {
        decays |= grid->boundary[axis][0] != OPEN;
        offset[axis] = index[axis] - source[axis];
    }
    if (decays) {
        return mode_sum(grid, &probe->options, source, index) +
               (probe->has_wall_values ? bilinear((double)index[0], (double)index[1]) : 0);
    }
    const lgf_lattice lattice = {sizeof lattice, grid->axes, .alpha = 1 / (spacing[0] * spacing[0]),
                                 .alpha3 = grid->axes == 3 ? 1 / (spacing[2] * spacing[2]) : 1};
    lgf_options options = probe->options;
    options.difference = grid->axes == 2;
    reference_value parts[2];
    require_ok(reference_kernel(&lattice, &options, offset, parts));
    return parts[0].value;
}

/* The first double of a node, in a packed array with that many ghost nodes on every side. */
static int64_t place_of(const lgf_grid *grid, const int64_t *index, int64_t ghosts) {
    int64_t place = 0;
    for (int axis = 0; axis < (grid->axes == 3 ? 3 : 2); axis++) {
        place = place * (grid->shape[axis] + 2 * ghosts) + index[axis] + ghosts;
    }
    return grid->is_complex ? 2 * place : place;
}

/* A probe's own route replaces the user's $LGF_ROUTE only while its solver is made. */
static lgf_solver *make_solver(const solver_probe *probe) {
    const char *given = getenv("LGF_ROUTE");
    char *users = text_of("%s", given ? given : "");
    setenv("LGF_ROUTE", probe->route ? probe->route : users, 1);
    lgf_solver *solver = NULL;
    require_ok(lgf_solver_create_on(&solver, &probe->grid, &probe->options));
    setenv("LGF_ROUTE", users, 1);
    free(users);
    return solver;
}

static void probe_solver(sheet *sheet, solver_probe probe) {
    lgf_grid *grid = &probe.grid;
    grid->size = sizeof *grid;
    grid->axes = grid->axes == 3 ? 3 : 2;
    for (int axis = 0; axis < 3; axis++) {
        grid->shape[axis] = (int64_t[]){NX, NY, NZ}[axis];
        grid->spacing[axis] = spacing[axis];
    }
    probe.options.size = sizeof probe.options;

    double f[DOUBLES_MAX] = {0};
    double u[DOUBLES_MAX] = {0};
    const double complex strength = grid->is_complex ? 1 + 0.25 * I : 1;
    f[place_of(grid, source, 0)] = creal(strength);
    f[place_of(grid, source, 0) + 1] = cimag(strength);
    lgf_solver *solver = make_solver(&probe);
    if (probe.time > 0) {
        require_ok(lgf_solver_diffuse(solver, probe.time, 1, f, NULL, u, NULL));
    } else if (probe.has_wall_values) {
        require_ok(solve_with_wall_values(solver, grid, f, u));
    } else if (grid->remove_mean) {
        require_ok(lgf_solver_solve(solver, f, u));
    } else {
        require_values((probe.solve ? probe.solve : lgf_solver_solve)(solver, f, u));
    }
    lgf_solver_destroy(solver);

    /* Beside the source, farther off, and in the outermost corner of any ghost nodes. */
    const int64_t deep = grid->axes == 3;
    const int64_t places[][3] = {
        {1, 2, deep}, {3, 1, 2 * deep}, {-grid->ghosts, NY - 1 + grid->ghosts, 0}};
    char *name = text_of("solver %s", probe.name);
    for (int i = 0; i < (grid->ghosts > 0 ? 3 : 2); i++) {
        const int64_t *index = places[i];
        const double *value = u + place_of(grid, index, grid->ghosts);
        probe_write(sheet, name,
                    (probed_entry){{index[0], index[1], index[2]},
                                   value[0] + (grid->is_complex ? I * value[1] : 0),
                                   strength * response_at(&probe, index),
                                   ROUNDING},
                    grid->is_complex);
    }
    free(name);
}

void probe_solvers(sheet *sheet) {
    for (size_t i = 0; i < COUNT(probes); i++) {
        probe_solver(sheet, probes[i]);
    }
}
