/* A solver's threads and memory. */
#include "lib/base/cost.h"
#include "lib/base/memory.h"
#include "lib/solver/passes/rows.h"
#include "lib/solver/solver.h"
#include "lib/solver/solver_costs.h"

#include <sys/mman.h>

enum {
    OWN_ENTRIES_MAX = 1 << 19, /* 8 MiB: the largest field that each thread may hold */
    OWN_LINES_MAX = 1 << 18,   /* the largest plane of lines that each thread may hold */
    TRANSFORM_BYTES = 64,      /* of twiddle factors, for each entry of the longest line */
    HUGE_PAGE_BYTES = 1 << 21
};

/* The complex entries in each array of lgf_worker and lgf_solver that has the same name. */
typedef struct workspace_needs {
    int64_t work;
    int64_t faces;
    int64_t lines;
    int64_t scratch;
    int64_t pencil;
    int64_t batch;
    int64_t columns;
} workspace_needs;

/* A thread is started only for enough nodes, and for at least four of the longest lines, since its
 * buffers hold about that many.
 */
static int choose_threads(const lgf_solver *solver) {
    const lgf_problem *problem = &solver->layout.problem;
    const lgf_axis *axis = problem->axis;
    const int64_t longest = lgf_max(lgf_max(axis[0].length, axis[1].length), axis[2].length);
    const int64_t useful = axis[0].length * axis[1].length * axis[2].length /
                           solver->decomposition.ranks / lgf_max(4 * longest, SOLVER_THREAD_NODES);
    return (int)lgf_min(lgf_max(useful, 1), problem->options.threads);
}

/* James's method stores phi between its two visits. In 2D it lies in the lines themselves. In 3D a
 * plane of phi takes the place in `work` of the planes that its round has sent to all the groups.
 * Returns the lines or planes that `work` must then hold. */
static int64_t make_room_for_phi(lgf_solver *solver, int64_t own_lines) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    if (solver->layout.problem.axes == 2) {
        *(decomposition->ranks > 1 ? &solver->columns_pitch : &solver->work_pitch) =
            solver->james.pitch;
        return solver->layout.first.lines;
    }
    solver->work_pitch =
        lgf_max(solver->work_pitch,
                lgf_pitch(lgf_ceil_div(own_lines * solver->james.pitch, decomposition->groups)));
    return decomposition->rounds * decomposition->batch * decomposition->groups;
}

/* Sets the pitches and the numbers of threads, and returns the sizes of the arrays. They are sized
 * for plane 0, which has the widest padding.
 */
static workspace_needs arrange(lgf_solver *solver, ptrdiff_t buffer_length) {
    const lgf_layout *layout = &solver->layout;
    const lgf_decomposition *decomposition = &solver->decomposition;
    const bool is_flat = layout->problem.axes == 2;
    const bool splits_planes = lgf_rank_position(decomposition, decomposition->rank).members > 1;
    const lgf_box pencil = lgf_rank_pencil(decomposition, decomposition->rank, true);
    const lgf_box rows = lgf_rank_rows(decomposition, decomposition->rank, true);
    const lgf_stage widest = lgf_layout_plane(layout, 0).stage[1];
    solver->work_pitch =
        lgf_line_pitch(lgf_box_entries(&pencil) / lgf_length(layout->first.result));
    solver->lines_pitch = lgf_line_pitch(lgf_length(rows.range[0]));
    solver->batch_pitch = lgf_line_pitch(lgf_box_entries(&rows));
    solver->columns_pitch = lgf_line_pitch(lgf_length(lgf_layout_box(layout, true).range[0]));
    const int64_t own_lines =
        lgf_ceil_div(widest.lines, lgf_rank_position(decomposition, decomposition->rank).members);
    const int64_t in_work =
        layout->uses_james ? make_room_for_phi(solver, own_lines) : layout->first.lines;
    const workspace_needs need = {
        .work = lgf_pitch(in_work * solver->work_pitch),
        .faces = solver->james.face_doubles,
        .lines = is_flat ? 0 : lgf_pitch(widest.lines * solver->lines_pitch),
        .scratch = lgf_max(lgf_scratch_room(buffer_length), solver->james.scratch),
        .pencil = decomposition->keeps_blocks
                      ? 0
                      : lgf_pitch(lgf_ceil_div(
                            lgf_box_entries(&pencil) * lgf_value_parts(&layout->problem), 2)),
        .batch =
            is_flat || decomposition->ranks == 1
                ? 0
                : lgf_pitch(decomposition->in_flight * decomposition->batch * solver->batch_pitch),
        .columns = splits_planes ? lgf_pitch(own_lines * solver->columns_pitch) : 0};
    solver->team.size = choose_threads(solver);
    solver->plane_each = !splits_planes && need.lines <= OWN_LINES_MAX &&
                         decomposition->batch >= 2 * (int64_t)solver->team.size;
    const bool field_each = decomposition->ranks == 1 && need.work + need.lines <= OWN_ENTRIES_MAX;
    solver->stack_threads = field_each ? layout->problem.options.threads : 1;
    return need;
}

/* How many workers have each of the arrays of lgf_worker. */
typedef struct workspace_owners {
    int work;
    int lines;
    int scratch;
} workspace_owners;

static workspace_owners count_owners(const lgf_solver *solver, int stack_threads) {
    const int planes = solver->plane_each ? solver->team.size : 1;
    return (workspace_owners){stack_threads, (int)lgf_max(planes, stack_threads),
                              (int)lgf_max(solver->team.size, stack_threads)};
}

static int64_t count_entries(const workspace_needs *need, workspace_owners owners) {
    return owners.work * (need->work + need->faces) + owners.lines * need->lines +
           owners.scratch * need->scratch + need->pencil + need->batch + need->columns;
}

static lgf_complex *take(lgf_complex **next, int64_t entries) {
    *next += entries;
    return entries > 0 ? *next - entries : NULL;
}

static void lay_out(lgf_solver *solver, const workspace_needs *need, workspace_owners owners) {
    lgf_complex *next = solver->memory;
    for (int i = 0; i < owners.scratch; i++) {
        lgf_worker *worker = &solver->team.workers[i];
        worker->work = take(&next, i < owners.work ? need->work : 0);
        worker->faces = (double *)take(&next, i < owners.work ? need->faces : 0);
        worker->lines = take(&next, i < owners.lines ? need->lines : 0);
        worker->scratch = take(&next, need->scratch);
    }
    solver->pencil = (double *)take(&next, need->pencil);
    solver->batch = take(&next, need->batch);
    solver->columns = take(&next, need->columns);
}

/* Counts the solver's bytes, and refuses too much time or memory. The caller's f counts too, as
 * there is no solve without it.
 */
static lgf_status afford(lgf_solver *solver, const lgf_plane_needs *planes, int64_t entries) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    const double source = (double)lgf_box_entries(&decomposition->blocks[decomposition->rank]) *
                          lgf_value_parts(&solver->layout.problem);
    const double bytes = (double)(planes->spectra + solver->james.table_doubles) * sizeof(double) +
                         (double)planes->buffer_length * TRANSFORM_BYTES +
                         (double)entries * sizeof(lgf_complex) +
                         (double)(decomposition->rounds * decomposition->batch) * sizeof(lgf_plane);
    const lgf_cost cost = {(double)planes->tables * SPECTRUM_SECONDS +
                               (double)planes->spectra * SPECTRUM_ENTRY_SECONDS,
                           source * sizeof(double) + bytes};
    solver->bytes = (int64_t)fmin(bytes, 0x1p62);
    return lgf_check_cost(cost, "the solver", "use a smaller grid");
}

/* Allocates `count` items, and asks for huge pages under the first `busy` of them. The transposing
 * passes visit a new page with every line, so huge pages pay.
 */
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

lgf_status lgf_workspace_make(lgf_solver *solver, lgf_plane_needs *needs) {
    if (solver->layout.uses_james) {
        solver->james = lgf_james_sized(&solver->layout);
    }
    *needs = lgf_planes_count(solver, false);
    const workspace_needs need = arrange(solver, needs->buffer_length);
    const workspace_owners owners = count_owners(solver, solver->stack_threads);
    /* The other workers' fields are touched only when a stack is solved. */
    const int64_t busy = count_entries(&need, count_owners(solver, 1));
    lgf_status status = afford(solver, needs, busy);
    if (status == LGF_OK) {
        *needs = lgf_planes_count(solver, true);
        status = afford(solver, needs, busy);
    }
    if (status != LGF_OK) {
        return status;
    }
    solver->team.workers = lgf_allocate((size_t)owners.scratch, sizeof(lgf_worker));
    solver->planes = lgf_allocate(
        (size_t)(solver->decomposition.rounds * solver->decomposition.batch), sizeof(lgf_plane));
    solver->spectra = allocate_large(needs->spectra, needs->spectra, sizeof(double));
    solver->memory = allocate_large(count_entries(&need, owners), busy, sizeof(lgf_complex));
    if (!solver->team.workers || !solver->planes || !solver->spectra || !solver->memory) {
        return LGF_NO_MEMORY;
    }
    lay_out(solver, &need, owners);
    solver->cache = (lgf_stage_cache){.options = &solver->layout.problem.options,
                                      .buffers = solver->team.workers->scratch};
    return LGF_OK;
}
