#include "cli/guard.h"
#include "cli/solve_flags.h"
#include "harness/timing.h"
#include "lib/base/memory.h"
#include "programs/lgf-solve-mpi/job.h"
#include "programs/lgf-solve-mpi/shared_files.h"

#include <lgf_mpi.h>
#include <stdlib.h>
#include <string.h>

static exit_status solve(const solve_request *request, shared_input *input, portion *f, portion *u,
                         stopwatch *watch) {
    const int skipped = request->stacked;
    lgf_solver *solver = NULL;
    const double start = timing_now();
    exit_status status = exit_status_of(
        lgf_mpi_solver_create(&solver, MPI_COMM_WORLD, &request->grid, f->first + skipped,
                              f->count + skipped, &request->options));
    watch->setup = timing_now() - start;
    status = status == STATUS_DONE ? shared_input_read(input, f, u->held.is_complex) : status;
    if (status == STATUS_DONE) {
        u->held.values = solve_in_place(request)
                             ? f->held.values
                             : lgf_allocate(array_doubles(&u->held) + 1, sizeof(double));
        status = job_agree(u->held.values ? STATUS_DONE : STATUS_FAILURE);
    }
    if (status == STATUS_DONE) {
        status = exit_status_of(solve_timed(request, solver, &f->held, &u->held, watch));
    }
    lgf_solver_destroy(solver);
    return status;
}

static exit_status run(solve_request *request) {
    shared_input input;
    array whole_u = {0};
    exit_status status = shared_input_describe(&input, &request->source);
    const binary_layout *layout = &input.file.layout;
    array whole_f = {.axes = layout->axes, .is_complex = layout->type.is_complex};
    memcpy(whole_f.shape, layout->shape, sizeof whole_f.shape);
    status = job_agree(status == STATUS_DONE ? solve_fit(request, &whole_f, &whole_u) : status);
    if (status != STATUS_DONE) {
        return status;
    }
    portion f = portion_of_source(layout, request->stacked);
    portion u = portion_of_result(&f, &whole_u, request->stacked, request->ghosts);
    shared_output output;
    stopwatch watch = {0, 0};
    status = shared_output_open(&output, &request->common, &whole_u);
    status = status == STATUS_DONE ? solve(request, &input, &f, &u, &watch) : status;
    status = shared_output_close(&output, &u, status);
    if (u.held.values != f.held.values) {
        free(u.held.values);
    }
    free(f.held.values);
    if (has_results(status) && job_rank() == 0) {
        common_report_time(&request->common, watch);
    }
    return status;
}

int main(int argc, char **argv) {
    command command = {
        .name = "lgf-solve-mpi",
        .usage = "--screening K --spacing DX,DY[,DZ] -i F -o U [FLAG...]",
        .summary = "Solves (K^2 - Laplacian) u = f across the ranks of an MPI job. It takes the\n"
                   "flags of lgf-solve, and each rank reads, holds and writes only its own part.",
        .notes = "f is NPY, or raw with --shape, and u is NPY, raw or HDF5. Both must be regular\n"
                 "files that all ranks can reach, so -o is required. --threads counts those of\n"
                 "each rank; by default the ranks on a machine share its cores.",
        .example = "mpirun -n 4 lgf-solve-mpi --screening 0 --spacing 1,1,1 -i f.npy -o u.npy"};
    /* First, so that --help needs no MPI. */
    solve_request request;
    exit_status status = solve_parse(&command, &request, argc, argv);
    int threading = MPI_THREAD_SINGLE;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    const int threads = job_threads();
    request.options.threads = request.options.threads > 0 ? request.options.threads : threads;
    status = job_agree(status);
    status = status == STATUS_DONE ? run(&request) : status;
    /* mpirun ends the job at the first rank that fails, so rank 0 must have spoken by then. */
    const int result = job_rank() == 0 ? command_finish(status) : (int)status;
    guard_stop();
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return result;
}
