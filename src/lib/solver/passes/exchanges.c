#include "lib/solver/passes/exchanges.h"

/* In a line, axis 0 runs fastest. */
static const int lines_order[LGF_AXES_MAX] = {2, 1, 0};

/* What an exchange moves: the planes of a round, or the lines that a stage has made. The functions
 * *_made give the box that a rank has after the earlier stage, and *_taken the box that it needs
 * for the later one. The source travels from the one to the other, and the result back.
 */
typedef struct transfer {
    const lgf_decomposition *decomposition;
    bool of_result;
    int64_t round;
    const lgf_stage *stage;
} transfer;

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

void lgf_exchange_lines(const lgf_solver *solver, const lgf_stage *stage, lgf_complex *lines,
                        bool of_result) {
    const transfer move = {&solver->decomposition, of_result, .stage = stage};
    const int rank = solver->decomposition.rank;
    const lgf_view made =
        pitched_view(lines, lines_made(&move, rank), lines_order, 1, solver->lines_pitch);
    const lgf_view taken = pitched_view(solver->columns, lines_taken(&move, rank), lines_order, 1,
                                        solver->columns_pitch);
    const lgf_distributed sides[] = {{lines_made, &move, made}, {lines_taken, &move, taken}};
    lgf_network *network = solver->decomposition.network;
    network->exchange(network, LGF_SCOPE_GROUP, &sides[of_result], &sides[!of_result], lines_order);
}

/* ---- The planes of a round ---- */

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

static int ticket_of(const lgf_solver *solver, int64_t round) {
    return (int)(round % solver->decomposition.in_flight);
}

lgf_complex *lgf_round_planes(const lgf_solver *solver, int64_t round) {
    return solver->batch +
           ticket_of(solver, round) * solver->decomposition.batch * solver->batch_pitch;
}

void lgf_round_start(const lgf_solver *solver, lgf_complex *work, int64_t round, bool of_result) {
    const transfer move = {&solver->decomposition, of_result, .round = round};
    const int rank = solver->decomposition.rank;
    const int inner = lgf_layout_inner(&solver->layout);
    const int order[LGF_AXES_MAX] = {2, 1 - inner, inner};
    const lgf_view made =
        pitched_view(work, planes_made(&move, rank), order, 2, solver->work_pitch);
    const lgf_view taken = pitched_view(lgf_round_planes(solver, round), planes_taken(&move, rank),
                                        order, 2, solver->batch_pitch);
    const lgf_distributed sides[] = {{planes_made, &move, made}, {planes_taken, &move, taken}};
    lgf_network *network = solver->decomposition.network;
    network->start(network, ticket_of(solver, round), LGF_SCOPE_ALL, &sides[of_result],
                   &sides[!of_result], order);
}

void lgf_round_finish(const lgf_solver *solver, int64_t round) {
    solver->decomposition.network->finish(solver->decomposition.network, ticket_of(solver, round));
}
