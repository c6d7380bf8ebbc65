/* The library's plans beside a host program that uses FFTW too. */
#include "support/check.h"

#include "lib/base/fftw.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

int fftw_planner_nthreads(void) __attribute__((weak)); /* from FFTW 3.3.9 on */

enum { LENGTH = 2048 };

typedef struct arrays {
    _Alignas(64) fftw_complex in[LENGTH];
    _Alignas(64) fftw_complex out[LENGTH];
} arrays;

static lgf_transform transform_of(int length, arrays *arrays) {
    return (lgf_transform){.kind = LGF_TRANSFORM_FORWARD,
                           .axes = {{length, 1, 1}},
                           .in = arrays->in,
                           .out = arrays->out};
}

static bool is_smooth(int64_t size) {
    for (int64_t factor = 2; factor <= 7; factor++) {
        while (size % factor == 0) {
            size /= factor;
        }
    }
    return size == 1;
}

static void sizes_are_the_next_with_small_factors(void **state) {
    (void)state;
    for (int64_t minimum = 1, next = 1; minimum <= 5000; minimum++) {
        while (next < minimum || !is_smooth(next)) {
            next++;
        }
        assert_int_equal(lgf_fftw_size(minimum), next);
    }
    assert_int_equal(lgf_fftw_size((1LL << 60) - 1), 1LL << 60);
}

/* The transform of an impulse at element 1 is e^(-+2 pi i k / length). */
static void any_length_gets_the_transform_that_it_names(void **state) {
    (void)state;
    static const int lengths[] = {12, 2018, 35721, 2 * 30029, 100003};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        const size_t length = (size_t)lengths[i];
        fftw_complex *in = calloc(2 * length, sizeof *in);
        assert_non_null(in);
        fftw_complex *out = in + length;
        const lgf_transform transform = {.kind = i % 2 == 0 ? LGF_TRANSFORM_FORWARD
                                                            : LGF_TRANSFORM_BACKWARD,
                                         .axes = {{lengths[i], 1, 1}},
                                         .in = in,
                                         .out = out};
        fftw_plan plan = NULL;
        assert_ok(
            lgf_fftw_plan(&plan, &transform, i == 0 ? LGF_PLANNING_MEASURE : LGF_PLANNING_QUICK));
        memset(in, 0, length * sizeof *in);
        in[1][0] = 1;
        fftw_execute(plan);
        const double angle = (i % 2 == 0 ? -2 : 2) * M_PI * 5 / lengths[i];
        assert_near(out[5][0], cos(angle), 16 * DBL_EPSILON);
        assert_near(out[5][1], sin(angle), 16 * DBL_EPSILON);
        lgf_fftw_destroy(plan);
        free(in);
    }
}

/* The algorithm of a quick plan as text, to be freed, or NULL on failure. */
static char *quick_algorithm(int length, arrays *data) {
    const lgf_transform transform = transform_of(length, data);
    fftw_plan plan = NULL;
    if (lgf_fftw_plan(&plan, &transform, LGF_PLANNING_QUICK) != LGF_OK) {
        return NULL;
    }
    char *text = fftw_sprint_plan(plan);
    lgf_fftw_destroy(plan);
    return text;
}

static void the_hosts_wisdom_changes_no_quick_plan(void **state) {
    (void)state;
    static arrays data;
    for (int length = 128; length <= 1024; length *= 2) {
        char *before = quick_algorithm(length, &data);
        fftw_forget_wisdom();
        fftw_destroy_plan(fftw_plan_dft_1d(length, data.in, data.out, FFTW_FORWARD, FFTW_MEASURE));
        char *after = quick_algorithm(length, &data);
        assert_string_equal(after, before);
        free(before);
        free(after);
    }
}

typedef struct planner_thread {
    pthread_t thread;
    bool is_host;
    int threaded_plans;
    arrays data;
} planner_thread;

enum { ROUNDS = 40 };

static void *plan_repeatedly(void *context) {
    planner_thread *self = context;
    for (int round = 0; round < ROUNDS; round++) {
        const int length = LENGTH - 64 * (round % 8);
        char *text = NULL;
        if (self->is_host) {
            const int rows = 16;
            fftw_plan plan = fftw_plan_dft_2d(rows, length / rows, self->data.in, self->data.out,
                                              FFTW_FORWARD, FFTW_ESTIMATE);
            text = fftw_sprint_plan(plan);
            fftw_destroy_plan(plan);
        } else {
            text = quick_algorithm(length, &self->data);
        }
        self->threaded_plans += !text || strstr(text, "-thr-") != NULL;
        free(text);
    }
    return NULL;
}

/* The host takes no lock of its own. */
static void the_host_keeps_its_threads_and_we_get_none(void **state) {
    (void)state;
    if (!fftw_planner_nthreads) {
        skip();
    }
    assert_true(fftw_init_threads());
    fftw_plan_with_nthreads(4);
    static planner_thread threads[8];
    for (size_t i = 0; i < COUNT(threads); i++) {
        threads[i].is_host = i % 2 == 0;
        assert_false(pthread_create(&threads[i].thread, NULL, plan_repeatedly, &threads[i]));
    }
    for (size_t i = 0; i < COUNT(threads); i++) {
        pthread_join(threads[i].thread, NULL);
    }
    for (size_t i = 0; i < COUNT(threads); i++) {
        assert_int_equal(threads[i].threaded_plans, threads[i].is_host ? ROUNDS : 0);
    }
    assert_int_equal(fftw_planner_nthreads(), 4);
    fftw_plan_with_nthreads(1);
}

static void a_plan_too_large_for_memory_is_a_status(void **state) {
    (void)state;
    static arrays data;
    lgf_transform transform = transform_of(1, &data);
    transform.axes[0].n = PTRDIFF_MAX / 128;
    fftw_plan plan = NULL;
    assert_status(lgf_fftw_plan(&plan, &transform, LGF_PLANNING_QUICK), LGF_NO_MEMORY);
    assert_null(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_the_next_with_small_factors),
        cmocka_unit_test(any_length_gets_the_transform_that_it_names),
        cmocka_unit_test(the_hosts_wisdom_changes_no_quick_plan),
        cmocka_unit_test(the_host_keeps_its_threads_and_we_get_none),
        cmocka_unit_test(a_plan_too_large_for_memory_is_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
