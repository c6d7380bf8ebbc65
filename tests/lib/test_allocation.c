/* Each allocation of each call fails in turn. The linker's --wrap sends the library's aligned_alloc
 * and free through this file. */
#include "lib/base/status.h"
#include "support/calls.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

void *real_allocate(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void *wrapped_allocate(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
void real_free(void *memory) __asm__("__real_free");
void wrapped_free(void *memory) __asm__("__wrap_free");

/* Allocations are numbered from 0, and those in `failing` fail. */
static lgf_range failing = {-1, -1};
static _Atomic int64_t attempts;
static _Atomic int64_t live_blocks;

void *wrapped_allocate(size_t alignment, size_t size) {
    const int64_t number = attempts++;
    if (number >= failing.first && number <= failing.last) {
        return NULL;
    }
    live_blocks++;
    return real_allocate(alignment, size);
}

/* A block from any other allocator would drive the count below zero. */
void wrapped_free(void *memory) {
    live_blocks -= memory != NULL;
    real_free(memory);
}

static void fail_allocations(int64_t first, int64_t last) {
    failing = (lgf_range){first, last};
    attempts = 0;
    lgf_set_error("no message");
}

static void fail_nothing(void) {
    fail_allocations(-1, -1);
}

static void assert_clean_failure(lgf_status status, const char *name) {
    if (status != LGF_NO_MEMORY || live_blocks != 0 || !strstr(lgf_last_error(), "memory")) {
        fail_msg("%s, allocation %d: '%s', %d blocks left, message '%s'", name, (int)failing.first,
                 lgf_status_text(status), (int)live_blocks, lgf_last_error());
    }
}

/* Returns how many allocations the call makes. */
static int64_t fail_each_allocation(const library_call *call, int32_t threads) {
    static call_output expected;
    static call_output output;
    live_blocks = 0;
    fail_nothing();
    assert_ok(run_call(call, threads, &expected));
    assert_int_equal(live_blocks, 0);
    const int64_t count = attempts;
    for (int64_t number = 0; number < count; number++) {
        fail_allocations(number, number);
        assert_clean_failure(run_call(call, threads, &output), call->name);
        fail_allocations(number, INT64_MAX);
        assert_clean_failure(run_call(call, threads, &output), call->name);
    }
    fail_nothing();
    assert_ok(run_call(call, threads, &output));
    assert_true(same_output(&output, &expected));
    return count;
}

static void every_failure_is_reported_and_leaks_nothing(void **state) {
    (void)state;
    int64_t count = 0;
    for (size_t i = 0; i < library_call_count; i++) {
        count += fail_each_allocation(&library_calls[i], 1);
        count += fail_each_allocation(&library_calls[i], 3);
    }
    print_message("%d allocations failed in turn\n", (int)count);
    assert_true(count > 0);
}

/* Fails one allocation while a used plan grows. Returns whether there was one of that number. */
static bool plan_recovers(int32_t method, int64_t number) {
    const lgf_range small = {0, 3};
    const lgf_range large = {0, 399};
    double values[400 * 4];
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = method;
    lgf_plan *plan = NULL;
    fail_nothing();
    assert_ok(lgf_plan_create(&plan, 2, 0.5, &options));
    assert_ok(lgf_plan_table(plan, small, small, values, NULL, NULL));
    const double expected = values[1];

    fail_allocations(number, number);
    const lgf_status status = lgf_plan_table(plan, large, small, values, NULL, NULL);
    const bool failed = attempts > number;
    assert_status(status, failed ? LGF_NO_MEMORY : LGF_OK);

    fail_nothing();
    values[1] = NAN;
    assert_ok(lgf_plan_table(plan, small, small, values, NULL, NULL));
    assert_near(values[1], expected, 2e-12);
    values[1] = NAN;
    assert_ok(lgf_plan_table(plan, large, small, values, NULL, NULL));
    assert_near(values[1], expected, 2e-12);
    lgf_plan_destroy(plan);
    assert_int_equal(live_blocks, 0);
    return failed;
}

static void a_plan_still_works_after_a_failure(void **state) {
    (void)state;
    live_blocks = 0;
    int64_t failures = 0;
    for (int32_t method = LGF_METHOD_HEAT; method <= LGF_METHOD_SERIES; method++) {
        for (int64_t number = 0; plan_recovers(method, number); number++) {
            failures++;
        }
    }
    assert_true(failures > 0);
}

static void a_failed_creation_leaves_null(void **state) {
    lgf_plan *plan = (lgf_plan *)state;
    lgf_solver *solver = (lgf_solver *)state;
    fail_allocations(0, INT64_MAX);
    assert_status(lgf_plan_create(&plan, 1, 1, NULL), LGF_NO_MEMORY);
    assert_null(plan);
    fail_allocations(1, INT64_MAX);
    assert_status(
        lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){4, 4}, (double[]){1, 1}, 1, NULL),
        LGF_NO_MEMORY);
    assert_null(solver);
}

static void solves_and_bounds_allocate_nothing(void **state) {
    (void)state;
    double field[9 * 8 * 7] = {1};
    for (lgf_domain domain = LGF_DOMAIN_2D; domain <= LGF_DOMAIN_3D_PERIODIC; domain++) {
        lgf_solver *solver = NULL;
        fail_nothing();
        assert_ok(
            lgf_solver_create(&solver, domain, (int64_t[]){9, 8, 7}, (double[]){1, 1, 1}, 1, NULL));
        attempts = 0;
        assert_ok(lgf_solver_solve(solver, field, field));
        assert_int_equal(attempts, 0);
        lgf_solver_destroy(solver);
    }
    int64_t nodes = 0;
    double bound = 0;
    assert_ok(lgf_nodes_approximate(0.1, 0.5, 3, 1e-10, &nodes));
    assert_ok(lgf_nodes_optimal(0.1, 0.5, 3, 1e-10, &nodes));
    assert_ok(lgf_trapezoid_bound(0.1, 0.5, nodes, 3, &bound));
    assert_ok(lgf_series_bound(0.1, 0.5, 100, &bound));
    assert_ok(lgf_decay_bound(0.1, 0.5, 3, 4, &bound));
    assert_int_equal(attempts, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_failure_is_reported_and_leaks_nothing),
        cmocka_unit_test(a_plan_still_works_after_a_failure),
        cmocka_unit_test(a_failed_creation_leaves_null),
        cmocka_unit_test(solves_and_bounds_allocate_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
