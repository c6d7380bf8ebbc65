/* What goes wrong on one rank comes back on all, with the same words. A rank that was left waiting
 * would run into the test's time limit. The linker's --wrap sends allocations through this file. */
#include "split.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

enum { CULPRIT = 5 };

static const grid_problem cube = {"-- -- --", {8, 6, 2}, .spacing = {1, 1, 1}};

void *real_allocate(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void *counted_allocate(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void real_free(void *memory) __asm__("__real_free");
void counted_free(void *memory) __asm__("__wrap_free");

static _Atomic int64_t until_failure = -1;
static _Atomic int64_t live_blocks;

static bool grants(void) {
    const bool granted = until_failure-- != 0;
    live_blocks += granted;
    return granted;
}

void *counted_allocate(size_t alignment, size_t size) {
    return grants() ? real_allocate(alignment, size) : NULL;
}

void *counted_calloc(size_t count, size_t size) {
    return grants() ? real_calloc(count, size) : NULL;
}

void counted_free(void *memory) {
    live_blocks -= memory != NULL;
    real_free(memory);
}

static bool is_culprit(void) {
    return split_rank(MPI_COMM_WORLD) == CULPRIT;
}

void bad_blocks_are_refused_everywhere(void **state) {
    static const struct {
        int64_t first;
        int64_t shape;
        const char *words;
    } cases[] = {{4, 1, "ranks 4 and 5 overlap"},
                 {5, 0, "a gap of 12 nodes"},
                 {5, 4, "rank 5 has 4 nodes from 5 on along axis 0"},
                 {INT64_MIN, 1, "block of rank 5"},
                 {5, -1, "block of rank 5"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        split_block block = split_evenly(&cube, MPI_COMM_WORLD, 8);
        block.first[0] = is_culprit() ? cases[i].first : block.first[0];
        block.shape[0] = is_culprit() ? cases[i].shape : block.shape[0];
        lgf_solver *solver = (lgf_solver *)state;
        grid_assert_refusal(split_create(&solver, MPI_COMM_WORLD, &cube, &block, 1), LGF_INVALID,
                            cases[i].words);
        assert_null(solver);
    }
}

void a_bad_argument_on_one_rank_stops_all(void **state) {
    (void)state;
    static const struct {
        grid_problem problem;
        const char *words;
    } cases[] = {{{"-- -- --", {8, 6, 2}, .spacing = {1, 0, 1}}, "dy is 0"},
                 {{"-- -- --", {8, 6, 2}, {1, 1, 1}, .order = 4}, "differ between the ranks"},
                 {{"-- -- -e", {8, 6, 2}, .spacing = {1, 1, 1}}, "differ between the ranks"},
                 {{"-- --", {8, 6, 1}, .spacing = {1, 1, 1}}, "differ between the ranks"}};
    const split_block block = split_evenly(&cube, MPI_COMM_WORLD, 8);
    const lgf_grid grid = grid_describe(&cube);
    lgf_solver *solver = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        grid_assert_refusal(split_create(&solver, MPI_COMM_WORLD,
                                         is_culprit() ? &cases[i].problem : &cube, &block, 1),
                            LGF_INVALID, cases[i].words);
    }
    grid_assert_refusal(
        split_create(is_culprit() ? NULL : &solver, MPI_COMM_WORLD, &cube, &block, 1), LGF_INVALID,
        "place for the solver");
    grid_assert_refusal(lgf_mpi_solver_create(&solver, MPI_COMM_WORLD, &grid,
                                              is_culprit() ? NULL : block.first, block.shape, NULL),
                        LGF_INVALID, "first node is NULL");
    grid_assert_refusal(split_create(&solver, MPI_COMM_NULL, &cube, &block, 1), LGF_INVALID,
                        "MPI_COMM_NULL");

    assert_ok(lgf_mpi_solver_create_f(&solver, MPI_Comm_c2f(MPI_COMM_WORLD), &grid, block.first,
                                      block.shape, NULL));
    double f[2][6][2] = {0};
    grid_assert_refusal(lgf_solver_solve(solver, **f, is_culprit() ? NULL : **f), LGF_INVALID,
                        "u is NULL");
    grid_assert_refusal(lgf_solver_apply(solver, is_culprit() ? 2 : 1, **f, NULL, **f, NULL),
                        LGF_INVALID, "count of sources differs");
    grid_assert_refusal(lgf_solver_diffuse(solver, is_culprit() ? 2 : 1, 1, **f, NULL, **f, NULL),
                        LGF_INVALID, "differ in the time");
    grid_assert_refusal(is_culprit() ? lgf_solver_diffuse(solver, 0, 1, **f, NULL, **f, NULL)
                                     : lgf_solver_solve(solver, **f, **f),
                        LGF_INVALID, "whether to diffuse");
    const lgf_face faces[LGF_SIDES] = {{.values = **f}};
    grid_assert_refusal(
        lgf_solver_apply_walls(solver, 1, **f, NULL, **f, NULL, is_culprit() ? faces : NULL),
        LGF_INVALID, "x-low has wall values, but it is open");
    assert_ok(lgf_solver_solve(solver, **f, **f));
    lgf_solver_destroy(solver);
}

/* Each grid differs from the first in one field. The spacings keep their ratios in one case, and
 * the middle one in others, since the solver holds the two apart. */
void ranks_compare_every_field_of_the_problem(void **state) {
    (void)state;
    enum { CASES = 18 };
    const grid_problem base = {"oe -- pp",     {8, 6, 4},      {1, 1, 1},
                               .screening = 1, .imaginary = 1, .is_complex = true};
    grid_problem cases[CASES];
    for (int i = 0; i < CASES; i++) {
        cases[i] = base;
    }
    cases[0].screening = 2;
    cases[1].imaginary = 2;
    cases[2].ghosts = 1;
    cases[3].on_nodes = true;
    cases[4].order = 4;
    cases[5].spectral = true;
    cases[6].spacing[0] = 0.5;
    cases[7].spacing[2] = 0.5;
    cases[8] = (grid_problem){"oe -- pp", {8, 6, 4}, {2, 2, 2}, 0.5, 0.25, .is_complex = true};
    cases[16].removes_mean = true;
    cases[17].stencil = LGF_STENCIL_SPECTRAL;
    cases[9].shape[0] = 9;
    cases[10].shape[1] = 7;
    cases[11].shape[2] = 5;
    strcpy(cases[12].sides, "ee -- pp");
    strcpy(cases[13].sides, "oo -- pp");
    strcpy(cases[14].sides, "oe -- --");
    strcpy(cases[15].sides, "oe pp --");
    const split_block block = split_evenly(&base, MPI_COMM_WORLD, 8);
    lgf_solver *solver = NULL;
    for (int i = 0; i < CASES; i++) {
        grid_assert_refusal(
            split_create(&solver, MPI_COMM_WORLD, is_culprit() ? &cases[i] : &base, &block, 1),
            LGF_INVALID, "differ between the ranks");
    }
    grid_problem real = cube;
    real.is_complex = is_culprit();
    const split_block of_cube = split_evenly(&cube, MPI_COMM_WORLD, 8);
    grid_assert_refusal(split_create(&solver, MPI_COMM_WORLD, &real, &of_cube, 1), LGF_INVALID,
                        "differ between the ranks");
}

/* With the first grid the blocks are the pencils, and with the second they are exchanged. */
void a_bad_value_on_one_rank_stops_all(void **state) {
    (void)state;
    static const grid_problem problems[] = {{"ee ee ee", {8, 6, 2}, .spacing = {1e5, 1e5, 1e5}},
                                            {"pp -- --", {8, 6, 2}, .spacing = {1e5, 1e5, 1e5}}};
    for (size_t i = 0; i < COUNT(problems); i++) {
        const split_block block = split_evenly(&problems[i], MPI_COMM_WORLD, 8);
        lgf_solver *solver = NULL;
        assert_ok(split_create(&solver, MPI_COMM_WORLD, &problems[i], &block, 1));
        double f[2][6][2] = {0};
        double u[2][6][2] = {{{7}}};
        f[1][3][1] = is_culprit() ? NAN : 0;
        grid_assert_refusal(lgf_solver_solve(solver, *f[1], **u), LGF_INVALID, "f[5, 3, 1] is nan");
        grid_assert_refusal(lgf_solver_apply(solver, 2, **f, NULL, **u, NULL), LGF_INVALID,
                            "f[1, 5, 3, 1] is nan");
        assert_near(u[0][0][0], 7, 0);
        f[1][3][1] = is_culprit() ? 1e305 : 0;
        grid_assert_refusal(lgf_solver_solve(solver, *f[1], **u), LGF_INVALID, "overflows");
        f[1][3][1] = is_culprit() ? 1e-200 : 0;
        assert_status(lgf_solver_solve(solver, *f[1], **u), i == 0 ? LGF_INACCURATE : LGF_OK);
        assert_true(u[0][0][0] != 0 && fabs(u[0][0][0]) < 1e-189);
        lgf_solver_destroy(solver);
    }
}

/* Wall values and diffusion allocate at their first call, which may be tried again. */
static void check_first_calls(void) {
    const grid_problem problem = {"oo ee --", {8, 6, 2}, .spacing = {1, 1, 1}};
    const split_block block = split_evenly(&problem, MPI_COMM_WORLD, 8);
    const lgf_face faces[LGF_SIDES] = {{.values = &(double){1}}};
    double f[12] = {0};
    lgf_solver *solver = NULL;
    live_blocks = 0;
    assert_ok(split_create(&solver, MPI_COMM_WORLD, &problem, &block, 1));
    for (int diffuses = 0; diffuses < 2; diffuses++) {
        lgf_status status = LGF_NO_MEMORY;
        int64_t failures = 0;
        for (; status == LGF_NO_MEMORY; failures++) {
            until_failure = is_culprit() ? failures : -1;
            status = diffuses ? lgf_solver_diffuse(solver, 1, 1, f, NULL, f, NULL)
                              : lgf_solver_apply_walls(solver, 1, f, NULL, f, NULL, faces);
            until_failure = -1;
        }
        assert_ok(status);
        assert_true(failures > 1);
    }
    lgf_solver_destroy(solver);
    assert_int_equal(live_blocks, 0);
}

/* Each allocation of one rank fails in turn: for one kernel that all share, and for one per group.
 */
void a_failed_allocation_on_one_rank_stops_all(void **state) {
    (void)state;
    static const grid_problem problems[] = {{"-- -- --", {8, 6, 2}, .spacing = {1, 1, 1}},
                                            {"-- -- pp", {8, 6, 2}, .spacing = {1, 1, 1}}};
    for (size_t i = 0; i < COUNT(problems); i++) {
        const split_block block = split_evenly(&problems[i], MPI_COMM_WORLD, 8);
        lgf_solver *solver = NULL;
        int64_t failures = 0;
        for (; !solver; failures++) {
            live_blocks = 0;
            until_failure = is_culprit() ? failures : -1;
            const lgf_status status =
                split_create(&solver, MPI_COMM_WORLD, &problems[i], &block, 1);
            assert_true(solver ? until_failure >= 0 || !is_culprit() : live_blocks == 0);
            until_failure = -1;
            grid_assert_refusal(status, solver ? LGF_OK : LGF_NO_MEMORY,
                                solver ? "" : "out of memory");
        }
        lgf_solver_destroy(solver);
        assert_int_equal(live_blocks, 0);
        assert_true(failures > 10);
    }
    check_first_calls();
}
