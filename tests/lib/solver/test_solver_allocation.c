/* A solve allocates nothing. Every allocation of the process is counted, FFTW's and OpenMP's too.
 */
#include "support/check.h"
#include "support/grid.h"

#include <errno.h>
#include <fftw3.h>
#include <stdlib.h>

static _Atomic int64_t allocations;

#if defined(__SANITIZE_ADDRESS__)
#define HAS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_SANITIZER
#endif
#endif

#if defined(HAS_SANITIZER)
void note_allocation(const volatile void *memory, size_t size) __asm__("__sanitizer_malloc_hook");

void note_allocation(const volatile void *memory, size_t size) {
    (void)memory, (void)size;
    allocations++;
}
#elif defined(__GLIBC__)
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void *memalign(size_t alignment, size_t size);

void *malloc(size_t size) {
    allocations++;
    return real_malloc(size);
}

void *memalign(size_t alignment, size_t size) {
    allocations++;
    return real_memalign(alignment, size);
}

void *aligned_alloc(size_t alignment, size_t size) {
    return memalign(alignment, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size) {
    *memptr = memalign(alignment, size);
    return *memptr ? 0 : ENOMEM;
}
#endif

/* Whether the count sees FFTW allocate, which it does to transform a large prime length. */
static bool count_sees_fftw(void) {
    enum { PRIME = 1009 };
    static fftw_complex data[2][PRIME];
    fftw_plan plan = fftw_plan_dft_1d(PRIME, data[0], data[1], FFTW_FORWARD, FFTW_ESTIMATE);
    allocations = 0;
    fftw_execute(plan);
    const bool seen = allocations > 0;
    fftw_destroy_plan(plan);
    return seen;
}

static void check_no_allocation(const grid_problem *problem, int32_t threads, int32_t planning) {
    random_state random = {2};
    double *f = grid_random(problem, &random);
    double *u = calloc(2 * (size_t)grid_doubles(problem), sizeof *u);
    lgf_solver *solver = grid_solver(problem, threads, planning);
    const grid_walls walls = grid_random_walls(problem, 1, &random);
    assert_ok(lgf_solver_diffuse(solver, 1, 0, NULL, NULL, NULL, NULL));
    allocations = 0;
    assert_ok(lgf_solver_diffuse(solver, 1, 1, f, NULL, u, NULL));
    assert_ok(lgf_solver_diffuse(solver, 1e9, 1, f, NULL, u, NULL));
    assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, walls.faces));
    assert_ok(lgf_solver_apply(solver, 2, f, (ptrdiff_t[]){0, 1, 1, 1}, u, NULL));
    assert_int_equal(allocations, 0);
    lgf_solver_destroy(solver);
    free(walls.values);
    free(f);
    free(u);
}

static void a_solve_allocates_nothing(void **state) {
    (void)state;
    if (!count_sees_fftw()) {
        skip();
    }
    for (size_t i = 0; i < grid_route_count; i++) {
        check_no_allocation(&grid_routes[i], 1, LGF_PLANNING_QUICK);
        check_no_allocation(&grid_routes[i], 2, LGF_PLANNING_QUICK);
    }
    check_no_allocation(&grid_routes[0], 1, LGF_PLANNING_MEASURE);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_solve_allocates_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
