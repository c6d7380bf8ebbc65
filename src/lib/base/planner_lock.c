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
#include "lib/base/loader.h"

#include <fftw3.h>
#include <lgf.h>
#include <pthread.h>

/* FFTW exports this for its threads library, but leaves it out of <fftw3.h>. It works from 3.3.6.
 */
void fftw_set_planner_hooks(void (*before)(void), void (*after)(void));

static pthread_mutex_t planner_mutex = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int lock_depth;

static void lock_planner(void) {
    if (lock_depth++ == 0) {
        pthread_mutex_lock(&planner_mutex);
    }
}

/* The depth is 0 in a thread that was in the planner already when the library was loaded. */
static void unlock_planner(void) {
    if (lock_depth > 0 && --lock_depth == 0) {
        pthread_mutex_unlock(&planner_mutex);
    }
}

void lgf_fftw_lock(void) {
    lock_planner();
}

void lgf_fftw_unlock(void) {
    unlock_planner();
}

__attribute__((constructor)) static void install_lock(void) {
    /* FFTW cannot be given its own lock back, so ours must outlast a plugin's dlclose. */
    lgf_keep_loaded(lock_planner);
    /* Only its first call acts, so a later one by the host does not displace our lock. */
    fftw_make_planner_thread_safe();
    fftw_set_planner_hooks(lock_planner, unlock_planner);
    /* A fork waits for the planner, so that the child finds it whole and free. */
    pthread_atfork(lock_planner, unlock_planner, unlock_planner);
}
