#include "convention/candidate.h"

#include <float.h>

enum { SPARE_VALUES = 2, WINS_MIN = 2 };

candidate candidate_measure(const sample_entries *sample, const sampled_kernel *kernel,
                            double scale, double offset, const fit_tolerance *tolerance) {
    candidate result = {.convention = {kernel->interpretation, kernel->claim}};
    result.convention.claim.scale = scale;
    result.convention.claim.offset = offset;
    /* The absolute tolerance follows the candidate's scale, and shrinks with its kernel. Otherwise
     * a small factor would bring every value within it. */
    const double follow =
        fabs(scale / tolerance->audit_scale) * fmin(1, kernel->largest / tolerance->audit_kernel);
    const double absolute =
        tolerance->audit.absolute * follow + tolerance->fraction * fabs(scale) * kernel->largest;
    for (int k = 0; k < sample->count; k++) {
        const double complex scaled = scale * kernel->values[k];
        const double size = magnitude(scaled) + fabs(offset);
        result.residual[k] = magnitude(sample->values[k] - scaled - offset);
        result.noise[k] = tolerance->rounding.absolute + fabs(scale) * kernel->errors[k] +
                          (tolerance->rounding.relative + 2 * DBL_EPSILON) * size;
        result.allowed[k] =
            fmax(underflow_error(scale),
                 absolute + tolerance->audit.relative * magnitude(scaled + offset)) +
            2 * result.noise[k];
        result.nearness[k] = kernel->nearness[k];
    }
    return result;
}

static bool fits(const candidate *candidate, int k) {
    return candidate->residual[k] <= candidate->allowed[k];
}

int candidate_fits(const sample_entries *sample, const candidate *candidate) {
    int count = 0;
    for (int k = 0; k < sample->count; k++) {
        count += fits(candidate, k);
    }
    return count;
}

bool candidate_fits_near_origin(const sample_entries *sample, const candidate *candidate) {
    double fitting = 0;
    double total = 0;
    for (int k = 0; k < sample->count; k++) {
        fitting += fits(candidate, k) ? candidate->nearness[k] : 0;
        total += candidate->nearness[k];
    }
    return fitting > 0.67 * total;
}

double candidate_near_median(const sample_entries *sample, const candidate *candidate,
                             const double *numbers) {
    double near[SAMPLE_MAX];
    int count = 0;
    for (int k = 0; k < sample->count; k++) {
        if (candidate->nearness[k] > 0) {
            near[count++] = numbers[k];
        }
    }
    return median_of(near, count);
}

/* The end of the run of sample entries from `first` on whose values the rival cannot tell apart. */
static int end_of_value(const sample_entries *sample, const candidate *rival, int first) {
    int end = first + 1;
    while (end < sample->count && magnitude(sample->values[end] - sample->values[first]) <=
                                      CLEAR_RATIO * rival->allowed[first]) {
        end++;
    }
    return end;
}

bool candidate_displaces(const sample_entries *sample, const candidate *rival,
                         const candidate *best, double miss, bool sign_alone) {
    int values = 0;
    int fitted_values = 0;
    int wins = 0;
    double support = 0; /* the values that the rival fits, each by the fraction of its entries */
    double lead = 0;    /* the same, less those that `best` fits */
    for (int first = 0, end = 0; first < sample->count; first = end, values++) {
        end = end_of_value(sample, rival, first);
        int rival_fits = 0;
        int best_fits = 0;
        bool won = false;
        for (int k = first; k < end; k++) {
            const double far = fmax(CLEAR_RATIO * rival->residual[k], miss * best->allowed[k]);
            rival_fits += fits(rival, k);
            best_fits += fits(best, k);
            won = won || (fits(rival, k) && best->residual[k] > far);
        }
        fitted_values += rival_fits > 0;
        wins += won;
        support += (double)rival_fits / (end - first);
        lead += (double)(rival_fits - best_fits) / (end - first);
    }
    return 2 * support > values && lead > 0 &&
           (sign_alone
                ? wins > 0
                : wins >= WINS_MIN && fitted_values >= rival->convention.mismatches + SPARE_VALUES);
}
