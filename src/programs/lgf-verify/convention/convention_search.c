/* A candidate is a reading of the table, a factor and an offset, and is tried on the witnesses.
 * Those with one value count as one between them, so that a tail of zeros carries no vote.
 *
 * Candidates come in order of their slips, and the first to hold is what the flags say. It gives
 * way to one that most witnesses fit, and more than fit it; that fits more distinct values than it
 * has slips; and that fits at least two values which the holder misses by far. So chance fits stay
 * out, and wrong entries do not hide a convention. If nothing holds within the tolerance, the
 * search is repeated with rougher ones. */
#include "convention/convention_search.h"

#include "convention/fitting.h"

#include <float.h>
#include <stdlib.h>

enum {
    SPARE_LEVELS = 2,
    WINS_MIN = 2,
    READINGS = LAYOUT_CHANGES * ORIGIN_CHANGES * KERNEL_CHANGES
};

/* Values are distinct, and a miss is far, at this many times the allowed error or the residual. */
#define GAIN 10.0

/* The share of the values that is added to the tolerance, and how many times the allowed error the
 * holder must miss by. At three digits a slightly wrong c could pass for an offset, and other
 * kernels for each other, so only the readings that change the layout are left. */
static const struct {
    double share;
    double miss;
    int readings;
    int slips;
} tiers[] = {{0, 1, READINGS, 4}, {1e-6, 1, READINGS, 3}, {1e-3, 100, LAYOUT_CHANGES, 3}};

typedef enum factor_change {
    FACTOR_SAME,
    FACTOR_NEGATED,
    FACTOR_USUAL,
    FACTOR_FITTED,
    FACTOR_CHANGES
} factor_change;

/* A reading, and the kernel at the witnesses under it. */
typedef struct tried_reading {
    bool tried;
    bool valid;
    reading reading;
    double complex kernel[WITNESSES_MAX];
    double uncertainty[WITNESSES_MAX];
    double largest;
} tried_reading;

typedef struct candidate {
    convention convention;
    double residual[WITNESSES_MAX];
    double allowed[WITNESSES_MAX];
} candidate;

typedef struct slip_search {
    const audit *audit;
    const subject *other;
    tolerance rounding;
    witnesses seen;
    size_t tier;
    candidate holder;
    tried_reading readings[READINGS]; /* the first has no slip */
} slip_search;

static reading reading_number(int number) {
    return (reading){.layout = number % LAYOUT_CHANGES,
                     .origin = number / LAYOUT_CHANGES % ORIGIN_CHANGES,
                     .kernel = number / LAYOUT_CHANGES / ORIGIN_CHANGES};
}

/* It is not valid where it takes c or an index past its limit. */
static const tried_reading *evaluate(slip_search *search, int number) {
    tried_reading *tried = &search->readings[number];
    if (tried->tried) {
        return tried;
    }
    const witnesses *seen = &search->seen;
    const subject *table = search->audit->table;
    const assertion *said = &search->audit->request.said;
    tried->tried = true;
    tried->reading = reading_number(number);
    tried->reading.stored = tried->reading.layout == LAYOUT_OTHER_ORDER ? search->other : table;
    if (!reading_complete(&tried->reading, said, seen->entries[seen->count - 1],
                          seen->entries[0])) {
        return tried;
    }
    int64_t indices[LGF_AXES_MAX][WITNESSES_MAX];
    subject points = {table->axes, (size_t)seen->count,
                      .indices = {indices[0], indices[1], indices[2]}};
    for (int k = 0; k < seen->count; k++) {
        subject_set_point(&points, (size_t)k, reading_point(&tried->reading, seen->entries[k]));
    }
    const assertion changed = reading_kernel(&tried->reading, said);
    double complex values[WITNESSES_MAX];
    tried->valid =
        assertion_evaluate(&changed, &points, (double *)values, tried->uncertainty) == LGF_OK;
    for (int k = 0; tried->valid && k < seen->count; k++) {
        tried->kernel[k] = value_at((double *)values, changed.lattice.is_complex, (size_t)k);
        tried->largest = fmax(tried->largest, magnitude(tried->kernel[k]));
    }
    return tried;
}

/* The absolute tolerance follows the size of the candidate's values, where they are smaller than
 * the flags' or merely scaled, or else a factor could hide any error. */
static void measure(const slip_search *search, const tried_reading *tried, candidate *candidate) {
    const audit_request *request = &search->audit->request;
    const double factor = candidate->convention.said.scale;
    const double offset = candidate->convention.said.offset;
    const double share = tiers[search->tier].share;
    const double shrink =
        fabs(factor / request->said.scale) * fmin(1, tried->largest / search->readings[0].largest);
    const tolerance tolerance = {
        request->tolerance.absolute * shrink + share * fabs(factor) * tried->largest +
            2 * search->rounding.absolute,
        request->tolerance.relative + 2 * search->rounding.relative + 4 * DBL_EPSILON};
    for (int k = 0; k < search->seen.count; k++) {
        const double complex scaled = factor * tried->kernel[k];
        candidate->residual[k] = magnitude(search->seen.values[k] - scaled - offset);
        candidate->allowed[k] = tolerance_at(tolerance, magnitude(scaled) + fabs(offset)) +
                                2 * fabs(factor) * tried->uncertainty[k];
    }
}

static bool fits(const candidate *candidate, int k) {
    return candidate->residual[k] <= candidate->allowed[k];
}

static bool displaces_holder(const slip_search *search, const candidate *rival, bool sign_alone) {
    const witnesses *seen = &search->seen;
    const candidate *holder = &search->holder;
    int levels = 0;
    int fitted_levels = 0;
    int wins = 0;
    double support = 0;
    double lead = 0;
    for (int first = 0, end = 0; first < seen->count; first = end, levels++) {
        int fitting = 0;
        int held = 0;
        bool won = false;
        for (; end < seen->count &&
               (end == first ||
                magnitude(seen->values[end] - seen->values[first]) <= GAIN * rival->allowed[first]);
             end++) {
            const double far =
                fmax(GAIN * rival->residual[end], tiers[search->tier].miss * holder->allowed[end]);
            fitting += fits(rival, end);
            held += fits(holder, end);
            won = won || (fits(rival, end) && holder->residual[end] > far);
        }
        fitted_levels += fitting > 0;
        wins += won;
        support += (double)fitting / (end - first);
        lead += (double)(fitting - held) / (end - first);
    }
    return 2 * support > levels && lead > 0 &&
           (sign_alone
                ? wins > 0
                : wins >= WINS_MIN && fitted_levels >= rival->convention.slips + SPARE_LEVELS);
}

static void try_candidate(slip_search *search, const tried_reading *tried, factor_change change,
                          bool new_offset, int slips) {
    const assertion *said = &search->audit->request.said;
    candidate rival = {
        .convention = {tried->reading, reading_kernel(&tried->reading, said), slips}};
    double factor = change == FACTOR_NEGATED ? -said->scale : said->scale;
    if (change >= FACTOR_USUAL) {
        factor = fit_factor(&search->seen, tried->kernel, new_offset ? NULL : &said->offset);
        factor = change == FACTOR_USUAL ? usual_factor_near(factor) : factor;
    }
    if (!isnormal(factor)) {
        return;
    }
    rival.convention.said.scale = factor;
    rival.convention.said.offset =
        new_offset ? fit_offset(&search->seen, tried->kernel, factor) : said->offset;
    measure(search, tried, &rival);
    if (displaces_holder(search, &rival, slips == 1 && change == FACTOR_NEGATED)) {
        search->holder = rival;
    }
}

static bool holder_misses_some(const slip_search *search) {
    bool misses = false;
    for (int k = 0; k < search->seen.count; k++) {
        misses = misses || !fits(&search->holder, k);
    }
    return misses;
}

/* Of candidates with as many slips, those with fewer fitted numbers come first. */
static void search_tier(slip_search *search) {
    search->holder.convention =
        (convention){search->readings[0].reading, search->audit->request.said, 0};
    measure(search, &search->readings[0], &search->holder);
    for (int slips = 1; slips <= tiers[search->tier].slips; slips++) {
        for (int form = 0; form < 2 * FACTOR_CHANGES; form++) {
            const factor_change change = form % FACTOR_CHANGES;
            const bool new_offset = form >= FACTOR_CHANGES;
            for (int number = 0;
                 number < tiers[search->tier].readings && holder_misses_some(search); number++) {
                const reading reading = reading_number(number);
                if (reading_slips(&reading) + (change != FACTOR_SAME) + new_offset == slips &&
                    evaluate(search, number)->valid) {
                    try_candidate(search, &search->readings[number], change, new_offset, slips);
                }
            }
        }
    }
}

exit_status diagnose(const audit *audit, const subject *other, const resolution *resolution,
                     convention *found) {
    *found = (convention){.said = audit->request.said};
    slip_search *search = calloc(1, sizeof *search);
    if (!search) {
        return LGF_FAIL(STATUS_FAILURE, "out of memory");
    }
    search->audit = audit;
    search->other = other;
    search->rounding = resolution->rounding;
    witnesses_choose(audit->table, &search->seen);
    const bool possible = search->seen.count > 0 && evaluate(search, 0)->valid;
    for (; possible && search->tier < sizeof tiers / sizeof tiers[0] && found->slips == 0;
         search->tier++) {
        search_tier(search);
        *found = search->holder.convention;
    }
    free(search);
    return STATUS_DONE;
}
