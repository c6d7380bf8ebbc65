#include "lib/base/fftw.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* NULL before FFTW 3.3.9, where the host's thread count cannot be read, and so is left alone. */
int fftw_planner_nthreads(void) __attribute__((weak));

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
    lgf_fftw_lock();
    const bool has_room = has_room_to_plan(transform);
    *plan = has_room ? plan_for_one_thread(transform, transform->flags | rigour) : NULL;
    lgf_fftw_unlock();
    if (!has_room) {
        return LGF_NO_MEMORY;
    }
    return *plan ? LGF_OK
                 : LGF_FAIL(LGF_UNSUPPORTED, "FFTW has no plan for a transform of length %td",
                            transform->axes[0].n);
}

void lgf_fftw_destroy(fftw_plan plan) {
    if (plan) {
        lgf_fftw_lock();
        fftw_destroy_plan(plan);
        lgf_fftw_unlock();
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
