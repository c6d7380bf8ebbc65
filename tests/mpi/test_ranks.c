/* The solver on 1 to 8 ranks against the serial one, and what it sends. */
#include "lib/solver/solver.h"
#include "split.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

/* Of the largest value of u, or of the kernel's scale, which is about 1. */
#define AGREEMENT (40 * DBL_EPSILON)

enum { RANKS = 8, SOURCES = 2, TRIALS = 16 };

/* The ranks below `size`, and beside them the rest. */
static MPI_Comm divide_world(int size) {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, split_rank(MPI_COMM_WORLD) < size, -split_rank(MPI_COMM_WORLD),
                   &part);
    return part;
}

/* The strides of a packed stack of the whole grid with that many ghosts. Returns the block's
 * offset. */
static ptrdiff_t find_block(const grid_problem *problem, int64_t ghosts, const split_block *block,
                            ptrdiff_t *strides) {
    ptrdiff_t offset = 0;
    strides[grid_axes(problem)] = 1;
    for (int axis = grid_axes(problem) - 1; axis >= 0; axis--) {
        strides[axis] = strides[axis + 1] * (problem->shape[axis] + 2 * ghosts);
        offset += block->first[axis] * strides[axis + 1];
    }
    return offset * (problem->is_complex ? 2 : 1);
}

/* What is done with the solver. */
typedef struct split_call {
    double time; /* of diffusion, or 0 for a solve */
    bool has_walls;
    int exponent; /* f and the wall values are multiplied by this power of two */
} split_call;

static lgf_status apply(lgf_solver *solver, split_call call, const double *f,
                        const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides,
                        const lgf_face *faces) {
    return call.time > 0
               ? lgf_solver_diffuse(solver, call.time, SOURCES, f, f_strides, u, u_strides)
               : lgf_solver_apply_walls(solver, SOURCES, f, f_strides, u, u_strides,
                                        call.has_walls ? faces : NULL);
}

/* Narrows a packed face to the part that a block has. A block off that wall gives nothing. */
static void narrow_face(const grid_problem *problem, const split_block *block, int side,
                        lgf_face *face, ptrdiff_t *strides) {
    const int normal = side / 2;
    if (side % 2 ? block->first[normal] + block->shape[normal] < problem->shape[normal]
                 : block->first[normal] > 0) {
        *face = (lgf_face){0};
    }
    ptrdiff_t stride = 1;
    int axis = grid_axes(problem) - 1;
    for (int64_t i = face->axes - 1; i >= 0; i--, axis--) {
        axis -= axis == normal;
        strides[i] = stride;
        stride *= face->shape[i];
        if (axis >= 0) {
            face->values += block->first[axis] * strides[i] * (problem->is_complex ? 2 : 1);
            face->shape[i] = block->shape[axis];
        }
    }
    face->strides = strides;
}

/* f is a block within the whole array. So is u, and all that lies outside its block stays NaN. */
static void check_split(const grid_problem *problem, MPI_Comm communicator,
                        const split_block *block, int32_t threads, split_call call,
                        random_state *random) {
    const size_t doubles = SOURCES * (size_t)grid_doubles(problem);
    double *f = malloc(3 * doubles * sizeof *f);
    assert_non_null(f);
    double *expected = f + doubles;
    double *u = expected + doubles;
    for (size_t i = 0; i < doubles; i++) {
        f[i] = ldexp(random_uniform(random, -1, 1), call.exponent);
        u[i] = NAN;
    }
    grid_walls walls = grid_random_walls(problem, SOURCES, random);
    for (int64_t i = 0; i < walls.doubles; i++) {
        walls.values[i] = ldexp(walls.values[i], call.exponent);
    }
    lgf_solver *solver = grid_solver(problem, 1, LGF_PLANNING_QUICK);
    const lgf_status status = apply(solver, call, f, NULL, expected, NULL, walls.faces);
    lgf_solver_destroy(solver);
    ptrdiff_t face_strides[LGF_SIDES][3];
    for (int side = 0; side < LGF_SIDES; side++) {
        narrow_face(problem, block, side, &walls.faces[side], face_strides[side]);
    }
    ptrdiff_t f_strides[4];
    ptrdiff_t u_strides[4];
    const bool is_empty = block->shape[0] * block->shape[1] * block->shape[2] == 0;
    const double *own_f = is_empty ? NULL : f + find_block(problem, 0, block, f_strides);
    double *own_u = is_empty ? NULL : u + find_block(problem, problem->ghosts, block, u_strides);
    assert_ok(split_create(&solver, communicator, problem, block, threads));
    assert_status(apply(solver, call, own_f, f_strides, own_u, u_strides, walls.faces), status);
    free(walls.values);
    lgf_solver_destroy(solver);

    grid_problem own = *problem;
    memcpy(own.shape, block->shape, sizeof own.shape);
    int64_t unwritten = is_empty ? 0 : SOURCES * grid_doubles(&own);
    double error = 0;
    double largest = ldexp(1, call.exponent);
    for (size_t i = 0; i < doubles; i++) {
        unwritten -= !isnan(u[i]);
        error = fmax(error, fabs(u[i] - expected[i]));
        largest = fmax(largest, fabs(expected[i]));
    }
    grid_assert_within(problem, "the count of entries astray", (double)llabs(unwritten), 0);
    grid_assert_within(problem, "the distance to the serial solver", error / largest, AGREEMENT);
    free(f);
}

static void random_splits_and_sides(void **state) {
    (void)state;
    for (int size = RANKS / 2; size <= RANKS; size++) {
        MPI_Comm communicator = divide_world(size);
        random_state random = {2 * (uint64_t)size + (split_rank(MPI_COMM_WORLD) < size)};
        for (int trial = 0; trial < TRIALS; trial++) {
            int kinds[3];
            for (int axis = 0; axis < 3; axis++) {
                /* Every fourth grid has an open side on each axis, and so one kernel in 3D. */
                kinds[axis] = (int)random_integer(&random, trial % 4 ? 0 : 1,
                                                  trial % 4 ? GRID_AXIS_KINDS - 1 : 4);
            }
            kinds[2] = trial % 3 == 1 ? -1 : kinds[2];
            grid_problem problem = grid_draw(&random, kinds);
            problem.screening = trial % 2 ? random_log_uniform(&random, 0.1, 10) : 0;
            problem.imaginary = problem.is_complex ? (double)random_integer(&random, -1, 1) : 0;
            const split_block block =
                trial % 5 ? split_at_random(&problem, communicator, &random)
                          : split_evenly(&problem, communicator, split_size(communicator));
            check_split(&problem, communicator, &block, 1, (split_call){0}, &random);
            const int exponent = 1000 * (int)random_integer(&random, -1, 1);
            check_split(&problem, communicator, &block, 1, (split_call){0, true, exponent},
                        &random);
            check_split(&problem, communicator, &block, 1,
                        (split_call){trial % 2 ? 1 : 150, false, exponent}, &random);
            if ((trial + size) % 3 == 0) {
                problem.stencil = LGF_STENCIL_SPECTRAL;
                problem.order = 0;
                check_split(&problem, communicator, &block, 1, (split_call){0}, &random);
                check_split(&problem, communicator, &block, 1, (split_call){.time = 1}, &random);
            }
        }
        MPI_Comm_free(&communicator);
    }
}

/* Large enough for threads in each rank, and for batches of several planes. */
static void threads_within_ranks(void **state) {
    (void)state;
    static const grid_problem problems[] = {
        {"-- -- --", {40, 30, 33}, {1, 1, 1}, .order = 4, .route = "padding"},
        {"-- -- pp", {12, 12, 256}, {1, 1, 1}, .ghosts = 1},
        {"e- -- oo", {130, 140, 2}, {1, 2, 1}, .route = "padding"},
        {"-- --", {200, 180, 1}, {1, 1, 1}, .route = "padding"},
        {"-- -- --", {40, 30, 33}, {1, 1, 1}, .route = "james"},
        {"-- -- pp", {12, 12, 256}, {1, 1, 1}, .ghosts = 1, .route = "james"},
        {"e- -- oo", {130, 140, 2}, {1, 2, 1}, .order = 4, .route = "james"},
        {"-- --", {200, 180, 1}, {1, 1, 1}, .route = "james"},
        /* Several rounds are in flight. */
        {"-- -- --", {92, 90, 100}, {1, 1, 1}, .route = "james"},
        {"oo -- pp", {92, 90, 100}, {1, 1, 1}, .route = "padding"},
    };
    const int pair = split_rank(MPI_COMM_WORLD) / 2;
    MPI_Comm communicator = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, pair, 0, &communicator);
    random_state random = {1};

    for (size_t i = (size_t)pair; i < COUNT(problems); i += RANKS / 2) {
        const split_block block = split_evenly(&problems[i], communicator, 2);
        check_split(&problems[i], communicator, &block, 2, (split_call){.has_walls = true},
                    &random);
        check_split(&problems[i], communicator, &block, 2, (split_call){.time = 1}, &random);
    }
    MPI_Comm_free(&communicator);
}

/* On long axes, a rank gets only the part of a face that it needs. */
static void wall_values_on_long_axes(void **state) {
    (void)state;
    static const grid_problem problems[] = {
        {"oe eo", {70, 50, 1}, {1, 2, 1}, .order = 8, .ghosts = 9},
        {"eo pp oo", {40, 41, 5}, {1, 1, 1}, .order = 4, .ghosts = 2, .on_nodes = true},
        {"-o e- oe", {50, 40, 3}, {1, 1, 1}, .screening = 1}};
    random_state random = {3};
    for (size_t i = 0; i < COUNT(problems); i++) {
        const split_block block = split_evenly(&problems[i], MPI_COMM_WORLD, 4);
        check_split(&problems[i], MPI_COMM_WORLD, &block, 1, (split_call){.has_walls = true},
                    &random);
    }
}

/* Each rank has one node, and most have no pencil: their arrays in an exchange are both empty. */
static void ranks_without_a_pencil_take_part_in_each_exchange(void **state) {
    (void)state;
    const int rank = split_rank(MPI_COMM_WORLD);
    const grid_problem problem = {"-- --", {RANKS / 2, 2, 1}, .spacing = {1, 1, 1}};
    const split_block block = {.first = {rank / 2, rank % 2}, .shape = {1, 1, 1}};
    check_split(&problem, MPI_COMM_WORLD, &block, 1, (split_call){.time = 1}, &(random_state){1});
}

static void the_callers_messages_are_left_alone(void **state) {
    (void)state;
    const int rank = split_rank(MPI_COMM_WORLD);
    int received = -1;
    MPI_Request request;
    MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
    const grid_problem problem = {"-- -- --", {8, 4, 2}, .spacing = {1, 1, 1}};
    const split_block block = split_evenly(&problem, MPI_COMM_WORLD, RANKS);
    check_split(&problem, MPI_COMM_WORLD, &block, 1, (split_call){0}, &(random_state){1});
    MPI_Send(&rank, 1, MPI_INT, (rank + 1) % RANKS, 0, MPI_COMM_WORLD);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    assert_int_equal(received, (rank + RANKS - 1) % RANKS);
}

/* The formulas of maintainers/ranks.md, for n x n x depth open nodes on G groups of H ranks. */
static void check_traffic(int64_t n, int64_t depth, int64_t groups, bool from_one_rank) {
    const grid_problem problem = {"-- -- --", {n, n, depth}, {1, 1, 1}, .route = "padding"};
    const int64_t members = RANKS / groups;
    split_block block = split_evenly(&problem, MPI_COMM_WORLD, (int)members);
    if (from_one_rank) {
        block = (split_block){.shape = {split_rank(MPI_COMM_WORLD) ? 0 : n, n, depth}};
    }
    lgf_solver *solver = NULL;
    assert_ok(split_create(&solver, MPI_COMM_WORLD, &problem, &block, 1));
    assert_int_equal(solver->decomposition.groups, groups);
    double *field = grid_array(&problem);
    assert_ok(lgf_solver_solve(solver, field, field));
    int64_t sent[2];
    assert_ok(lgf_mpi_solver_traffic(solver, &sent[0], &sent[1]));
    MPI_Allreduce(MPI_IN_PLACE, sent, 2, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    const int64_t planes = depth; /* the periods are 2 depth - 2 and 2 n */
    const int64_t bytes =
        32 * planes * n * (n * (groups - 1) / groups + (2 * n) * (members - 1) / members);
    assert_int_equal(sent[0],
                     bytes + (from_one_rank ? 16 * grid_nodes(&problem) / RANKS * (RANKS - 1) : 0));
    assert_int_equal(sent[1], 2 * planes * members * (groups + members - 2) +
                                  (from_one_rank ? 2 * (RANKS - 1) : 0));
    lgf_solver_destroy(solver);
    free(field);
}

/* The same by James's method, for an even depth. */
static void check_james_traffic(int64_t n, int64_t depth, int64_t groups) {
    const grid_problem problem = {"-- -- --", {n, n, depth}, {1, 1, 1}, .route = "james"};
    const int64_t members = RANKS / groups;
    const split_block block = split_evenly(&problem, MPI_COMM_WORLD, (int)members);
    lgf_solver *solver = NULL;
    assert_ok(split_create(&solver, MPI_COMM_WORLD, &problem, &block, 1));
    assert_int_equal(solver->decomposition.groups, groups);
    double *field = grid_array(&problem);
    assert_ok(lgf_solver_solve(solver, field, field));
    int64_t sent[2];
    assert_ok(lgf_mpi_solver_traffic(solver, &sent[0], &sent[1]));
    MPI_Allreduce(MPI_IN_PLACE, sent, 2, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    const int64_t planes = depth / 2;
    const int64_t faces = 2 * (n * n + 2 * n * depth);
    assert_int_equal(sent[0],
                     32 * planes * n * (n * (groups - 1) / groups + n * (members - 1) / members) +
                         32 * faces * (RANKS - 1));
    lgf_solver_destroy(solver);
    free(field);
}

static void the_traffic_follows_its_formula(void **state) {
    (void)state;
    check_james_traffic(16, 16, 8);
    check_james_traffic(32, 8, 4);
    check_traffic(16, 8, 8, false);
    check_traffic(16, 8, 8, true);
    check_traffic(16, 2, 2, false);
}

int main(int argc, char **argv) {
    lgf_solver *solver = NULL;
    grid_assert_refusal(lgf_mpi_solver_create_f(&solver, 0, NULL, NULL, NULL, NULL), LGF_INVALID,
                        "MPI_Init");
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    assert_int_equal(split_size(MPI_COMM_WORLD), RANKS);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_without_a_pencil_take_part_in_each_exchange),
        cmocka_unit_test(random_splits_and_sides),
        cmocka_unit_test(threads_within_ranks),
        cmocka_unit_test(wall_values_on_long_axes),
        cmocka_unit_test(the_callers_messages_are_left_alone),
        cmocka_unit_test(the_traffic_follows_its_formula),
        cmocka_unit_test(bad_blocks_are_refused_everywhere),
        cmocka_unit_test(a_bad_argument_on_one_rank_stops_all),
        cmocka_unit_test(ranks_compare_every_field_of_the_problem),
        cmocka_unit_test(a_bad_value_on_one_rank_stops_all),
        cmocka_unit_test(a_failed_allocation_on_one_rank_stops_all),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
