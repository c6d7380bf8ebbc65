/* A candidate is a interpretation of the table, a factor and an offset, and is tried on the
 * sample_entries. Those with one value count as one between them, so that a tail of zeros carries
 * no vote.
 *
 * Candidates come in order of their mismatches, and the first to hold is what the flags say. It
 * gives way to one that most sample_entries fit, and more than fit it; that fits more distinct
 * values than it has mismatches; and that fits at least two values which the best misses by far. So
 * chance fits stay out, and wrong entries do not hide a convention. If nothing holds within the
 * tolerance, the search is repeated with rougher ones. */
#include "convention/convention_search.h"

#include "convention/fitting.h"

#include <float.h>
#include <stdlib.h>

enum {
    SPARE_LEVELS = 2,
    WINS_MIN = 2,
    INTERPRETATIONS = LAYOUT_CHANGES * ORIGIN_CHANGES * KERNEL_CHANGES
};

/* Values are distinct, and a miss is far, at this many times the allowed error or the residual. */
#define GAIN 10.0

/* The share of the values that is added to the tolerance, and how many times the allowed error the
 * best must miss by. At three digits a slightly wrong c could pass for an offset, and other
 * kernels for each other, so only the interpretations that change the layout are left. */
static const struct {
    double share;
    double miss;
    int interpretations;
    int mismatches;
} tiers[] = {
    {0, 1, INTERPRETATIONS, 4}, {1e-6, 1, INTERPRETATIONS, 3}, {1e-3, 100, LAYOUT_CHANGES, 3}};

typedef enum factor_change {
    FACTOR_SAME,
    FACTOR_NEGATED,
    FACTOR_USUAL,
    FACTOR_FITTED,
    FACTOR_CHANGES
} factor_change;

/* A interpretation, and the kernel at the sample_entries under it. */
typedef struct evaluated_interpretation {
    bool tried;
    bool valid;
    interpretation interpretation;
    double complex kernel[SAMPLE_MAX];
    double uncertainty[SAMPLE_MAX];
    double largest;
} evaluated_interpretation;

typedef struct candidate {
    convention convention;
    double residual[SAMPLE_MAX];
    double allowed[SAMPLE_MAX];
} candidate;

typedef struct convention_search {
    const audit *audit;
    const input_table *other;
    tolerance rounding;
    sample_entries sample;
    size_t tier;
    candidate best;
    evaluated_interpretation interpretations[INTERPRETATIONS]; /* the first has no slip */
} convention_search;

static interpretation interpretation_number(int number) {
    return (interpretation){.layout = number % LAYOUT_CHANGES,
                            .origin = number / LAYOUT_CHANGES % ORIGIN_CHANGES,
                            .kernel = number / LAYOUT_CHANGES / ORIGIN_CHANGES};
}

/* It is not valid where it takes c or an index past its limit. */
static const evaluated_interpretation *evaluate(convention_search *search, int number) {
    evaluated_interpretation *tried = &search->interpretations[number];
    if (tried->tried) {
        return tried;
    }
    const sample_entries *sample = &search->sample;
    const input_table *table = search->audit->table;
    const claimed_kernel *claim = &search->audit->request.claim;
    tried->tried = true;
    tried->interpretation = interpretation_number(number);
    tried->interpretation.stored =
        tried->interpretation.layout == LAYOUT_OTHER_ORDER ? search->other : table;
    if (!interpretation_complete(&tried->interpretation, claim, sample->entries[sample->count - 1],
                                 sample->entries[0])) {
        return tried;
    }
    int64_t indices[LGF_AXES_MAX][SAMPLE_MAX];
    input_table points = {table->axes, (size_t)sample->count,
                          .indices = {indices[0], indices[1], indices[2]}};
    for (int k = 0; k < sample->count; k++) {
        entry_set_point(&points, (size_t)k,
                        interpretation_point(&tried->interpretation, sample->entries[k]));
    }
    const claimed_kernel changed = interpretation_kernel(&tried->interpretation, claim);
    double complex values[SAMPLE_MAX];
    tried->valid =
        claim_evaluate(&changed, &points, (double *)values, tried->uncertainty) == LGF_OK;
    for (int k = 0; tried->valid && k < sample->count; k++) {
        tried->kernel[k] = value_at((double *)values, changed.lattice.is_complex, (size_t)k);
        tried->largest = fmax(tried->largest, magnitude(tried->kernel[k]));
    }
    return tried;
}

/* The absolute tolerance follows the size of the candidate's values, where they are smaller than
 * the flags' or merely scaled, or else a factor could hide any error. */
static void measure(const convention_search *search, const evaluated_interpretation *tried,
                    candidate *candidate) {
    const audit_request *request = &search->audit->request;
    const double factor = candidate->convention.claim.scale;
    const double offset = candidate->convention.claim.offset;
    const double share = tiers[search->tier].share;
    const double shrink = fabs(factor / request->claim.scale) *
                          fmin(1, tried->largest / search->interpretations[0].largest);
    const tolerance tolerance = {
        request->tolerance.absolute * shrink + share * fabs(factor) * tried->largest +
            2 * search->rounding.absolute,
        request->tolerance.relative + 2 * search->rounding.relative + 4 * DBL_EPSILON};
    for (int k = 0; k < search->sample.count; k++) {
        const double complex scaled = factor * tried->kernel[k];
        candidate->residual[k] = magnitude(search->sample.values[k] - scaled - offset);
        candidate->allowed[k] = tolerance_at(tolerance, magnitude(scaled) + fabs(offset)) +
                                2 * fabs(factor) * tried->uncertainty[k];
    }
}

static bool fits(const candidate *candidate, int k) {
    return candidate->residual[k] <= candidate->allowed[k];
}

static bool displaces_best(const convention_search *search, const candidate *rival,
                           bool sign_alone) {
    const sample_entries *sample = &search->sample;
    const candidate *best = &search->best;
    int levels = 0;
    int fitted_levels = 0;
    int wins = 0;
    double support = 0;
    double lead = 0;
    for (int first = 0, end = 0; first < sample->count; first = end, levels++) {
        int fitting = 0;
        int held = 0;
        bool won = false;
        for (; end < sample->count &&
               (end == first || magnitude(sample->values[end] - sample->values[first]) <=
                                    GAIN * rival->allowed[first]);
             end++) {
            const double far =
                fmax(GAIN * rival->residual[end], tiers[search->tier].miss * best->allowed[end]);
            fitting += fits(rival, end);
            held += fits(best, end);
            won = won || (fits(rival, end) && best->residual[end] > far);
        }
        fitted_levels += fitting > 0;
        wins += won;
        support += (double)fitting / (end - first);
        lead += (double)(fitting - held) / (end - first);
    }
    return 2 * support > levels && lead > 0 &&
           (sign_alone
                ? wins > 0
                : wins >= WINS_MIN && fitted_levels >= rival->convention.mismatches + SPARE_LEVELS);
}

static void try_candidate(convention_search *search, const evaluated_interpretation *tried,
                          factor_change change, bool new_offset, int mismatches) {
    const claimed_kernel *claim = &search->audit->request.claim;
    candidate rival = {.convention = {tried->interpretation,
                                      interpretation_kernel(&tried->interpretation, claim),
                                      mismatches}};
    double factor = change == FACTOR_NEGATED ? -claim->scale : claim->scale;
    if (change >= FACTOR_USUAL) {
        factor = fit_factor(&search->sample, tried->kernel, new_offset ? NULL : &claim->offset);
        factor = change == FACTOR_USUAL ? usual_factor_near(factor) : factor;
    }
    if (!isnormal(factor)) {
        return;
    }
    rival.convention.claim.scale = factor;
    rival.convention.claim.offset =
        new_offset ? fit_offset(&search->sample, tried->kernel, factor) : claim->offset;
    measure(search, tried, &rival);
    if (displaces_best(search, &rival, mismatches == 1 && change == FACTOR_NEGATED)) {
        search->best = rival;
    }
}

static bool best_misses_some(const convention_search *search) {
    bool misses = false;
    for (int k = 0; k < search->sample.count; k++) {
        misses = misses || !fits(&search->best, k);
    }
    return misses;
}

/* Of candidates with as many mismatches, those with fewer fitted numbers come first. */
static void search_tier(convention_search *search) {
    search->best.convention =
        (convention){search->interpretations[0].interpretation, search->audit->request.claim, 0};
    measure(search, &search->interpretations[0], &search->best);
    for (int mismatches = 1; mismatches <= tiers[search->tier].mismatches; mismatches++) {
        for (int form = 0; form < 2 * FACTOR_CHANGES; form++) {
            const factor_change change = form % FACTOR_CHANGES;
            const bool new_offset = form >= FACTOR_CHANGES;
            for (int number = 0;
                 number < tiers[search->tier].interpretations && best_misses_some(search);
                 number++) {
                const interpretation interpretation = interpretation_number(number);
                if (interpretation_mismatches(&interpretation) + (change != FACTOR_SAME) +
                            new_offset ==
                        mismatches &&
                    evaluate(search, number)->valid) {
                    try_candidate(search, &search->interpretations[number], change, new_offset,
                                  mismatches);
                }
            }
        }
    }
}

exit_status convention_find(const audit *audit, const input_table *other,
                            const file_precision *file_precision, convention *found) {
    *found = (convention){.claim = audit->request.claim};
    convention_search *search = calloc(1, sizeof *search);
    if (!search) {
        return LGF_FAIL(STATUS_FAILURE, "out of memory");
    }
    search->audit = audit;
    search->other = other;
    search->rounding = file_precision->rounding;
    sample_choose(audit->table, &search->sample);
    const bool possible = search->sample.count > 0 && evaluate(search, 0)->valid;
    for (; possible && search->tier < sizeof tiers / sizeof tiers[0] && found->mismatches == 0;
         search->tier++) {
        search_tier(search);
        *found = search->best.convention;
    }
    free(search);
    return STATUS_DONE;
}
