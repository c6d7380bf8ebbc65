/* A solver's memory, transforms and kernels. */
#include "lib/base/cost.h"
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/solver/solver.h"
#include "lib/solver/spectrum.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    OWN_LINES_MAX = 1 << 18, /* 4 MiB: up to here each thread may have the lines of a plane */
    TRANSFORM_BYTES = 64,    /* for each entry of the longest: FFTW's tables, and ours */
    HUGE_PAGE_BYTES = 1 << 21
};

/* Counts of entries. */
typedef struct needs {
    int64_t spectra;
    int64_t tables; /* planes with a spectrum */
    int64_t room;   /* of the longest transform */
    int64_t work;
    int64_t lines; /* of the widest plane in 3D */
    int64_t worker;
    int64_t total; /* the work, and every worker's space */
} needs;

static int64_t greatest(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static int64_t spectrum_entries(lgf_padding padding) {
    return padding.columns
               ? lgf_spectrum_extent(padding.columns) * lgf_spectrum_extent(padding.rows)
               : 0;
}

/* Short lines lie close together, in pairs. */
static ptrdiff_t line_pitch(int64_t length) {
    return length < 64 ? length + length % 2 : lgf_pitch(length);
}

/* Each thread needs several of the longest lines, and has to have some of them to work on. */
static int choose_threads(const lgf_layout *layout) {
    const lgf_axis *axis = layout->problem.axis;
    const int64_t longest = greatest(greatest(axis[0].length, axis[1].length), axis[2].length);
    const int64_t useful = axis[0].length * axis[1].length * axis[2].length /
                           greatest(4 * longest, SOLVER_THREAD_NODES);
    return useful < layout->problem.options.threads ? (int)greatest(useful, 1)
                                                    : layout->problem.options.threads;
}

/* Sets all of the solver that is not memory. Plane 0 has the widest padding. */
static needs arrange(lgf_solver *solver) {
    const lgf_layout *layout = &solver->layout;
    const lgf_padding widest = lgf_layout_padding(layout, 0);
    const int64_t planes = lgf_layout_planes(layout);
    const bool flat = layout->problem.axes == 2;
    solver->team.size = choose_threads(layout);
    solver->pitch = line_pitch(layout->problem.axis[0].length);
    solver->outer.count = flat ? layout->problem.axis[0].length
                               : layout->problem.axis[0].length * layout->problem.axis[1].length;
    solver->outer.length = layout->problem.axis[layout->problem.axes - 1].length;
    solver->outer.pitch = line_pitch(solver->outer.count);

    needs need = {0};
    need.room = greatest(greatest(widest.rows, widest.columns), lgf_dft_room(layout->depth));
    need.work = lgf_pitch((flat ? widest.rows / 2 + 1 : planes) * solver->outer.pitch);
    need.lines = flat ? 0 : lgf_pitch(widest.rows * solver->pitch);
    need.worker = lgf_pitch(need.room) + lgf_block_room(need.room);
    solver->plane_each = need.lines <= OWN_LINES_MAX && planes >= 2 * (int64_t)solver->team.size;
    need.total = need.work + solver->team.size * need.worker +
                 (solver->plane_each ? solver->team.size : 1) * need.lines;
    return need;
}

/* c grows from plane to plane, so after the first that is swept, all are. */
static void count_spectra(const lgf_layout *layout, needs *need) {
    if (!layout->has_modes) {
        need->spectra =
            spectrum_entries(lgf_layout_padding(layout, 0)) * lgf_spectrum_extent(layout->depth);
        return;
    }
    for (; need->tables < lgf_layout_planes(layout); need->tables++) {
        const int64_t entries = spectrum_entries(lgf_layout_padding(layout, need->tables));
        if (entries == 0) {
            return;
        }
        need->spectra += entries;
    }
}

/* The caller's f is among the bytes, as there is no solve without it. */
static lgf_status afford(const lgf_solver *solver, const needs *need) {
    const double nodes = (double)solver->outer.count * (double)solver->outer.length;
    const lgf_cost cost = {
        (double)need->tables * SPECTRUM_SECONDS + (double)need->spectra * SPECTRUM_ENTRY_SECONDS,
        (nodes + (double)need->spectra) * sizeof(double) + (double)need->room * TRANSFORM_BYTES +
            (double)need->total * sizeof(lgf_complex) +
            (double)lgf_layout_planes(&solver->layout) * sizeof(lgf_plane)};
    return lgf_check_cost(cost, "the solver", "use a smaller grid");
}

/* The transposing passes visit a new page with every line, so huge pages pay where there are any.
 */
static void *allocate_large(int64_t count, size_t size) {
    char *memory = lgf_allocate((size_t)count, size);
#ifdef MADV_HUGEPAGE
    const size_t skip = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    const size_t bytes = (size_t)count * size;
    if (memory && bytes >= skip + HUGE_PAGE_BYTES) {
        madvise(memory + skip, (bytes - skip) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    }
#endif
    return memory;
}

static lgf_status allocate(lgf_solver *solver, const needs *need) {
    solver->team.workers = lgf_allocate((size_t)solver->team.size, sizeof(lgf_worker));
    solver->planes = lgf_allocate((size_t)lgf_layout_planes(&solver->layout), sizeof(lgf_plane));
    solver->spectra = allocate_large(need->spectra, sizeof(double));
    solver->work = allocate_large(need->total, sizeof(lgf_complex));
    if (!solver->team.workers || !solver->planes || !solver->spectra || !solver->work) {
        return LGF_NO_MEMORY;
    }
    solver->outer.lines = solver->work;
    lgf_complex *lines = solver->work + need->work + solver->team.size * need->worker;
    for (int i = 0; i < solver->team.size; i++) {
        lgf_complex *space = solver->work + need->work + i * need->worker;
        solver->team.workers[i] =
            (lgf_worker){.buffer = space,
                         .block = space + lgf_pitch(need->room),
                         .lines = solver->plane_each ? lines + i * need->lines : lines};
    }
    return LGF_OK;
}

static lgf_status find_transform(lgf_solver *solver, int64_t length, const lgf_dft **found) {
    const lgf_worker *worker = solver->team.workers;
    return lgf_dft_find(&solver->transforms, length, solver->layout.problem.options.planning,
                        worker->buffer, worker->block, found);
}

static lgf_status plan_planes(lgf_solver *solver) {
    const lgf_layout *layout = &solver->layout;
    const double *spectrum = solver->spectra;
    lgf_status status = LGF_OK;
    for (int64_t index = 0; index < lgf_layout_planes(layout) && status == LGF_OK; index++) {
        const lgf_padding padding = lgf_layout_padding(layout, index);
        lgf_plane *plane = &solver->planes[index];
        *plane = (lgf_plane){.c = padding.c, .spectrum = spectrum};
        spectrum += spectrum_entries(padding);
        status = find_transform(solver, padding.rows, &plane->rows);
        if (status == LGF_OK && padding.columns) {
            status = find_transform(solver, padding.columns, &plane->columns);
        }
    }
    if (status != LGF_OK) {
        return status;
    }
    return find_transform(solver,
                          layout->problem.axes == 2 ? solver->planes->rows->length : layout->depth,
                          &solver->outer.dft);
}

/* One spectrum for each plane that is not swept, or one in three dimensions for them all. */
static lgf_status build_spectra(const lgf_solver *solver, const needs *need) {
    const lgf_layout *layout = &solver->layout;
    const int64_t count = layout->has_modes ? need->tables : 1;
    lgf_team team = solver->team;
    if (need->spectra < count * SOLVER_THREAD_NODES) {
        team.size = 1;
    }
    lgf_status status = LGF_OK;
    for (int64_t index = 0; index < count && status == LGF_OK; index++) {
        const lgf_plane *plane = &solver->planes[index];
        const lgf_spectrum spectrum = {.kernel = lgf_layout_kernel(layout, index),
                                       .dft = {plane->columns, plane->rows, solver->outer.dft},
                                       .values =
                                           solver->spectra + (plane->spectrum - solver->spectra)};
        status = lgf_spectrum_build(team, &spectrum);
    }
    return status;
}

/* The transforms' rounding is in proportion to what goes through them, and the stencil magnifies it
 * most at high frequencies. There u is about f over a typical symbol, 0.7 of the largest. Adding
 * that part directly halves the residual of a rough f. Sweeps cannot leave it out. */
static double direct_part(const lgf_solver *solver) {
    const lgf_layout *layout = &solver->layout;
    for (int64_t index = 0; index < lgf_layout_planes(layout); index++) {
        if (!solver->planes[index].columns) {
            return 0;
        }
    }
    double symbol = solver->planes->c * solver->planes->c;
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        symbol += 0.7 * 4 * layout->problem.axis[axis].coupling;
    }
    return 1 / symbol;
}

static void do_nothing(const void *job, int64_t index, lgf_worker *worker) {
    (void)job, (void)index, (void)worker;
}

static lgf_status build(lgf_solver *solver) {
    needs need = arrange(solver);
    /* Counting the spectra takes a while if there are more planes than could ever fit. */
    lgf_status status = afford(solver, &need);
    if (status == LGF_OK) {
        count_spectra(&solver->layout, &need);
        status = afford(solver, &need);
    }
    status = status == LGF_OK ? allocate(solver, &need) : status;
    status = status == LGF_OK ? plan_planes(solver) : status;
    status = status == LGF_OK ? build_spectra(solver, &need) : status;
    if (status == LGF_OK) {
        solver->direct = direct_part(solver);
        /* OpenMP allocates for a team when it first meets one of that size. */
        lgf_team_run(solver->team, do_nothing, NULL, solver->team.size);
    }
    return status;
}

lgf_status lgf_solver_create(lgf_solver **solver, lgf_domain domain, const int64_t *shape,
                             const double *spacing, double screening, const lgf_options *options) {
    if (!solver) {
        return LGF_FAIL(LGF_INVALID, "the place for the solver is NULL");
    }
    *solver = NULL;
    lgf_layout layout;
    lgf_status status = lgf_layout_make(&layout, domain, shape, spacing, screening, options);
    if (status != LGF_OK) {
        return status;
    }
    lgf_solver *made = lgf_allocate(1, sizeof *made);
    if (!made) {
        return LGF_NO_MEMORY;
    }
    *made = (lgf_solver){.layout = layout};
    status = build(made);
    if (status == LGF_OK) {
        *solver = made;
    } else {
        lgf_solver_destroy(made);
    }
    return status;
}

void lgf_solver_destroy(lgf_solver *solver) {
    if (solver) {
        lgf_dft_destroy_list(solver->transforms);
        free(solver->team.workers);
        free(solver->planes);
        free(solver->spectra);
        free(solver->work);
        free(solver);
    }
}
