#include "cli/flags/solve_flags.h"

#include "cli/flags/file_flags.h"
#include "cli/flags/kernel_flags.h"
#include "harness/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static void add_flags(solve_request *request) {
    static const char *const centrings[] = {
        [LGF_CENTRING_CELL] = "cell", [LGF_CENTRING_NODE] = "node", NULL};
    lgf_grid *grid = &request->grid;
    const flag rows[] = {
        {"screening", "K", "0 or more; 0 gives Poisson's equation. Required, except with --diffuse",
         flag_not_negative, .target = &grid->screening, .alternative = "screening-squared"},
        {"screening-squared", "RE,IM",
         "in place of --screening: a complex K^2 with RE >= 0. u is then complex", flag_complex,
         .target = grid->screening_squared},
        {"spacing", "DX,DY[,DZ]", "the grid's spacing along each axis of f", flag_positive_list,
         .target = &request->spacing, .required = true},
        {"boundary", "B,B[,B]",
         "for each axis open (the default), periodic, even, odd, or LOW:HIGH with each side open, "
         "even or odd. No flux passes an even (or neumann) wall, and u is 0 on an odd (or "
         "dirichlet) one",
         flag_text_list, .target = &request->boundary, .alternative = "periodic"},
        {"wall-values", "SIDE=V[,SIDE=V...]",
         "u on an odd wall, or its outward derivative on an even one. SIDE is x-low, x-high, ... "
         "z-high. V is a number, or a file with the shape of that face of f",
         flag_wall_values, .target = &request->walls, .repeatable = true, .alternative = "diffuse"},
        {"remove-mean", NULL, "where f must have the mean 0, remove its mean and give the status 0",
         flag_switch, .target = &request->removes_mean, .alternative = "diffuse"},
        {"explain", NULL, "say on standard error what the solver chose", flag_switch,
         .target = &request->explains, .alternative = "diffuse"},
        {"diffuse", "T", "write exp(T (Laplacian - K^2)) f in place of the solution, for T >= 0",
         flag_not_negative, .target = &request->time},
        {"periodic", NULL, "short for --boundary open,open,periodic", flag_switch,
         .target = &request->periodic},
        {"centring", "cell|node",
         "a wall lies half a step outside the array (the default), or on its outermost entries",
         flag_choice, .target = &grid->centring, .choices = centrings},
        stencil_flag(&request->stencil),
        order_flag(&request->order),
        {"spectral", NULL, "use the spectral symbol along each periodic axis", flag_switch,
         .target = &request->spectral},
        {"stack", NULL, "the first axis of f counts separate sources, and has no spacing",
         flag_switch, .target = &request->stacked},
        {"ghosts", "G", "write u on G more nodes past every side (default: 0)", flag_integer,
         .target = &request->ghosts, .high = LGF_GHOSTS_MAX},
        planning_flag(&request->options.planning),
        {"input", "FILE", "f, real or complex", flag_text, .target = &request->source.path,
         .letter = 'i', .required = true},
    };
    memcpy(request->flags, rows, sizeof rows);
    request->source.in_place = true;
    file_flags_add(request->flags, &request->source, true);
}

/* The lgf_boundary that the first `length` letters name, or -1. */
static int32_t side_named(const char *text, size_t length) {
    static const struct {
        const char *name;
        lgf_boundary side;
    } sides[] = {{"open", LGF_BOUNDARY_OPEN},       {"periodic", LGF_BOUNDARY_PERIODIC},
                 {"even", LGF_BOUNDARY_EVEN},       {"odd", LGF_BOUNDARY_ODD},
                 {"neumann", LGF_BOUNDARY_NEUMANN}, {"dirichlet", LGF_BOUNDARY_DIRICHLET}};
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        if (strlen(sides[i].name) == length && strncmp(text, sides[i].name, length) == 0) {
            return sides[i].side;
        }
    }
    return -1;
}

static exit_status read_sides(const char *text, int32_t *sides) {
    const char *colon = strchr(text, ':');
    sides[0] = side_named(text, strcspn(text, ":"));
    sides[1] = colon ? side_named(colon + 1, strlen(colon + 1)) : sides[0];
    if (sides[0] < 0 || sides[1] < 0) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--boundary: '%.40s' is not open, periodic, even (neumann), odd "
                        "(dirichlet), or a pair such as odd:open",
                        text);
    }
    if (colon && (sides[0] == LGF_BOUNDARY_PERIODIC || sides[1] == LGF_BOUNDARY_PERIODIC)) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--boundary: in '%.40s', periodic is for a whole axis, and not for a side",
                        text);
    }
    return STATUS_DONE;
}

static exit_status read_axes(solve_request *request) {
    lgf_grid *grid = &request->grid;
    const size_t axes = request->spacing.count;
    const text_list *given =
        request->periodic ? &(text_list){3, {"open", "open", "periodic"}} : &request->boundary;
    if (axes != 2 && axes != 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--spacing needs 2 or 3 values, DX,DY[,DZ], not %zu",
                        axes);
    }
    if (request->periodic && axes != 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--periodic needs a third axis: an array of that shape, "
                                          "and --spacing DX,DY,DZ. In 2D, use --boundary");
    }
    if (given->count > 0 && given->count != axes) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--boundary needs a value for each of the %zu axes of --spacing, not %zu",
                        axes, given->count);
    }
    grid->axes = (int32_t)axes;
    memcpy(grid->spacing, request->spacing.items, axes * sizeof *grid->spacing);
    bool has_period = false;
    for (size_t axis = 0; axis < given->count; axis++) {
        if (read_sides(given->items[axis], grid->boundary[axis]) != STATUS_DONE) {
            return STATUS_BAD_INPUT;
        }
        has_period |= grid->boundary[axis][0] == LGF_BOUNDARY_PERIODIC;
    }
    if (request->spectral && !has_period) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--spectral needs a periodic axis, from --boundary or --periodic");
    }
    return STATUS_DONE;
}

exit_status solve_parse(command *command, solve_request *request, int argc, char **argv) {
    *request = (solve_request){.grid = LGF_GRID_INIT, .options = LGF_OPTIONS_INIT};
    add_flags(request);
    command->flags = request->flags;
    const exit_status status = common_parse(command, &request->common, argc, argv);
    request->grid.ghosts = (int32_t)request->ghosts;
    request->grid.is_complex = command_given(command, "screening-squared") != NULL;
    request->options.threads = (int32_t)request->common.threads;
    stencil_flags_read(command, request->stencil, request->order, &request->options);
    request->options.spectral = request->spectral;
    request->grid.remove_mean = request->removes_mean;
    request->diffuses = command_given(command, "diffuse") != NULL;
    if (status == STATUS_DONE && !request->diffuses && !request->grid.is_complex &&
        !command_given(command, "screening")) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--screening is missing; try --help");
    }
    return status == STATUS_DONE ? read_axes(request) : status;
}

exit_status solve_fit(solve_request *request, const array *f, array *u) {
    lgf_grid *grid = &request->grid;
    if (f->axes != grid->axes + request->stacked) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s has the shape (%s), of %d ax%s, but --spacing has %d values; f needs 2 "
                        "or 3 axes with a spacing for each, after one more with --stack. --shape "
                        "folds a line or a grid into more",
                        request->source.path, shape_as_text(f).text, f->axes,
                        f->axes == 1 ? "is" : "es", (int)grid->axes);
    }
    grid->is_complex |= f->is_complex;
    *u = (array){.axes = f->axes, .shape = {f->shape[0]}};
    for (int axis = 0; axis < grid->axes; axis++) {
        grid->shape[axis] = f->shape[axis + request->stacked];
        u->shape[axis + request->stacked] = grid->shape[axis] + 2 * request->ghosts;
    }
    const exit_status status =
        wall_values_load(&request->walls, grid, request->stacked ? f->shape[0] : 0);
    u->is_complex = grid->is_complex;
    return status;
}

void solve_explain(const solve_request *request, const lgf_solver *solver) {
    static const char *const routes[] = {[LGF_ROUTE_CLOSED] = "closed,",
                                         [LGF_ROUTE_PADDING] = "padding, to at most",
                                         [LGF_ROUTE_JAMES] = "James's method, in a box of",
                                         [LGF_ROUTE_MATRIX] = "closed, a matrix product of"};
    lgf_choices choices = LGF_CHOICES_INIT;
    if (!request->explains || lgf_solver_explain(solver, &choices) != LGF_OK) {
        return;
    }
    for (int axis = 0; axis < request->grid.axes; axis++) {
        fprintf(stderr, "%c: %s %" PRId64 " nodes, %s\n", 'x' + axis, routes[choices.route[axis]],
                choices.length[axis], axis == choices.swept_axis ? "swept" : "transformed");
    }
    fprintf(stderr, "threads: %d\nranks: %d\nmemory: %.1f MiB%s, without f and u\n",
            (int)choices.threads, (int)choices.ranks, (double)choices.bytes / (1 << 20),
            choices.ranks > 1 ? " on rank 0" : "");
}

lgf_status solve_timed(const solve_request *request, lgf_solver *solver, const int64_t *first,
                       const array *f, const array *u, stopwatch *watch) {
    const size_t count = request->stacked ? (size_t)f->shape[0] : 1;
    wall_faces block;
    wall_values_of_block(&request->walls, &request->grid, first, f->shape + request->stacked,
                         &block);
    lgf_status status = LGF_OK;
    int64_t runs = 0;
    watch->seconds = INFINITY;
    do {
        const double start = timing_now();
        status = request->diffuses ? lgf_solver_diffuse(solver, request->time, count, f->values,
                                                        NULL, u->values, NULL)
                                   : lgf_solver_apply_walls(solver, count, f->values, NULL,
                                                            u->values, NULL, block.faces);
        watch->seconds = fmin(watch->seconds, timing_now() - start);
    } while (++runs < request->common.repeats && lgf_has_values(status));
    return status == LGF_OK ? status
                            : LGF_FAIL(status, "%s: %s", request->source.path, lgf_last_error());
}
