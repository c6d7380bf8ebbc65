#include "lib/base/fftw.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"

#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

/* FFTW exports this from 3.3.5 on, for its threads library, but leaves it out of <fftw3.h>. */
void fftw_set_planner_hooks(void (*before)(void), void (*after)(void));

/* NULL before FFTW 3.3.9, where the host's thread count cannot be read, and so is left alone. */
int fftw_planner_nthreads(void) __attribute__((weak));

/* ---- The planner's lock ----
 *
 * fftw_make_planner_thread_safe is not enough. It does nothing when the host's libfftw3_omp
 * supplies it, and its lock cannot be held while the planner's thread count is changed and put
 * back. So FFTW is given a recursive lock of ours, which every caller of the planner then takes.
 * That happens as the library is loaded, before the host has threads that might be planning.
 */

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

__attribute__((constructor)) static void install_lock(void) {
    /* Only its first call acts, so a later one by the host does not displace our lock. */
    fftw_make_planner_thread_safe();
    fftw_set_planner_hooks(lock_planner, unlock_planner);
}

__attribute__((destructor)) static void remove_lock(void) {
    fftw_set_planner_hooks(NULL, NULL);
}

/* ---- Plans ---- */

static int rank_of(const fftw_iodim64 *axes) {
    int rank = 0;
    while (rank < LGF_TRANSFORM_AXES_MAX && axes[rank].n > 0) {
        rank++;
    }
    return rank;
}

/* FFTW aborts when an allocation fails, so more than it will need is allocated first, and freed.
 * Only a thread that takes the memory in between can still make it fail. The sizes are empirical:
 * a large prime factor costs FFTW a convolution of over twice the length. */
static bool has_room_to_plan(const lgf_transform *transform) {
    enum { PLANNER_BYTES = 2 << 20, SMOOTH_BYTES = 48, PRIME_BYTES = 256 };
    double bytes = PLANNER_BYTES;
    for (int axis = 0; axis < rank_of(transform->axes); axis++) {
        const int64_t length = transform->axes[axis].n;
        const bool smooth = lgf_fftw_size(length) == length;
        bytes += (double)length * (smooth ? SMOOTH_BYTES : PRIME_BYTES);
    }
    void *room = lgf_allocate((size_t)fmin(bytes, (double)PTRDIFF_MAX), 1);
    const bool found = room != NULL;
    free(room);
    return found;
}

static fftw_plan call_planner(const lgf_transform *transform, unsigned flags) {
    return fftw_plan_guru64_dft(rank_of(transform->axes), transform->axes,
                                rank_of(transform->batch), transform->batch, transform->in,
                                transform->out, transform->kind, flags);
}

static fftw_plan plan_for_one_thread(const lgf_transform *transform, unsigned flags) {
    const int host_threads = fftw_planner_nthreads ? fftw_planner_nthreads() : 1;
    if (host_threads == 1) {
        return call_planner(transform, flags);
    }
    /* If the host set its count through FFTW's other threads library, ours has not been started,
     * and fftw_plan_with_nthreads would reset the whole planner to start it. */
    fftw_init_threads();
    fftw_plan_with_nthreads(1);
    fftw_plan plan = call_planner(transform, flags);
    fftw_plan_with_nthreads(host_threads);
    return plan;
}

lgf_status lgf_fftw_plan(fftw_plan *plan, const lgf_transform *transform, int32_t planning) {
    /* FFTW_ESTIMATE takes a measured plan from wisdom where there is one, and the rounding would
     * change with it. Wisdom gathered without FFTW_CONSERVE_MEMORY does not apply with it. */
    const unsigned rigour =
        planning == LGF_PLANNING_MEASURE ? FFTW_MEASURE : FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY;
    lock_planner();
    const bool has_room = has_room_to_plan(transform);
    *plan = has_room ? plan_for_one_thread(transform, transform->flags | rigour) : NULL;
    unlock_planner();
    if (!has_room) {
        return LGF_NO_MEMORY;
    }
    return *plan ? LGF_OK
                 : LGF_FAIL(LGF_UNSUPPORTED, "FFTW has no plan for a transform of length %td",
                            transform->axes[0].n);
}

void lgf_fftw_destroy(fftw_plan plan) {
    if (plan) {
        lock_planner();
        fftw_destroy_plan(plan);
        unlock_planner();
    }
}

int64_t lgf_fftw_size(int64_t minimum) {
    int64_t best = 1;
    while (best < minimum) {
        best *= 2;
    }
    for (int64_t sevens = 1; sevens < best; sevens *= 7) {
        for (int64_t fives = sevens; fives < best; fives *= 5) {
            for (int64_t threes = fives; threes < best; threes *= 3) {
                int64_t size = threes;
                while (size < minimum) {
                    size *= 2;
                }
                best = size < best ? size : best;
            }
        }
    }
    return best;
}
