#include "cli/array_output.h"
#include "cli/file_flags.h"
#include "harness/timing.h"
#include "io/file_format.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>

typedef struct solve_request {
    double screening;
    real_list spacing;
    bool periodic;
    bool spectral;
    int planning;
    array_source source;
    common_flags common;
} solve_request;

static exit_status check_request(const solve_request *request) {
    const size_t axes = request->spacing.count;
    if (axes != 2 && axes != 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--spacing needs 2 or 3 values, DX,DY[,DZ], not %zu",
                        axes);
    }
    if (request->periodic && axes != 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--periodic needs a third axis: an array of that shape, "
                                          "and --spacing DX,DY,DZ");
    }
    if (request->spectral && !request->periodic) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--spectral needs --periodic");
    }
    return STATUS_DONE;
}

/* The last solve is in place. Only those that --time puts before it need an array of their own. */
static lgf_status run_solver(lgf_solver *solver, int64_t repeats, array *field, double *best) {
    double *scratch = repeats > 1 ? lgf_allocate(array_entries(field), sizeof(double)) : NULL;
    lgf_status status = repeats > 1 && !scratch ? LGF_NO_MEMORY : LGF_OK;
    *best = INFINITY;
    for (int64_t left = repeats > 1 ? repeats : 1; left > 0 && lgf_has_values(status); left--) {
        const double start = timing_now();
        status = lgf_solver_solve(solver, field->values, left > 1 ? scratch : field->values);
        *best = fmin(*best, timing_now() - start);
    }
    free(scratch);
    return status;
}

static exit_status solve(const solve_request *request, array *field, stopwatch *watch) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = (int32_t)request->common.threads;
    options.planning = request->planning;
    options.spectral = request->spectral;
    const lgf_domain unbounded = field->axes == 2 ? LGF_DOMAIN_2D : LGF_DOMAIN_3D;
    lgf_solver *solver = NULL;
    const double start = timing_now();
    lgf_status status =
        lgf_solver_create(&solver, request->periodic ? LGF_DOMAIN_3D_PERIODIC : unbounded,
                          field->shape, request->spacing.items, request->screening, &options);
    watch->setup = timing_now() - start;
    if (status == LGF_OK) {
        status = run_solver(solver, request->common.repeats, field, &watch->seconds);
        if (status == LGF_INVALID) {
            lgf_set_error("%s: %s", request->source.path, lgf_last_error());
        }
    }
    lgf_solver_destroy(solver);
    return exit_status_of(status);
}

static exit_status read_source(const solve_request *request, array *field) {
    const exit_status status = array_read(&request->source, field);
    if (status == STATUS_DONE && field->is_complex) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is complex, and f must be real",
                        request->source.path);
    }
    if (status == STATUS_DONE && field->axes != (int)request->spacing.count) {
        return LGF_FAIL(
            STATUS_BAD_INPUT,
            "%s has the shape (%s), of %d ax%s, but --spacing has %zu values; f needs 2 or 3 axes, "
            "and a spacing for each. --shape folds a line or a grid into more",
            request->source.path, shape_as_text(field).text, field->axes,
            field->axes == 1 ? "is" : "es", request->spacing.count);
    }
    return status;
}

static exit_status run(const solve_request *request) {
    const common_flags *common = &request->common;
    array field = {0};
    output output = {0};
    stopwatch watch = {0, 0};
    exit_status status = read_source(request, &field);
    if (status == STATUS_DONE) {
        status = file_format_open(&output, common->path, common->format,
                                  (double)array_entries(&field), 1);
    }
    if (status == STATUS_DONE) {
        status = solve(request, &field, &watch);
    }
    if (has_results(status) && array_output(&output, common, "u", &field, false) != STATUS_DONE) {
        status = STATUS_FAILURE;
    }
    status = output_close(&output, status);
    free(field.values);
    if (has_results(status)) {
        common_report_time(common, watch);
    }
    return status;
}

int main(int argc, char **argv) {
    solve_request request = {.planning = LGF_PLANNING_QUICK};
    flag flags[FLAGS_MAX] = {
        {"screening", "K", "0 or more; 0 gives Poisson's equation", flag_not_negative,
         .target = &request.screening, .required = true},
        {"spacing", "DX,DY[,DZ]", "the grid's spacing along each axis of f", flag_positive_list,
         .target = &request.spacing, .required = true},
        {"periodic", NULL, "make the third axis periodic; its length is the period", flag_switch,
         .target = &request.periodic},
        {"spectral", NULL, "use the spectral symbol along the periodic axis", flag_switch,
         .target = &request.spectral},
        planning_flag(&request.planning),
        {"input", "FILE", "f: a CSV grid, NPY, NPZ, HDF5, MATLAB or raw; - is standard input",
         flag_text, .target = &request.source.path, .letter = 'i', .required = true},
    };
    file_flags_add(flags, &request.source, true);
    command command = {
        .name = "lgf-solve",
        .usage = "--screening K --spacing DX,DY[,DZ] -i F [-o U] [FLAG...]",
        .summary = "Solves (K^2 - Laplacian) u = f on the unbounded grid, with f zero outside the\n"
                   "array, and writes u on the same points.",
        .notes = "The first axis is x: in a CSV grid, x runs down the lines and y along them.\n"
                 "CSV output in three dimensions has the columns n,m,l,value.",
        .example = "lgf-solve --screening 2 --spacing 0.1,0.1 -i f.npy -o u.npy",
        .flags = flags};
    exit_status status = common_parse(&command, &request.common, argc, argv);
    if (status == STATUS_DONE) {
        status = check_request(&request);
    }
    return command_finish(status == STATUS_DONE ? run(&request) : status);
}
