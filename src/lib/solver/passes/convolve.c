/* The way of one field through the passes, by either route for its open sides. */
#include "lib/solver/passes/exchanges.h"

#include <string.h>

/* ---- The lines of a plane ---- */

/* A padded plane goes to its lines and back in one visit. James's method takes all planes to their
 * lines first, and brings them back in a second visit. */
typedef struct field_visit {
    const lgf_solver *solver;
    lgf_team team; /* all the threads that work on the field */
    bool goes_forward;
    bool goes_back;
    lgf_complex *mean;
} field_visit;

/* The number of the plane at a place of solver->planes. It may be past the last. */
static int64_t plane_number(const lgf_decomposition *decomposition, int64_t place) {
    return lgf_rank_planes(decomposition, decomposition->rank, place / decomposition->batch).first +
           place % decomposition->batch;
}

static const lgf_james_visits *james_visits(const lgf_solver *solver) {
    return LGF_SIMD_SELECT(lgf_visits, solver->layout.problem.options.isa);
}

static lgf_james_lines james_lines(const field_visit *visit, int64_t place) {
    const lgf_solver *solver = visit->solver;
    const lgf_decomposition *decomposition = &solver->decomposition;
    const lgf_plane *plane = &solver->planes[place];
    const lgf_worker *owner = visit->team.workers;
    return (lgf_james_lines){
        .james = &solver->james,
        .plane = plane,
        .index = plane_number(decomposition, place),
        .range = lgf_rank_lines(decomposition, decomposition->rank, plane->stage[1]),
        .stored = solver->layout.problem.axes == 2 && solver->columns
                      ? solver->columns
                      : owner->work + place * decomposition->groups * solver->work_pitch,
        .faces = owner->faces,
        .local_part = solver->local_part,
        .is_only_task = visit->team.size == 1};
}

static void convolve_lines(const field_visit *visit, lgf_team team, int64_t place,
                           lgf_complex *lines, ptrdiff_t pitch) {
    const lgf_solver *solver = visit->solver;
    const lgf_plane *plane = &solver->planes[place];
    const lgf_stage *rows = plane->stage[1];
    const double first_gain = solver->layout.problem.axes == 3 ? lgf_stage_gain(solver->first) : 1;
    const lgf_columns pass = {
        .op = solver->layout.op,
        .plane = plane,
        .gain = 1 / (first_gain * lgf_stage_gain(rows)),
        .local_part = solver->local_part,
        .range = lgf_rank_lines(&solver->decomposition, solver->decomposition.rank, rows),
        .lines = solver->columns ? solver->columns : lines,
        .pitch = solver->columns ? solver->columns_pitch : pitch,
        .mean = plane_number(&solver->decomposition, place) == 0 ? visit->mean : NULL};
    if (solver->columns && visit->goes_forward) {
        lgf_exchange_lines(solver, rows, lines, false);
    }
    if (solver->layout.uses_james) {
        lgf_james_lines james = james_lines(visit, place);
        james.lines = pass.lines;
        james.pitch = pass.pitch;
        (visit->goes_forward ? james_visits(solver)->first : james_visits(solver)->second)(team,
                                                                                           &james);
    } else {
        lgf_columns_convolve(team, &pass);
    }
    if (solver->columns && visit->goes_back) {
        lgf_exchange_lines(solver, rows, lines, true);
    }
}

/* ---- The planes of a round ---- */

typedef struct plane_batch {
    const field_visit *visit;
    int64_t place; /* of its first plane in solver->planes */
    lgf_complex *start;
    ptrdiff_t pitch;
    int axis_order[LGF_AXES_MAX];
} plane_batch;

static void convolve_plane(const plane_batch *batch, lgf_team team, int64_t index) {
    const lgf_solver *solver = batch->visit->solver;
    const lgf_plane *plane = &solver->planes[batch->place + index];
    double *start = (double *)(batch->start + index * batch->pitch);
    const lgf_box source = lgf_rank_rows(&solver->decomposition, solver->decomposition.rank, false);
    const lgf_box result = lgf_rank_rows(&solver->decomposition, solver->decomposition.rank, true);
    lgf_rows pass = {.stage = plane->stage[1],
                     .view = lgf_view_packed(start, &source, 2, batch->axis_order),
                     .axis = 1,
                     .lines = team.workers->lines,
                     .pitch = solver->lines_pitch,
                     .gain = 1};
    if (batch->visit->goes_forward) {
        lgf_rows_forward(team, &pass, false);
    }
    convolve_lines(batch->visit, team, batch->place + index, pass.lines, pass.pitch);
    if (batch->visit->goes_back) {
        pass.view = lgf_view_packed(start, &result, 2, batch->axis_order);
        lgf_rows_backward(team, &pass, NULL, 0);
    }
}

static void convolve_plane_alone(const void *batch, int64_t index, lgf_worker *worker) {
    convolve_plane(batch, (lgf_team){1, worker}, index);
}

static void convolve_round(const field_visit *visit, int64_t round) {
    const lgf_solver *solver = visit->solver;
    const lgf_team team = visit->team;
    const lgf_decomposition *decomposition = &solver->decomposition;
    const lgf_range planes = lgf_rank_planes(decomposition, decomposition->rank, round);
    const int inner = lgf_layout_inner(&solver->layout);
    const plane_batch batch = {.visit = visit,
                               .place = round * decomposition->batch,
                               .start = solver->batch ? lgf_round_planes(solver, round)
                                                      : team.workers->work,
                               .pitch = solver->batch ? solver->batch_pitch : solver->work_pitch,
                               .axis_order = {2, 1 - inner, inner}};
    if (solver->plane_each) {
        lgf_team_run(team, convolve_plane_alone, &batch, lgf_length(planes));
    } else {
        for (int64_t index = 0; index < lgf_length(planes); index++) {
            convolve_plane(&batch, team, index);
        }
    }
}

/* The planes are sent for some rounds ahead, and are not waited for on their way back. So a rank
 * that falls behind for a moment does not hold up the others. */
static void convolve_rounds_across_ranks(const field_visit *visit) {
    const lgf_solver *solver = visit->solver;
    lgf_complex *work = visit->team.workers->work;
    const int64_t rounds = solver->decomposition.rounds;
    const int in_flight = solver->decomposition.in_flight;
    const int ahead = visit->goes_back ? in_flight / 2 : in_flight - 1;
    for (int64_t round = 0, sent = 0; round < rounds; round++) {
        for (; visit->goes_forward && sent <= round + ahead && sent < rounds; sent++) {
            lgf_round_finish(solver, sent);
            lgf_round_start(solver, work, sent, false);
        }
        lgf_round_finish(solver, round);
        convolve_round(visit, round);
        if (visit->goes_back) {
            lgf_round_start(solver, work, round, true);
        }
    }
    for (int round = 0; round < in_flight; round++) {
        lgf_round_finish(solver, round);
    }
}

/* ---- The field ---- */

static const lgf_small_steps *small_steps(const lgf_solver *solver) {
    return LGF_SIMD_SELECT(lgf_small_solve, solver->layout.problem.options.isa);
}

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
    if (solver->layout.is_small) {
        return small_steps(solver)->start(&solver->small, team.workers, f, terms);
    }
    lgf_rows pass = first_pass(solver, team, f);
    pass.terms = terms;
    return lgf_rows_forward(team, &pass, true);
}

static void visit_planes(const field_visit *visit) {
    const lgf_solver *solver = visit->solver;
    if (solver->layout.problem.axes == 2) {
        convolve_lines(visit, visit->team, 0, visit->team.workers->work, solver->work_pitch);
    } else if (solver->batch) {
        convolve_rounds_across_ranks(visit);
    } else {
        convolve_round(visit, 0);
    }
}

/* The sum over this rank's planes that gives the faces of axis 2, for a few lines of each. */
static void sum_last_faces(const void *context, int64_t group, lgf_worker *worker) {
    (void)worker;
    const field_visit *visit = context;
    const lgf_decomposition *decomposition = &visit->solver->decomposition;
    for (int64_t place = 0; place < decomposition->rounds * decomposition->batch &&
                            plane_number(decomposition, place) < visit->solver->first->lines;
         place++) {
        const lgf_james_lines pass = james_lines(visit, place);
        james_visits(visit->solver)->add_to_last_faces(&pass, group);
    }
}

static void solve_by_james(const lgf_solver *solver, lgf_team team) {
    const lgf_james *james = &solver->james;
    const field_visit first = {solver, team, .goes_forward = true};
    memset(team.workers->faces, 0, (size_t)james->face_doubles * sizeof(double));
    visit_planes(&first);
    if (team.size > 1 && james->axis[2].parities > 0) {
        lgf_team_run(team, sum_last_faces, &first,
                     lgf_ceil_div(james->axis[1].extent, LGF_SWEEP_LINES));
    }
    lgf_james_correct_faces(james, &solver->decomposition, team, team.workers->faces);
    visit_planes(&(field_visit){solver, team, .goes_back = true});
}

lgf_complex lgf_convolve_middle(const lgf_solver *solver, lgf_team team) {
    lgf_complex mean = {0};
    if (solver->layout.is_small) {
        mean = small_steps(solver)->middle(&solver->small, team.workers);
    } else if (solver->layout.uses_james) {
        solve_by_james(solver, team);
    } else {
        visit_planes(&(field_visit){solver, team, true, true, &mean});
    }
    /* For a real f, the second channel holds another mode and no imaginary part. */
    mean[1] = solver->layout.problem.is_complex ? mean[1] : 0;
    return mean;
}

void lgf_convolve_finish(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain) {
    if (solver->layout.is_small) {
        small_steps(solver)->finish(&solver->small, team.workers, u, gain);
        return;
    }
    lgf_rows pass = first_pass(solver, team, u);
    pass.gain = gain;
    lgf_rows_backward(team, &pass, f, gain * solver->local_part);
    lgf_layout_clear_odd_walls(&solver->layout, u);
}
