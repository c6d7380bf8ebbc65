/* Inside a host that forks, runs short of threads, or keeps FFTW's wisdom. Each scene is a process
 * of its own, which a hang or an exit fails. */
#include "support/calls.h"
#include "support/check.h"

#include "lib/base/planner_lock.h"

#include <fftw3.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

enum { PASSED = 42, SECONDS_TO_HANG = 60, POINTS = 1 << 16 };

typedef bool scene(void);

static bool passes_in_a_child(scene *play) {
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_TO_HANG);
        _exit(play() ? PASSED : 0);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) &&
           WEXITSTATUS(status) == PASSED;
}

static int threads_alive(void) {
    struct stat folder;
    return stat("/proc/self/task", &folder) == 0 ? (int)folder.st_nlink - 2 : 0;
}

/* Work for many threads, on which B(i,i) must be what a lone call gives. */
static bool points_are_right(int32_t threads) {
    static int64_t index[POINTS];
    static double values[POINTS];
    for (int i = 0; i < POINTS; i++) {
        index[i] = i;
        values[i] = NAN;
    }
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = threads;
    bool ok = lgf_points(1e-4, 0.5, POINTS, index, index, values, NULL, &options) == LGF_OK;
    for (int i = 0; ok && i < POINTS; i += POINTS / 64) {
        double alone = 0;
        ok = lgf_value(1e-4, 0.5, i, i, &alone) == LGF_OK && fabs(values[i] / alone - 1) < 1e-13;
    }
    return ok;
}

static bool plans(void) {
    lgf_solver *solver = NULL;
    const lgf_status status =
        lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){40, 40}, (double[]){1, 1}, 1, NULL);
    lgf_solver_destroy(solver);
    return status == LGF_OK;
}

/* ---- Forks ---- */

static bool works_on_threads(void) {
    return points_are_right(3) && threads_alive() >= 3;
}

static bool works_alone(void) {
    static call_output output;
    bool ok = points_are_right(3);
    for (size_t i = 0; i < library_call_count; i++) {
        ok = ok && run_call(&library_calls[i], 3, &output) == LGF_OK;
    }
    return ok && threads_alive() == 1;
}

/* The team that a fork took away cannot be stopped. */
static bool forks_again(void) {
    lgf_before_fork();
    return passes_in_a_child(works_alone);
}

static bool forks(void) {
    bool ok = works_on_threads() && passes_in_a_child(forks_again);
    lgf_before_fork();
    return ok && passes_in_a_child(works_on_threads) && works_on_threads();
}

static int private_value;
#pragma omp threadprivate(private_value)

static bool forks_after_its_own_region(void) {
#pragma omp parallel num_threads(2)
    private_value = 1;
    const bool ok = passes_in_a_child(works_alone);
    int sum = 0;
#pragma omp parallel num_threads(2) reduction(+ : sum)
    sum += private_value;
    return ok && sum == 2;
}

static sem_t is_held;
static _Atomic bool is_done;

static void *hold_the_planner(void *unused) {
    lgf_fftw_lock();
    sem_post(&is_held);
    usleep(50000);
    is_done = true;
    lgf_fftw_unlock();
    return unused;
}

static bool plans_after_the_holder(void) {
    return plans() && is_done;
}

static bool while_the_planner_is_held(scene *play) {
    pthread_t holder;
    is_done = false;
    if (sem_init(&is_held, 0, 0) != 0 || pthread_create(&holder, NULL, hold_the_planner, NULL)) {
        return false;
    }
    sem_wait(&is_held);
    const bool ok = play();
    return pthread_join(holder, NULL) == 0 && ok;
}

static bool child_plans(void) {
    return passes_in_a_child(plans_after_the_holder);
}

static bool forks_while_another_thread_plans(void) {
    return while_the_planner_is_held(child_plans) &&
           while_the_planner_is_held(plans_after_the_holder);
}

/* ---- Too little room for threads ---- */

static bool leave_room(size_t bytes) {
    char pages[64] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    const bool found = file && fgets(pages, sizeof pages, file);
    const rlim_t limit = strtoul(pages, NULL, 10) * (size_t)getpagesize() + bytes;
    return file && fclose(file) == 0 && found &&
           setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}) == 0;
}

/* The second large team has less room than the first. */
static bool takes_the_threads_that_fit(void) {
    pthread_attr_t defaults;
    size_t stack = 0;
    pthread_attr_init(&defaults);
    pthread_attr_getstacksize(&defaults, &stack);
    const bool ok = leave_room(24 * stack) && points_are_right(64) && threads_alive() > 8 &&
                    points_are_right(12) && points_are_right(2);
    while (ok && threads_alive() > 2) {
        usleep(1000);
    }
    return ok && leave_room(stack / 2) && points_are_right(12) && points_are_right(64);
}

/* ---- FFTW ---- */

static bool host_plan_is_threaded(void) {
    static fftw_complex data[2][1 << 14];
    fftw_init_threads();
    fftw_plan_with_nthreads(4);
    fftw_plan plan = fftw_plan_dft_1d(1 << 14, data[0], data[1], FFTW_FORWARD, FFTW_ESTIMATE);
    char *text = fftw_sprint_plan(plan);
    const bool is_threaded = strstr(text, "-thr-ct") != NULL;
    free(text);
    return is_threaded;
}

static bool starts_threads_first(void) {
    return fftw_init_threads() && plans() && host_plan_is_threaded();
}

static bool starts_threads_after_a_cleanup(void) {
    const bool ok = plans();
    fftw_cleanup();
    return ok && host_plan_is_threaded();
}

/* After fftw_cleanup_threads, the planner is that of a program with neither threads nor lgf. */
static bool imports_wisdom_without_threads(void) {
    const bool ok = plans();
    char *wisdom = fftw_export_wisdom_to_string();
    fftw_cleanup_threads();
    const bool is_taken = fftw_import_wisdom_from_string(wisdom);
    free(wisdom);
    return ok && is_taken;
}

static void *forget_wisdom(void *unused) {
    while (!is_done) {
        lgf_fftw_lock();
        free(fftw_export_wisdom_to_string());
        fftw_forget_wisdom();
        lgf_fftw_unlock();
        usleep(10);
    }
    return unused;
}

static bool forgets_wisdom_while_we_plan(void) {
    pthread_t host;
    bool ok = pthread_create(&host, NULL, forget_wisdom, NULL) == 0;
    for (int round = 0; ok && round < 50; round++) {
        ok = plans();
    }
    is_done = true;
    return ok && pthread_join(host, NULL) == 0;
}

/* A host's task that moves to another thread inside the planner, as Julia's do when FFTW_MEASURE
 * runs a threaded plan through the host's own callback. */
static ucontext_t task, first_thread, second_thread;
static bool has_moved;

void fftw_threads_set_callback(void (*loop)(void *(*)(char *), char *, size_t, int, void *),
                               void *data) __attribute__((weak)); /* from FFTW 3.3.9 on */

static void loop_and_move(void *(*work)(char *), char *jobs, size_t size, int count, void *data) {
    (void)data;
    for (int i = 0; i < count; i++) {
        work(jobs + (size_t)i * size);
    }
    if (!has_moved) {
        has_moved = true;
        swapcontext(&task, &first_thread);
    }
}

static void plan_as_a_task(void) {
    static fftw_complex data[2][256];
    fftw_set_timelimit(0.05);
    fftw_destroy_plan(fftw_plan_dft_2d(16, 16, data[0], data[1], FFTW_FORWARD, FFTW_MEASURE));
}

static void *resume_the_task(void *unused) {
    swapcontext(&second_thread, &task);
    return unused;
}

static bool moves_threads_while_it_plans(void) {
    static char stack[1 << 20];
    if (!fftw_threads_set_callback) {
        return true;
    }
    fftw_init_threads();
    fftw_plan_with_nthreads(2);
    fftw_threads_set_callback(loop_and_move, NULL);
    getcontext(&task);
    task.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    task.uc_link = &second_thread;
    makecontext(&task, plan_as_a_task, 0);
    swapcontext(&first_thread, &task);
    pthread_t second;
    return has_moved && lgf_private_planner_is_busy() &&
           pthread_create(&second, NULL, resume_the_task, NULL) == 0 &&
           pthread_join(second, NULL) == 0 && !lgf_private_planner_is_busy() &&
           while_the_planner_is_held(plans_after_the_holder);
}

static void play_scene(void **state) {
    scene *play = *(scene **)*state;
    /* AddressSanitizer maps memory of its own for each thread, which no trial allows for. */
    if (threads_alive() == 0 || (play == takes_the_threads_that_fit && getenv("LGF_SANITIZED"))) {
        skip();
    }
    assert_true(passes_in_a_child(play));
}

#define SCENE(name)                                                                                \
    {                                                                                              \
#name, play_scene, NULL, NULL, &(scene *) {                                                \
            name                                                                                   \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE(forks),
        SCENE(forks_after_its_own_region),
        SCENE(forks_while_another_thread_plans),
        SCENE(takes_the_threads_that_fit),
        SCENE(starts_threads_first),
        SCENE(starts_threads_after_a_cleanup),
        SCENE(imports_wisdom_without_threads),
        SCENE(forgets_wisdom_while_we_plan),
        SCENE(moves_threads_while_it_plans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
