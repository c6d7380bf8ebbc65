/* Eight threads make, run and destroy plans and solvers, while the host plans with FFTW too.
 * cmocka's assertions belong to the main thread, so the workers only count what goes wrong. */
#include "support/calls.h"
#include "support/check.h"

#include <fftw3.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORKERS = 8, ROUNDS = 3 };

typedef struct worker {
    int number;
    int faults;
    const call_output *expected;
} worker;

/* The host takes no lock of its own. An impulse at 1 transforms to exp(-2 pi i k / length). */
static bool host_transform_is_right(int length) {
    double *impulse = fftw_alloc_real((size_t)length);
    fftw_complex *spectrum = fftw_alloc_complex((size_t)length);
    fftw_plan plan = fftw_plan_dft_r2c_1d(length, impulse, spectrum, FFTW_ESTIMATE);
    memset(impulse, 0, (size_t)length * sizeof *impulse);
    impulse[1] = 1;
    fftw_execute(plan);
    const bool right = fabs(spectrum[3][0] - cos(6 * M_PI / length)) < 1e-14;
    fftw_destroy_plan(plan);
    fftw_free(impulse);
    fftw_free(spectrum);
    return right;
}

static void expect(worker *self, bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "worker %d: %s went wrong (%s)\n", self->number, what, lgf_last_error());
        self->faults++;
    }
}

/* Each worker starts at another call, and finds its own message intact after each of them. */
static void *work(void *argument) {
    worker *self = argument;
    call_output *output = malloc(sizeof *output);
    char own_text[32];
    snprintf(own_text, sizeof own_text, "c is %d;", -1 - self->number);
    expect(self, output != NULL, "malloc");
    for (size_t step = 0; output && step < ROUNDS * library_call_count; step++) {
        const size_t i = (step + 3 * (size_t)self->number) % library_call_count;
        const library_call *call = &library_calls[i];
        expect(self, lgf_value(-1 - self->number, 1, 0, 0, output->values) == LGF_INVALID, "c < 0");
        expect(self, host_transform_is_right(16 + 7 * (int)step + self->number), "the host's FFT");
        expect(self, strstr(lgf_last_error(), own_text) != NULL, "the thread's message");
        expect(self, run_call(call, 1 + self->number % 3, output) == LGF_OK, call->name);
        expect(self, same_output(output, &self->expected[i]), call->name);
    }
    free(output);
    return NULL;
}

static void assert_no_faults(const worker *workers) {
    for (int i = 0; i < WORKERS; i++) {
        assert_int_equal(workers[i].faults, 0);
    }
}

static void pthreads_get_what_one_thread_gets(void **state) {
    worker workers[WORKERS];
    pthread_t threads[WORKERS];
    for (int i = 0; i < WORKERS; i++) {
        workers[i] = (worker){i, 0, *state};
        assert_int_equal(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    }
    for (int i = 0; i < WORKERS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    assert_no_faults(workers);
}

/* With one active level the library's own regions get fewer threads than they ask for. */
static void openmp_threads_get_what_one_thread_gets(void **state) {
    omp_set_dynamic(0);
    for (int levels = 1; levels <= 2; levels++) {
        worker workers[WORKERS];
        int finished = 0;
        omp_set_max_active_levels(levels);
#pragma omp parallel num_threads(WORKERS) reduction(+ : finished)
        {
            const int i = omp_get_thread_num();
            workers[i] = (worker){i, 0, *state};
            work(&workers[i]);
            finished++;
        }
        assert_int_equal(finished, WORKERS);
        assert_no_faults(workers);
    }
}

static int compute_expected(void **state) {
    call_output *expected = calloc(library_call_count, sizeof *expected);
    *state = expected;
    for (size_t i = 0; expected && i < library_call_count; i++) {
        assert_ok(run_call(&library_calls[i], 1, &expected[i]));
    }
    return expected ? 0 : -1;
}

static int free_expected(void **state) {
    free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pthreads_get_what_one_thread_gets),
        cmocka_unit_test(openmp_threads_get_what_one_thread_gets),
    };
    return cmocka_run_group_tests(tests, compute_expected, free_expected);
}
