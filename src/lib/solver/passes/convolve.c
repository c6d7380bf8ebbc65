/* The way of one field through the passes, and through the exchanges between them. */
#include "lib/solver/passes/rows.h"
#include "lib/solver/solver.h"

/* In a line, axis 0 runs fastest. */
static const int lines_order[LGF_AXES_MAX] = {2, 1, 0};

/* What an exchange moves: the planes of a round, or the lines that a stage has made. The functions
 * *_made give the box that a rank has after the earlier stage, and *_taken the box that it needs
 * for the later one.
 */
typedef struct transfer {
    const lgf_decomposition *decomposition;
    bool of_result;
    int64_t round;
    const lgf_stage *stage;
} transfer;

/* The source travels from the earlier stage to the later one, and the result back. */
static void exchange(const transfer *move, lgf_scope scope, const lgf_distributed *earlier,
                     const lgf_distributed *later, const int *axis_order) {
    lgf_network *network = move->decomposition->network;
    network->exchange(network, scope, move->of_result ? later : earlier,
                      move->of_result ? earlier : later, axis_order);
}

/* A view of lines or planes that lie `pitch` apart along `axis`, each of which is packed. */
static lgf_view pitched_view(lgf_complex *start, lgf_box box, const int *axis_order, int axis,
                             ptrdiff_t pitch) {
    lgf_view view = lgf_view_packed((double *)start, &box, 2, axis_order);
    view.stride[axis] = 2 * pitch;
    return view;
}

/* ---- The lines of a plane ---- */

static lgf_box lines_made(const void *context, int rank) {
    const transfer *move = context;
    lgf_box box = lgf_rank_rows(move->decomposition, rank, move->of_result);
    box.range[1] = (lgf_range){0, move->stage->lines - 1};
    return box;
}

static lgf_box lines_taken(const void *context, int rank) {
    const transfer *move = context;
    return (lgf_box){{lgf_layout_box(move->decomposition->layout, move->of_result).range[0],
                      lgf_rank_lines(move->decomposition, rank, move->stage)}};
}

static void exchange_lines(const lgf_solver *solver, const lgf_stage *stage, lgf_complex *lines,
                           bool of_result) {
    const transfer move = {&solver->decomposition, of_result, .stage = stage};
    const int rank = solver->decomposition.rank;
    const lgf_view made =
        pitched_view(lines, lines_made(&move, rank), lines_order, 1, solver->lines_pitch);
    const lgf_view taken = pitched_view(solver->columns, lines_taken(&move, rank), lines_order, 1,
                                        solver->columns_pitch);
    exchange(&move, LGF_SCOPE_GROUP, &(lgf_distributed){lines_made, &move, made},
             &(lgf_distributed){lines_taken, &move, taken}, lines_order);
}

static void convolve_lines(const lgf_solver *solver, lgf_team team, const lgf_plane *plane,
                           lgf_complex *lines, lgf_complex *mean) {
    const lgf_stage *rows = plane->stage[1];
    const double first_gain = solver->layout.problem.axes == 3 ? lgf_stage_gain(solver->first) : 1;
    const lgf_columns pass = {
        .op = solver->layout.op,
        .plane = plane,
        .gain = 1 / (first_gain * lgf_stage_gain(rows)),
        .local_part = solver->local_part,
        .range = lgf_rank_lines(&solver->decomposition, solver->decomposition.rank, rows),
        .lines = solver->columns ? solver->columns : lines,
        .pitch = solver->columns ? solver->columns_pitch : solver->lines_pitch,
        .mean = mean};
    if (solver->columns) {
        exchange_lines(solver, rows, lines, false);
    }
    lgf_columns_convolve(team, &pass);
    if (solver->columns) {
        exchange_lines(solver, rows, lines, true);
    }
}

/* ---- The planes of a round ---- */

typedef struct plane_batch {
    const lgf_solver *solver;
    const lgf_plane *planes;
    lgf_complex *start;
    ptrdiff_t pitch;
    lgf_complex *mean; /* gets the mean from the first plane, or is NULL */
    int axis_order[LGF_AXES_MAX];
} plane_batch;

static void convolve_plane(const plane_batch *batch, lgf_team team, int64_t index) {
    const lgf_solver *solver = batch->solver;
    const lgf_plane *plane = &batch->planes[index];
    double *start = (double *)(batch->start + index * batch->pitch);
    const lgf_box source = lgf_rank_rows(&solver->decomposition, solver->decomposition.rank, false);
    const lgf_box result = lgf_rank_rows(&solver->decomposition, solver->decomposition.rank, true);
    lgf_rows pass = {.stage = plane->stage[1],
                     .view = lgf_view_packed(start, &source, 2, batch->axis_order),
                     .axis = 1,
                     .lines = team.workers->lines,
                     .pitch = solver->lines_pitch,
                     .gain = 1};
    lgf_rows_forward(team, &pass, false);
    convolve_lines(solver, team, plane, pass.lines, index == 0 ? batch->mean : NULL);
    pass.view = lgf_view_packed(start, &result, 2, batch->axis_order);
    lgf_rows_backward(team, &pass, NULL, 0);
}

static void convolve_plane_alone(const void *batch, int64_t index, lgf_worker *worker) {
    convolve_plane(batch, (lgf_team){1, worker}, index);
}

static lgf_box planes_made(const void *context, int rank) {
    const transfer *move = context;
    lgf_box box = lgf_rank_pencil(move->decomposition, rank, move->of_result);
    box.range[2] = (lgf_range){0, lgf_layout_planes(move->decomposition->layout) - 1};
    return box;
}

static lgf_box planes_taken(const void *context, int rank) {
    const transfer *move = context;
    lgf_box box = lgf_rank_rows(move->decomposition, rank, move->of_result);
    box.range[2] = lgf_rank_planes(move->decomposition, rank, move->round);
    return box;
}

static void exchange_planes(const plane_batch *batch, lgf_complex *work, int64_t round,
                            bool of_result) {
    const lgf_solver *solver = batch->solver;
    const transfer move = {&solver->decomposition, of_result, .round = round};
    const int rank = solver->decomposition.rank;
    const lgf_view made =
        pitched_view(work, planes_made(&move, rank), batch->axis_order, 2, solver->work_pitch);
    const lgf_view taken =
        pitched_view(batch->start, planes_taken(&move, rank), batch->axis_order, 2, batch->pitch);
    exchange(&move, LGF_SCOPE_ALL, &(lgf_distributed){planes_made, &move, made},
             &(lgf_distributed){planes_taken, &move, taken}, batch->axis_order);
}

static void convolve_round(const lgf_solver *solver, lgf_team team, int64_t round,
                           lgf_complex *mean) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    const lgf_range planes = lgf_rank_planes(decomposition, decomposition->rank, round);
    const int inner = lgf_layout_inner(&solver->layout);
    const plane_batch batch = {.solver = solver,
                               .planes = solver->planes + round * decomposition->batch,
                               .start = solver->batch ? solver->batch : team.workers->work,
                               .pitch = solver->batch ? solver->batch_pitch : solver->work_pitch,
                               .mean = planes.first == 0 ? mean : NULL,
                               .axis_order = {2, 1 - inner, inner}};
    if (solver->batch) {
        exchange_planes(&batch, team.workers->work, round, false);
    }
    if (solver->plane_each) {
        lgf_team_run(team, convolve_plane_alone, &batch, lgf_length(planes));
    } else {
        for (int64_t index = 0; index < lgf_length(planes); index++) {
            convolve_plane(&batch, team, index);
        }
    }
    if (solver->batch) {
        exchange_planes(&batch, team.workers->work, round, true);
    }
}

/* ---- The field ---- */

static lgf_rows first_pass(const lgf_solver *solver, lgf_team team, const lgf_view *view) {
    return (lgf_rows){.stage = solver->first,
                      .view = *view,
                      .axis = solver->layout.problem.axes - 1,
                      .inner = lgf_layout_inner(&solver->layout),
                      .lines = team.workers->work,
                      .pitch = solver->work_pitch};
}

double lgf_convolve_start(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                          const lgf_source_terms *terms) {
    lgf_rows pass = first_pass(solver, team, f);
    pass.terms = terms;
    return lgf_rows_forward(team, &pass, true);
}

lgf_complex lgf_convolve_middle(const lgf_solver *solver, lgf_team team) {
    lgf_complex mean = {0};
    if (solver->layout.problem.axes == 2) {
        convolve_lines(solver, team, solver->planes, team.workers->work, &mean);
    }
    for (int64_t round = 0;
         solver->layout.problem.axes == 3 && round < solver->decomposition.rounds; round++) {
        convolve_round(solver, team, round, &mean);
    }
    /* For a real f, the second channel holds another mode and no imaginary part. */
    mean[1] = solver->layout.problem.is_complex ? mean[1] : 0;
    return mean;
}

void lgf_convolve_finish(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain) {
    lgf_rows pass = first_pass(solver, team, u);
    pass.gain = gain;
    lgf_rows_backward(team, &pass, f, gain * solver->local_part);
    lgf_layout_clear_odd_walls(&solver->layout, u);
}
