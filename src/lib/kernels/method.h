/* What a method provides. The plan does the rest once for all of them: checks of the arguments,
 * negative indices, the refusal of hopeless work, and the verdict on the tolerance. */
#ifndef LGF_METHOD_H
#define LGF_METHOD_H

#include "lib/problem/arguments.h"
#include "lib/problem/window.h"

#include <stdbool.h>

#define LGF_DEFAULT_TOLERANCE 1e-12

/* The largest table that is made to pick points from: 64 MiB with its errors. */
#define LGF_GATHER_ENTRIES_MAX 4194304.0

/* A request that has passed its checks. */
typedef struct lgf_problem {
    double c;
    double alpha;
    lgf_options options;  /* tolerance is 0 only for a method with full_precision */
    const void *settings; /* for a method outside the library, or NULL */
} lgf_problem;

/* The largest error bound so far, and where it is. Start from zeros. */
typedef struct lgf_worst {
    double error;
    int64_t n;
    int64_t m;
} lgf_worst;

/* Ties go to the lowest index, so that the order of the calls does not matter. */
static inline void lgf_worst_note(lgf_worst *worst, double error, int64_t n, int64_t m) {
    if (error > worst->error ||
        (error == worst->error && (n < worst->n || (n == worst->n && m < worst->m)))) {
        *worst = (lgf_worst){error, n, m};
    }
}

/* A method sees no negative index. It needs `cost`, and `table` or `point` or both. */
typedef struct lgf_method_def {
    const char *title;   /* for messages: "the series" */
    bool full_precision; /* without a tolerance it gives all the digits */
    bool difference;     /* it can give B(n,m) - B(0,0), and so c = 0 */
    bool isotropic;      /* it needs alpha = 1 */
    bool forced_size;    /* it reads options.forced_size */

    /* Quick for any ranges. A single point is a table of one entry. */
    lgf_cost (*cost)(const lgf_problem *problem, lgf_range n, lgf_range m);

    /* Runs before each `table`: allocation and FFTW planning, and nothing that depends on the
     * values. *state is NULL at first, then whatever the last call left. */
    lgf_status (*prepare)(const lgf_problem *problem, lgf_range n, lgf_range m, void **state);
    void (*release)(void *state);

    lgf_status (*table)(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst);

    /* Called from many threads at once. LGF_INACCURATE means that a value was written, and that
     * the method knows that it failed. */
    lgf_status (*point)(const lgf_problem *problem, int64_t n, int64_t m, double *value,
                        double *error);
} lgf_method_def;

extern const lgf_method_def lgf_heat_method;
extern const lgf_method_def lgf_fft_method;
extern const lgf_method_def lgf_trapezoid_method;
extern const lgf_method_def lgf_series_method;
extern const lgf_method_def lgf_asymptotic_method;

#endif
