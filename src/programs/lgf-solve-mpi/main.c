#include "cli/command/guard.h"
#include "cli/flags/solve_flags.h"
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
    if (status == STATUS_DONE && job_rank() == 0) {
        solve_explain(request, solver);
    }
    status = status == STATUS_DONE ? shared_input_read(input, f, u->held.is_complex) : status;
    if (status == STATUS_DONE) {
        u->held.values = solve_in_place(request)
                             ? f->held.values
                             : lgf_allocate(array_doubles(&u->held) + 1, sizeof(double));
        status = job_agree(u->held.values ? STATUS_DONE : STATUS_FAILURE);
    }
    if (status == STATUS_DONE) {
        status = exit_status_of(
            solve_timed(request, solver, f->first + skipped, &f->held, &u->held, watch));
    }
    lgf_solver_destroy(solver);
    return status;
}

/* The files of a solve, and the shape and the type of the whole u. */
typedef struct solve_files {
    shared_input input;
    shared_output output;
    array whole_u;
} solve_files;

/* All that is done before MPI starts, by every rank alike. */
static exit_status describe_files(solve_request *request, solve_files *files) {
    exit_status status = shared_input_describe(&files->input, &request->source);
    const binary_layout *layout = &files->input.file.layout;
    array whole_f = {.axes = layout->axes, .is_complex = layout->type.is_complex};
    memcpy(whole_f.shape, layout->shape, sizeof whole_f.shape);
    status = status == STATUS_DONE ? solve_fit(request, &whole_f, &files->whole_u) : status;
    return status == STATUS_DONE
               ? shared_output_describe(&files->output, &request->common, &files->whole_u)
               : status;
}

/* Every rank read the same flags and files, unless they do not share a folder. */
static exit_status agree_on_files(exit_status status) {
    int first = (int)status;
    MPI_Bcast(&first, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (first == STATUS_DONE && status != STATUS_DONE) {
        status = LGF_FAIL(STATUS_FAILURE, "on rank %d: %s; all ranks need to share the folder",
                          job_rank(), lgf_last_error());
    }
    return job_agree(status);
}

static exit_status run(const solve_request *request, solve_files *files) {
    portion f = portion_of_source(&files->input.file.layout, request->stacked);
    portion u = portion_of_result(&f, &files->whole_u, request->stacked, request->ghosts);
    stopwatch watch = {0, 0};
    exit_status status = shared_output_open(&files->output, &request->common);
    status = status == STATUS_DONE ? solve(request, &files->input, &f, &u, &watch) : status;
    status = shared_output_close(&files->output, &u, status);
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
    solve_files files = {0};
    status = status == STATUS_DONE ? describe_files(&request, &files) : status;
    int thread_level = MPI_THREAD_SINGLE;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &thread_level);
    status = agree_on_files(status);
    status =
        status == STATUS_DONE ? job_choose_threads(thread_level, &request.options.threads) : status;
    status = status == STATUS_DONE ? run(&request, &files) : status;
    free(files.output.header);
    wall_values_free(&request.walls);
    /* mpirun ends the job at the first rank that fails, so rank 0 must have spoken by then. */
    const int result = job_rank() == 0 ? command_finish(status) : (int)status;
    guard_stop();
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return result;
}
