/* The lock of FFTW's planner.
 *
 * fftw_make_planner_thread_safe is not enough. It does nothing when the host's libfftw3_omp
 * supplies it, and its lock cannot be held across a fork, a use of wisdom, or a change of the
 * planner's thread count. So FFTW is given a recursive lock of ours, which every caller of the
 * planner then takes. That happens as the library is loaded, before the host has threads that might
 * be planning.
 *
 * fftw_init_threads is not called here, though a host that calls it after our first plan gets fewer
 * threaded plans. It would make FFTW refuse all wisdom that a host without threads has stored.
 */
#include "lib/base/planner_lock.h"

#include "lib/base/loader.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdbool.h>

/* FFTW exports this for its threads library, but leaves it out of <fftw3.h>. It works from 3.3.6.
 */
void fftw_set_planner_hooks(void (*before)(void), void (*after)(void));

/* The lock is a state under a mutex, and not a mutex itself, because it can change threads while it
 * is held. FFTW_MEASURE runs threaded plans inside the planner, and a host that runs those as
 * tasks, as FFTW.jl does, may resume the planning task on another thread. */
static pthread_mutex_t state_mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t state_changed = PTHREAD_COND_INITIALIZER;
static int depth;        /* how many times the lock is held */
static pthread_t holder; /* valid while depth > 0 */
static bool is_planning; /* between FFTW's two hooks */

typedef enum purpose { TO_HOLD, TO_PLAN, TO_FORK } purpose;

static bool is_holder(void) {
    return depth > 0 && pthread_equal(holder, pthread_self());
}

/* FFTW's hooks do not nest. So a call from the holder's thread during planning comes from another
 * task, which must wait like any other. A fork need not: its child would usually exec. */
static void take(purpose purpose) {
    pthread_mutex_lock(&state_mutex);
    while (depth > 0 && !(is_holder() && (!is_planning || purpose == TO_FORK))) {
        pthread_cond_wait(&state_changed, &state_mutex);
    }
    depth++;
    holder = pthread_self();
    is_planning |= purpose == TO_PLAN;
    pthread_mutex_unlock(&state_mutex);
}

static void before_planning(void) {
    take(TO_PLAN);
}

/* is_planning is false for a thread that was in the planner already when the library was loaded. */
static void after_planning(void) {
    pthread_mutex_lock(&state_mutex);
    if (is_planning) {
        is_planning = false;
        depth--;
        holder = pthread_self();
        pthread_cond_broadcast(&state_changed);
    }
    pthread_mutex_unlock(&state_mutex);
}

void lgf_fftw_lock(void) {
    take(TO_HOLD);
}

void lgf_fftw_unlock(void) {
    pthread_mutex_lock(&state_mutex);
    if (is_holder() && depth > is_planning) {
        depth--;
        pthread_cond_broadcast(&state_changed);
    }
    pthread_mutex_unlock(&state_mutex);
}

int lgf_private_planner_is_busy(void) {
    pthread_mutex_lock(&state_mutex);
    const bool is_busy = is_planning;
    pthread_mutex_unlock(&state_mutex);
    return is_busy;
}

/* A fork waits for the planner, so that the child finds it whole and free. */
static void before_fork(void) {
    take(TO_FORK);
}

/* The threads that were waiting for the lock do not exist in the child. */
static void in_forked_child(void) {
    pthread_mutex_init(&state_mutex, NULL);
    pthread_cond_init(&state_changed, NULL);
    lgf_fftw_unlock();
}

__attribute__((constructor)) static void install_lock(void) {
    /* FFTW cannot be given its own lock back, so ours must outlast a plugin's dlclose. */
    lgf_keep_loaded(before_planning);
    /* Only its first call acts, so a later one by the host does not displace our lock. */
    fftw_make_planner_thread_safe();
    fftw_set_planner_hooks(before_planning, after_planning);
    pthread_atfork(before_fork, lgf_fftw_unlock, in_forked_child);
}
