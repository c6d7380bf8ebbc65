/* A solver's threads and memory. */
#include "lib/base/cost.h"
#include "lib/base/memory.h"
#include "lib/solver/passes/rows.h"
#include "lib/solver/solver.h"

#include <sys/mman.h>

enum {
    OWN_ENTRIES_MAX = 1 << 19, /* 8 MiB: up to here each thread may have a field of its own */
    OWN_LINES_MAX = 1 << 18,   /* and up to here the lines of a plane */
    TRANSFORM_BYTES = 64,      /* for each entry of the longest: FFTW's tables, and ours */
    HUGE_PAGE_BYTES = 1 << 21
};

/* Counts of complex entries. */
typedef struct space_needs {
    int64_t work;
    int64_t lines;
    int64_t block;
    int64_t pencil;
    int64_t batch;
    int64_t columns;
} space_needs;

/* Each thread needs several of the longest lines, and has to have some of them to work on. */
static int choose_threads(const lgf_solver *solver) {
    const lgf_problem *problem = &solver->layout.problem;
    const lgf_axis *axis = problem->axis;
    const int64_t longest =
        lgf_greatest(lgf_greatest(axis[0].length, axis[1].length), axis[2].length);
    const int64_t useful = axis[0].length * axis[1].length * axis[2].length / solver->share.ranks /
                           lgf_greatest(4 * longest, SOLVER_THREAD_NODES);
    return (int)lgf_least(lgf_greatest(useful, 1), problem->options.threads);
}

/* Sets the pitches and the teams. Plane 0 has the widest padding. */
static space_needs arrange(lgf_solver *solver, ptrdiff_t slot) {
    const lgf_layout *layout = &solver->layout;
    const lgf_share *share = &solver->share;
    const bool is_flat = layout->problem.axes == 2;
    const bool shares_planes = lgf_share_seat(share, share->rank).members > 1;
    const lgf_box pencil = lgf_share_pencil(share, share->rank, true);
    const lgf_box rows = lgf_share_rows(share, share->rank, true);
    const lgf_stage widest = lgf_layout_plane(layout, 0).stage[1];
    solver->work_pitch =
        lgf_line_pitch(lgf_box_entries(&pencil) / lgf_length(layout->first.result));
    solver->lines_pitch = lgf_line_pitch(lgf_length(rows.range[0]));
    solver->batch_pitch = lgf_line_pitch(lgf_box_entries(&rows));
    solver->columns_pitch = lgf_line_pitch(lgf_length(lgf_layout_box(layout, true).range[0]));
    const int64_t own_lines = lgf_parts(widest.lines, lgf_share_seat(share, share->rank).members);
    const space_needs need = {
        .work = lgf_pitch(layout->first.lines * solver->work_pitch),
        .lines = is_flat ? 0 : lgf_pitch(widest.lines * solver->lines_pitch),
        .block = lgf_block_room(slot),
        .pencil = share->keeps_blocks
                      ? 0
                      : lgf_pitch(lgf_parts(
                            lgf_box_entries(&pencil) * lgf_value_parts(&layout->problem), 2)),
        .batch = is_flat || share->ranks == 1 ? 0 : lgf_pitch(share->batch * solver->batch_pitch),
        .columns = shares_planes ? lgf_pitch(own_lines * solver->columns_pitch) : 0};
    solver->team.size = choose_threads(solver);
    solver->plane_each = !shares_planes && need.lines <= OWN_LINES_MAX &&
                         share->batch >= 2 * (int64_t)solver->team.size;
    const bool field_each = share->ranks == 1 && need.work + need.lines <= OWN_ENTRIES_MAX;
    solver->stack_threads = field_each ? layout->problem.options.threads : 1;
    return need;
}

/* How many workers have each kind of space. */
typedef struct space_owners {
    int work;
    int lines;
    int block;
} space_owners;

static space_owners count_owners(const lgf_solver *solver, int stack_threads) {
    const int planes = solver->plane_each ? solver->team.size : 1;
    return (space_owners){stack_threads, (int)lgf_greatest(planes, stack_threads),
                          (int)lgf_greatest(solver->team.size, stack_threads)};
}

static int64_t count_entries(const space_needs *need, space_owners owners) {
    return owners.work * need->work + owners.lines * need->lines + owners.block * need->block +
           need->pencil + need->batch + need->columns;
}

static lgf_complex *take(lgf_complex **next, int64_t entries) {
    *next += entries;
    return entries > 0 ? *next - entries : NULL;
}

static void lay_out(lgf_solver *solver, const space_needs *need, space_owners owners) {
    lgf_complex *next = solver->memory;
    for (int i = 0; i < owners.block; i++) {
        lgf_worker *worker = &solver->team.workers[i];
        worker->work = take(&next, i < owners.work ? need->work : 0);
        worker->lines = take(&next, i < owners.lines ? need->lines : 0);
        worker->block = take(&next, need->block);
    }
    solver->pencil = (double *)take(&next, need->pencil);
    solver->batch = take(&next, need->batch);
    solver->columns = take(&next, need->columns);
}

/* The caller's f is among the bytes, as there is no solve without it. */
static lgf_status afford(const lgf_solver *solver, const lgf_plane_needs *planes, int64_t entries) {
    const lgf_share *share = &solver->share;
    const double source = (double)lgf_box_entries(&share->blocks[share->rank]) *
                          lgf_value_parts(&solver->layout.problem);
    const lgf_cost cost = {(double)planes->tables * SPECTRUM_SECONDS +
                               (double)planes->spectra * SPECTRUM_ENTRY_SECONDS,
                           (source + (double)planes->spectra) * sizeof(double) +
                               (double)planes->slot * TRANSFORM_BYTES +
                               (double)entries * sizeof(lgf_complex) +
                               (double)(share->rounds * share->batch) * sizeof(lgf_plane)};
    return lgf_check_cost(cost, "the solver", "use a smaller grid");
}

/* The transposing passes visit a new page with every line, so huge pages pay where there are any.
 * They are asked for among the first `busy` items. */
static void *allocate_large(int64_t count, int64_t busy, size_t size) {
    char *memory = lgf_allocate((size_t)count, size);
#ifdef MADV_HUGEPAGE
    const size_t skip = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    const size_t bytes = (size_t)busy * size;
    if (memory && bytes >= skip + HUGE_PAGE_BYTES) {
        madvise(memory + skip, (bytes - skip) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    }
#else
    (void)busy;
#endif
    return memory;
}

lgf_status lgf_space_make(lgf_solver *solver, lgf_plane_needs *needs) {
    *needs = lgf_planes_count(solver, false);
    const space_needs need = arrange(solver, needs->slot);
    const space_owners owners = count_owners(solver, solver->stack_threads);
    /* The rest is touched only by a stack. */
    const int64_t busy = count_entries(&need, count_owners(solver, 1));
    lgf_status status = afford(solver, needs, busy);
    if (status == LGF_OK) {
        *needs = lgf_planes_count(solver, true);
        status = afford(solver, needs, busy);
    }
    if (status != LGF_OK) {
        return status;
    }
    solver->team.workers = lgf_allocate((size_t)owners.block, sizeof(lgf_worker));
    solver->planes =
        lgf_allocate((size_t)(solver->share.rounds * solver->share.batch), sizeof(lgf_plane));
    solver->spectra = allocate_large(needs->spectra, needs->spectra, sizeof(double));
    solver->memory = allocate_large(count_entries(&need, owners), busy, sizeof(lgf_complex));
    if (!solver->team.workers || !solver->planes || !solver->spectra || !solver->memory) {
        return LGF_NO_MEMORY;
    }
    lay_out(solver, &need, owners);
    solver->store = (lgf_stage_store){.options = &solver->layout.problem.options,
                                      .slots = solver->team.workers->block};
    return LGF_OK;
}
