/* The interface of a method, which is one way to compute the kernel. The plan does the rest once
 * for all of them: checks of the arguments, negative indices, the refusal of hopeless work, and the
 * verdict on the tolerance. */
#ifndef LGF_METHOD_H
#define LGF_METHOD_H

#include "lib/base/cost.h"
#include "lib/problem/demands.h"

#define LGF_DEFAULT_TOLERANCE 1e-12

/* The largest error bound so far, and where it is. Start from zeros. */
typedef struct lgf_worst {
    double error;
    int64_t index[LGF_AXES_MAX];
} lgf_worst;

/* Keeps the worse of two errors. Ties go to the lowest index, so that the order of the calls does
 * not matter. */
static inline void lgf_worst_note(lgf_worst *worst, lgf_worst other) {
    int axis = 0;
    while (axis < LGF_AXES_MAX - 1 && other.index[axis] == worst->index[axis]) {
        axis++;
    }
    if (other.error > worst->error ||
        (other.error == worst->error && other.index[axis] < worst->index[axis])) {
        *worst = other;
    }
}

/* LGF_INACCURATE if there is a tolerance and the worst error exceeds it. `who` names the method in
 * the message. */
lgf_status lgf_check_tolerance(const lgf_problem *problem, lgf_worst worst, const char *who);

enum { LGF_BATCH_MAX = 64 };

/* Points that a method may evaluate together, with indices of either sign. */
typedef struct lgf_batch {
    int count;
    int64_t index[LGF_BATCH_MAX][LGF_AXES_MAX];
    bool done[LGF_BATCH_MAX];
    double values[LGF_BATCH_MAX];
    double errors[LGF_BATCH_MAX];
} lgf_batch;

/* Ranges and indices come LGF_AXES_MAX at a time: none negative, and 0 for an axis that is not in
 * use. A method needs `cost`, and `table` or `point` or both. */
typedef struct lgf_method_def {
    const char *title;  /* for messages: "the series" */
    const char *advice; /* what to try if it costs too much; by default, the heat kernel */
    unsigned meets;     /* the demands (demands.h) that it can take */
    const struct lgf_method_def *fallback; /* for problems with other demands, or NULL */
    const void *settings;                  /* the default of lgf_problem.settings */
    bool full_precision;                   /* without a tolerance it gives all the digits */
    bool uses_fftw;                        /* it reads options.planning */

    /* Optional: refuses a problem whose demands it meets, but not in that combination. */
    lgf_status (*admit)(const lgf_problem *problem);

    /* Optional: computes what all calls on a problem need, such as problem->origin. */
    void (*setup)(lgf_problem *problem);

    /* Estimates a table, and is itself quick for any ranges. A single point is a table of one
     * entry. */
    lgf_cost (*cost)(const lgf_problem *problem, const lgf_range *ranges);

    /* Runs before each `table`: allocation and FFTW planning, and nothing that depends on the
     * values. *state is NULL at first, then whatever the last call left. */
    lgf_status (*prepare)(const lgf_problem *problem, const lgf_range *ranges, void **state);
    void (*release)(void *state);

    lgf_status (*table)(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst);

    /* Called from many threads at once. LGF_INACCURATE means that a value was written, and that
     * the method knows that it failed. */
    lgf_status (*point)(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error);

    /* Optional: evaluates those points of a batch that have a quick real formula, and marks
     * them as done. `point` gets the rest. No point of such a method is ever very costly. */
    void (*shortcut)(const lgf_problem *problem, lgf_batch *batch);
} lgf_method_def;

/* The demands that a method or one of its fallbacks meets. */
unsigned lgf_method_meets(const lgf_method_def *method);

/* Fits a method to a problem. *method becomes whichever of it and its fallbacks leaves the fewest
 * demands unmet, and the problem is refused if there are any. Then the problem gets that method's
 * default tolerance and settings, and its `setup`. */
lgf_status lgf_method_adopt(const lgf_method_def **method, lgf_problem *problem);

/* lgf_check_cost, with the method's name and advice. */
lgf_status lgf_method_afford(const lgf_method_def *method, lgf_cost cost);

extern const lgf_method_def lgf_heat_method;
extern const lgf_method_def lgf_fft_method;
extern const lgf_method_def lgf_trapezoid_method;
extern const lgf_method_def lgf_series_method;
extern const lgf_method_def lgf_asymptotic_method;
extern const lgf_method_def lgf_box_method;
extern const lgf_method_def lgf_continuum_method;

#endif
