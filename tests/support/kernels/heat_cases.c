#include "support/kernels/heat_cases.h"

#include "support/check.h"

#include <inttypes.h>
#include <stdlib.h>

static bool one_in(random_state *random, int64_t count) {
    return random_integer(random, 1, count) == 1;
}

double heat_case_reach(const heat_case *problem, int axis) {
    const double decay_rate = 2 * asinh(problem->c / (2 * sqrt(problem->alpha[axis])));
    return fmin(LGF_INDEX_MAX, 700 / decay_rate);
}

heat_case heat_case_draw(random_state *random, int axes, bool difference) {
    heat_case problem = {.axes = axes, .alpha = {1, 1, 1}, .difference = difference};
    problem.c = one_in(random, 2) ? random_log_uniform(random, LGF_C_MIN, LGF_C_MAX)
                                  : random_log_uniform(random, 1e-5, 10);
    if ((difference || axes == 3) && one_in(random, 4)) {
        problem.c = 0;
    }
    for (int axis = 0; axis < axes; axis++) {
        if (axis != 1) {
            problem.alpha[axis] = one_in(random, 2)
                                      ? random_log_uniform(random, LGF_ALPHA_MIN, LGF_ALPHA_MAX)
                                      : random_log_uniform(random, 0.05, 20);
        }
        const double reach = heat_case_reach(&problem, axis);
        problem.index[axis] = (int64_t)(one_in(random, 4) ? random_uniform(random, 0, reach)
                                                          : random_log_uniform(random, 0.3, reach));
    }
    return problem;
}

double heat_case_limit(const heat_case *problem, double truth) {
    if (problem->difference) {
        return 2e-14 * fmax(1, fmax(fabs(truth), 1 / sqrt(problem->alpha[0])));
    }
    return truth > LGF_VALUE_MIN ? 1e-14 * fmax(1, fabs(log(truth)) / 20) * truth : LGF_VALUE_MIN;
}

void heat_case_window(const heat_case *problem, random_state *random, int64_t entries,
                      lgf_range *ranges) {
    const bool at_corner = one_in(random, 2);
    ranges[2] = (lgf_range){0, 0};
    for (int axis = 0; axis < problem->axes; axis++) {
        const double even_side = pow((double)entries, 1.0 / (problem->axes - axis));
        const int64_t length = (int64_t)random_log_uniform(
            random, one_in(random, 3) ? 1 : fmax(1, even_side / 2), even_side);
        entries /= length;
        int64_t first =
            problem->index[axis] - (at_corner ? (length - 1) * random_integer(random, 0, 1)
                                              : random_integer(random, 0, length - 1));
        first = first + length > LGF_INDEX_MAX ? LGF_INDEX_MAX - length + 1 : first;
        ranges[axis] = (lgf_range){first, first + length - 1};
    }
}

double heat_case_point(const heat_case *problem, lgf_options options, double *error) {
    const int64_t *index = problem->index;
    double value = NAN;
    options.difference = problem->difference;
    assert_ok(problem->axes == 2
                  ? lgf_points(problem->c, problem->alpha[0], 1, index, index + 1, &value, error,
                               &options)
                  : lgf_points_3d(problem->c, problem->alpha[0], problem->alpha[2], 0, 1, index,
                                  index + 1, index + 2, &value, error, &options));
    return value;
}

void heat_case_table(const heat_case *problem, const lgf_range *ranges, lgf_options options,
                     double *values, double *errors) {
    options.difference = problem->difference;
    assert_ok(problem->axes == 2
                  ? lgf_table(problem->c, problem->alpha[0], ranges[0], ranges[1], values, errors,
                              NULL, &options)
                  : lgf_table_3d(problem->c, problem->alpha[0], problem->alpha[2], 0, ranges[0],
                                 ranges[1], ranges[2], values, errors, NULL, &options));
}

ptrdiff_t heat_case_place(const lgf_range *ranges, const int64_t *index) {
    ptrdiff_t place = 0;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        place = place * lgf_length(ranges[axis]) + index[axis] - ranges[axis].first;
    }
    return place;
}

void heat_record_note(heat_record *record, const heat_case *problem, double value, double truth,
                      double truth_low) {
    const bool sensible = problem->difference ? value <= 0 : value >= 0;
    const double fraction =
        sensible ? fabs((value - truth) - truth_low) / heat_case_limit(problem, truth) : INFINITY;
    if (!(fraction <= record->fraction) && !isnan(record->fraction)) {
        *record = (heat_record){fraction, .problem = *problem};
    }
}

void heat_record_check(const heat_record *record, const char *what) {
    const heat_case *worst = &record->problem;
    print_message("%s: at worst %.2f of the limit, for c = %.17g, alpha = %.17g, alpha3 = %.17g at "
                  "(%" PRId64 ", %" PRId64 ", %" PRId64 ")\n",
                  what, record->fraction, worst->c, worst->alpha[0], worst->alpha[2],
                  worst->index[0], worst->index[1], worst->index[2]);
    if (record->isa != LGF_ISA_AUTO) {
        const lgf_range *window = record->window;
        print_message(
            "  in --n %" PRId64 ":%" PRId64 " --m %" PRId64 ":%" PRId64 ", on lgf_isa %d\n",
            window[0].first, window[0].last, window[1].first, window[1].last, (int)record->isa);
    }
    assert_at_most(record->fraction, 1);
}

int heat_sweep_size(int count) {
    const char *factor = getenv("LGF_SWEEP");
    return factor ? count * (int)strtol(factor, NULL, 10) : count;
}
