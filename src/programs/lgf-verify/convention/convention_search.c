/* A candidate is an interpretation of the table, a factor and an offset. The search starts from
 * what the flags declare, and tries candidates in order of their mismatches. Each may displace the
 * best so far, on the evidence that candidate.h describes. If none does within the audit's
 * tolerance, the search is repeated with rougher ones. */
#include "convention/convention_search.h"

#include "convention/fitting.h"
#include "convention/screening_fit.h"

#include <stdlib.h>

enum { INTERPRETATIONS = LAYOUT_CHANGES * ORIGIN_CHANGES * KERNEL_CHANGES };

/* Within this distance of the origin, stencils differ in the first six digits. */
#define STENCIL_DISTANCE 4.0

/* The search at the audit's tolerance, at six digits and at three. At three digits other kernels
 * could pass for each other, so only the layout, the factor and the offset may change.
 *
 * A `miss` is how many times its tolerance the best candidate must be off, before a rival may
 * displace it. These are empirical. A fitted number can imitate most of a small smooth error, so in
 * a rough round it must mend a large one. Across a window far from the origin the kernel is nearly
 * linear, and two changes can imitate almost anything. */
static const struct round_limits {
    double fraction;     /* of the largest value, added to the tolerance */
    int interpretations; /* the first so many are tried */
    int mismatches;      /* at most */
    double miss;         /* for a candidate without a fitted number */
    double fitted_miss;  /* for one with, in a table that comes near the origin */
    double far_miss[2];  /* in a far window: for one fitted number, and for more changes of value */
} rounds[] = {{0, INTERPRETATIONS, 4, 1, 1, {1, 1e6}},
              {1e-6, INTERPRETATIONS, 3, 1, 100, {1e4, INFINITY}},
              {1e-3, LAYOUT_CHANGES, 3, 100, 100, {100, INFINITY}}};

typedef enum factor_change {
    FACTOR_SAME,
    FACTOR_NEGATED,
    FACTOR_USUAL, /* fitted, and then moved to a usual factor such as 4 pi */
    FACTOR_FITTED,
    FACTOR_CHANGES
} factor_change;

/* A sampled kernel that is computed when it is first needed. */
typedef struct cached_kernel {
    bool tried;
    bool valid;
    sampled_kernel kernel;
} cached_kernel;

typedef struct convention_search {
    const input_table *table;
    const input_table *other_order;
    const claimed_kernel *claim;
    sample_entries sample;
    fit_tolerance tolerance;
    size_t round;
    candidate best;
    cached_kernel kernels[INTERPRETATIONS];          /* by interpretation_number */
    cached_kernel with_fitted_c[FACTOR_NEGATED + 1]; /* by factor_change */
} convention_search;

/* Number 0 changes nothing, and the numbers under LAYOUT_CHANGES change only the layout. */
static interpretation numbered_interpretation(int number) {
    return (interpretation){.layout = number % LAYOUT_CHANGES,
                            .origin = number / LAYOUT_CHANGES % ORIGIN_CHANGES,
                            .kernel = number / LAYOUT_CHANGES / ORIGIN_CHANGES};
}

static int interpretation_number(const interpretation *indices, kernel_change kernel) {
    return (int)((kernel * ORIGIN_CHANGES + indices->origin) * LAYOUT_CHANGES + indices->layout);
}

/* The kernel under a numbered interpretation, or NULL if that makes no sense for this table. */
static const sampled_kernel *kernel_under(convention_search *search, int number) {
    cached_kernel *cached = &search->kernels[number];
    sampled_kernel *kernel = &cached->kernel;
    const sample_entries *sample = &search->sample;
    if (!cached->tried) {
        interpretation *made = &kernel->interpretation;
        *made = numbered_interpretation(number);
        made->stored = made->layout == LAYOUT_OTHER_ORDER ? search->other_order : search->table;
        kernel->claim = interpretation_kernel(made, search->claim);
        cached->valid =
            interpretation_complete(made, search->claim, sample->entries[sample->count - 1],
                                    sample->entries[0]) &&
            sampled_kernel_evaluate(sample, kernel);
        cached->tried = true;
    }
    return cached->valid ? kernel : NULL;
}

/* The declared kernel with the c that fits the table under this sign, or NULL. */
static const sampled_kernel *kernel_with_fitted_c(convention_search *search, factor_change sign) {
    cached_kernel *cached = &search->with_fitted_c[sign];
    if (!cached->tried) {
        const claimed_kernel *claim = search->claim;
        cached->kernel = *kernel_under(search, 0);
        cached->valid =
            fit_screening(&search->sample, sign == FACTOR_SAME ? claim->scale : -claim->scale,
                          claim->offset, search->tolerance.rounding, &cached->kernel);
        cached->tried = true;
    }
    return cached->valid ? &cached->kernel : NULL;
}

/* The candidate with this factor, and with the declared offset or a fitted one. */
static candidate measure(const convention_search *search, const sampled_kernel *kernel,
                         double factor, bool new_offset) {
    const double offset =
        new_offset ? fit_offset(&search->sample, kernel->values, factor) : search->claim->offset;
    candidate result =
        candidate_measure(&search->sample, kernel, factor, offset, &search->tolerance);
    result.convention.mismatches = interpretation_mismatches(&kernel->interpretation) +
                                   (factor != search->claim->scale) + new_offset;
    return result;
}

static double required_miss(const struct round_limits *round, const sampled_kernel *kernel,
                            int fitted_numbers) {
    if (fitted_numbers == 0) {
        return round->miss;
    }
    const bool several = fitted_numbers > 1 || kernel->interpretation.kernel != KERNEL_SAME;
    return kernel->least_distance > STENCIL_DISTANCE ? round->far_miss[several]
                                                     : round->fitted_miss;
}

static void try_candidate(convention_search *search, const sampled_kernel *kernel,
                          factor_change change, bool new_offset) {
    const claimed_kernel *claim = search->claim;
    const interpretation *interpretation = &kernel->interpretation;
    if (new_offset && interpretation->kernel == KERNEL_OTHER_DIFFERENCE) {
        return; /* two offsets, which could only cancel or be one */
    }
    double factor = change == FACTOR_NEGATED ? -claim->scale : claim->scale;
    if (change >= FACTOR_USUAL) {
        factor = fit_factor(&search->sample, kernel->values, new_offset ? NULL : &claim->offset);
        factor = change == FACTOR_USUAL ? usual_factor_near(factor) : factor;
    }
    if (!isnormal(factor) || (kernel_change_is_stencil(interpretation->kernel) &&
                              search->round > 0 && kernel->least_distance > STENCIL_DISTANCE)) {
        return;
    }
    const candidate rival = measure(search, kernel, factor, new_offset);
    const bool sign_alone = rival.convention.mismatches == 1 && change == FACTOR_NEGATED;
    const int fitted_numbers = interpretation->fitted_c + (change == FACTOR_FITTED) + new_offset;
    /* Far from the origin, a wrong stencil fits as well as the right one, and so may any fitted
     * number. */
    const bool must_fit_near_origin = interpretation->kernel != KERNEL_SAME || fitted_numbers > 0;
    if (candidate_displaces(&search->sample, &rival, &search->best,
                            required_miss(&rounds[search->round], kernel, fitted_numbers),
                            sign_alone) &&
        (!must_fit_near_origin || candidate_fits_near_origin(&search->sample, &rival))) {
        search->best = rival;
    }
}

static bool is_settled(const convention_search *search) {
    return candidate_fits(&search->sample, &search->best) == search->sample.count;
}

/* Tries every candidate that has this many mismatches, with or without a new offset among them. */
static void try_candidates(convention_search *search, int mismatches, bool new_offset) {
    for (factor_change change = 0; change < FACTOR_CHANGES; change++) {
        const int wanted = mismatches - (change != FACTOR_SAME) - new_offset;
        for (int number = 0; number < rounds[search->round].interpretations && !is_settled(search);
             number++) {
            const interpretation changes = numbered_interpretation(number);
            const sampled_kernel *kernel =
                interpretation_mismatches(&changes) == wanted ? kernel_under(search, number) : NULL;
            if (kernel) {
                try_candidate(search, kernel, change, new_offset);
            }
        }
    }
}

/* Of candidates with as many mismatches, those with fewer fitted numbers come first, and a fitted c
 * comes before an offset. */
static void search_round(convention_search *search) {
    search->tolerance.fraction = rounds[search->round].fraction;
    search->best = measure(search, kernel_under(search, 0), search->claim->scale, false);
    for (int mismatches = 1; mismatches <= rounds[search->round].mismatches; mismatches++) {
        try_candidates(search, mismatches, false);
        if (mismatches <= 2 && rounds[search->round].interpretations == INTERPRETATIONS &&
            !is_settled(search)) {
            const factor_change sign = mismatches == 1 ? FACTOR_SAME : FACTOR_NEGATED;
            const sampled_kernel *kernel = kernel_with_fitted_c(search, sign);
            if (kernel) {
                try_candidate(search, kernel, sign, false);
            }
        }
        try_candidates(search, mismatches, true);
    }
}

/* The best candidate names a stencil, but others may fit too, in a far window or at a loose
 * tolerance. Moves to the closest of them, and returns whether the sample singles that one out. */
static bool single_out_stencil(convention_search *search) {
    const convention first = search->best.convention;
    const sample_entries *sample = &search->sample;
    double closest = candidate_near_median(sample, &search->best, search->best.residual);
    double noise = candidate_near_median(sample, &search->best, search->best.noise);
    double runner_up = INFINITY;
    for (kernel_change change = KERNEL_CONTINUUM; change < KERNEL_CHANGES; change++) {
        const sampled_kernel *kernel =
            kernel_under(search, interpretation_number(&first.interpretation, change));
        if (!kernel || change == first.interpretation.kernel) {
            continue;
        }
        const candidate other =
            measure(search, kernel, first.claim.scale, first.claim.offset != search->claim->offset);
        const double residual = candidate_near_median(sample, &other, other.residual);
        if (candidate_fits_near_origin(sample, &other)) {
            runner_up = fmin(runner_up, fmax(closest, residual));
            search->best = residual < closest ? other : search->best;
            closest = fmin(closest, residual);
            noise = fmax(noise, candidate_near_median(sample, &other, other.noise));
        }
    }
    return runner_up >= CLEAR_RATIO * closest + noise;
}

/* The residuals and the noise of one candidate, summed over the entries that either fits. */
static double total_misfit(const sample_entries *sample, const candidate *of,
                           const candidate *other) {
    double total = 0;
    for (int k = 0; k < sample->count; k++) {
        const bool fitted =
            of->residual[k] <= of->allowed[k] || other->residual[k] <= other->allowed[k];
        total += fitted ? of->residual[k] + of->noise[k] : 0;
    }
    return total;
}

/* Where c r is small, a change of c moves all entries by nearly the same amount. So if the best
 * candidate has a fitted c or a new offset, the other is tried in its place. The offset is named
 * only if it fits more entries, or clearly better. */
static void choose_c_or_offset(convention_search *search) {
    const convention found = search->best.convention;
    const sample_entries *sample = &search->sample;
    const double factor = found.claim.scale;
    const sampled_kernel *declared_c = kernel_under(
        search, interpretation_number(&found.interpretation, found.interpretation.kernel));
    sampled_kernel fitted = *declared_c;
    if (!fit_screening(sample, factor, search->claim->offset, search->tolerance.rounding,
                       &fitted)) {
        return;
    }
    const candidate by_c = measure(search, &fitted, factor, false);
    const candidate by_offset = measure(search, declared_c, factor, true);
    const double misfit_c = total_misfit(sample, &by_c, &by_offset);
    const double misfit_offset = total_misfit(sample, &by_offset, &by_c);
    if (misfit_c > CLEAR_RATIO * misfit_offset ||
        candidate_fits(sample, &by_c) < candidate_fits(sample, &by_offset)) {
        search->best = by_offset;
    } else if (candidate_fits_near_origin(sample, &by_c)) {
        search->best = by_c;
        search->best.convention.offset_fits_too = misfit_offset <= 2 * misfit_c;
        search->best.convention.equivalent_offset = by_offset.convention.claim.offset;
    }
}

/* Whether the sample bears out the best candidate, once its close rivals have been weighed. */
static bool weigh_close_rivals(convention_search *search) {
    const convention *best = &search->best.convention;
    if (kernel_change_is_stencil(best->interpretation.kernel) && !single_out_stencil(search)) {
        return false;
    }
    if (best->interpretation.fitted_c || (best->claim.offset != search->claim->offset &&
                                          !kernel_change_is_of_c(best->interpretation.kernel))) {
        choose_c_or_offset(search);
    }
    return true;
}

exit_status convention_find(const audit *audit, const input_table *other_order,
                            const file_precision *precision, convention *found) {
    *found = (convention){.claim = audit->request.claim};
    convention_search *search = calloc(1, sizeof *search);
    if (!search) {
        return LGF_FAIL(STATUS_FAILURE, "out of memory");
    }
    search->table = audit->table;
    search->other_order = other_order;
    search->claim = &audit->request.claim;
    sample_choose(audit->table, &search->sample);
    const sampled_kernel *declared = search->sample.count > 0 ? kernel_under(search, 0) : NULL;
    search->tolerance = (fit_tolerance){audit->criterion.tolerance, search->claim->scale,
                                        declared ? declared->largest : 0, precision->rounding, 0};
    for (; declared && search->round < sizeof rounds / sizeof rounds[0]; search->round++) {
        search_round(search);
        if (search->best.convention.mismatches > 0) {
            *found = weigh_close_rivals(search) ? search->best.convention : *found;
            break;
        }
    }
    free(search);
    return STATUS_DONE;
}
