/* Random problems for the heat kernel, and the accuracy that it promises. */
#ifndef TESTS_HEAT_CASES_H
#define TESTS_HEAT_CASES_H

#include "harness/random.h"
#include "lib/problem/window.h"

#include <stdbool.h>

typedef struct heat_case {
    int axes;
    bool difference;
    double c;
    double alpha[LGF_AXES_MAX]; /* alpha, 1, alpha3 */
    int64_t index[LGF_AXES_MAX];
} heat_case;

/* Log-uniform over all of the limits, or half of the time over their most used part. Few of the
 * values underflow. */
heat_case heat_case_draw(random_state *random, int axes, bool difference);

/* The index along an axis at which the values have nearly underflowed. */
double heat_case_reach(const heat_case *problem, int axis);

/* The absolute error that is promised for this true value. */
double heat_case_limit(const heat_case *problem, double truth);

/* Ranges around the case's point, of at most `entries` in all. Often the point is at a corner. */
void heat_case_window(const heat_case *problem, random_state *random, int64_t entries,
                      lgf_range *ranges);

/* These assert that the call succeeds. `options` gets the case's difference flag. */
double heat_case_point(const heat_case *problem, lgf_options options, double *error);
void heat_case_table(const heat_case *problem, const lgf_range *ranges, lgf_options options,
                     double *values, double *errors);

/* Where an index is in a packed table. */
ptrdiff_t heat_case_place(const lgf_range *ranges, const int64_t *index);

/* The largest fraction of the promised error so far. Start from zeros. */
typedef struct heat_record {
    double fraction;
    heat_case problem;
    int32_t isa; /* if the caller sets it, the window is printed too */
    lgf_range window[2];
} heat_record;

void heat_record_note(heat_record *record, const heat_case *problem, double value, double truth,
                      double truth_low);

/* Prints the worst input, and fails if its fraction is over 1. */
void heat_record_check(const heat_record *record, const char *what);

/* `count`, times $LGF_SWEEP if that is set. */
int heat_sweep_size(int count);

#endif
