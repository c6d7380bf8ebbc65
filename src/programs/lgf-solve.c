#include "cli/flags/solve_flags.h"
#include "cli/tables/array_output.h"
#include "harness/timing.h"
#include "io/file_format.h"
#include "lib/base/memory.h"

#include <stdlib.h>

static exit_status solve(const solve_request *request, const array *f, array *u, stopwatch *watch) {
    lgf_solver *solver = NULL;
    const double start = timing_now();
    lgf_status status = lgf_solver_create_on(&solver, &request->grid, &request->options);
    watch->setup = timing_now() - start;
    if (status == LGF_OK) {
        solve_explain(request, solver);
        u->values =
            solve_in_place(request) ? f->values : lgf_allocate(array_doubles(u), sizeof(double));
        status =
            u->values ? solve_timed(request, solver, (int64_t[3]){0}, f, u, watch) : LGF_NO_MEMORY;
    }
    lgf_solver_destroy(solver);
    return exit_status_of(status);
}

static exit_status run(solve_request *request) {
    const common_flags *common = &request->common;
    array f = {0};
    array u = {0};
    output output = {0};
    stopwatch watch = {0, 0};
    exit_status status = array_read(&request->source, &f);
    status = status == STATUS_DONE ? solve_fit(request, &f, &u) : status;
    if (status == STATUS_DONE && u.is_complex && !f.is_complex) {
        status = array_make_complex(&f);
    }
    if (status == STATUS_DONE) {
        status =
            file_format_open(&output, common->path, common->format, (double)array_doubles(&u), 1);
    }
    status = status == STATUS_DONE ? solve(request, &f, &u, &watch) : status;
    if (has_results(status) &&
        array_output(&output, common, "u", &u, request->stacked) != STATUS_DONE) {
        status = STATUS_FAILURE;
    }
    status = output_close(&output, status);
    if (u.values != f.values) {
        free(u.values);
    }
    free(f.values);
    wall_values_free(&request->walls);
    if (has_results(status)) {
        common_report_time(common, watch);
    }
    return status;
}

int main(int argc, char **argv) {
    command command = {
        .name = "lgf-solve",
        .usage = "--screening K --spacing DX,DY[,DZ] -i F [-o U] [FLAG...]",
        .summary =
            "Solves (K^2 - Laplacian) u = f, and writes u on the points of f. Past an open side\n"
            "the grid goes on for ever, with f = 0.",
        .notes =
            "f is a CSV grid, NPY, NPZ, HDF5, MATLAB or raw; - is standard input.\n"
            "The first axis is x: in a CSV grid, x runs down the lines and y along them.\n"
            "CSV output that is no real matrix is a list: [source,]n,m[,l], then value or "
            "real,imag.\n"
            "A wall keeps --order only if the mirrored solution is smooth; else u is of order 2.\n"
            "With K = 0 and no open or odd side, u has the mean 0. If f has not, then u "
            "solves for\n"
            "f minus its mean, and the status is 1 unless --remove-mean is given.",
        .example = "lgf-solve --screening 2 --spacing 0.1,0.1 -i f.npy -o u.npy\n"
                   "lgf-solve --screening 0 --spacing 1,1 --boundary periodic,odd:open --order 4 "
                   "-i f.npy -o u.npy\n"
                   "lgf-solve --screening 0 --spacing 1,1 --boundary odd,even --wall-values "
                   "x-high=1.5 -i f.npy -o u.npy\n"
                   "lgf-solve --diffuse 0.25 --spacing 1,1 -i f.npy -o u.npy"};
    solve_request request;
    const exit_status status = solve_parse(&command, &request, argc, argv);
    return command_finish(status == STATUS_DONE ? run(&request) : status);
}
