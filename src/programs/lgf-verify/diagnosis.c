/* A candidate is a reading of the table and a map factor * B + offset. The map is fitted at three
 * entries, and is then held against every entry. Two rules keep chance fits out: the table must
 * have more distinct values than the candidate has slips, and the candidate must fit ten times
 * better than the plain reading does. */
#include "diagnosis.h"

#include "lib/base/memory.h"

#include <float.h>
#include <stdlib.h>

enum { BLOCK_FIRST = 16, BLOCK_MAX = 1 << 18, SPARE_LEVELS = 2, LEVELS_MAX = 8, SLIPS_MAX = 4 };
#define GAIN 10.0
#define ROUGH_TOLERANCE 1e-6

/* The entries that are tried first. The map is fitted at the first three. */
enum { HIGHEST, LOWEST, SMALLEST, WORST, ANCHORS };

typedef struct map_form {
    double factor; /* NaN if it is fitted */
    bool offset;
    int slips;
} map_form;

static const map_form forms[] = {{1, false, 0},   {-1, false, 1}, {1, true, 1},
                                 {NAN, false, 1}, {-1, true, 2},  {NAN, true, 2}};

typedef struct slip_search {
    const audit *audit;
    const audit_request *request;
    tolerance tolerance;
    size_t anchors[ANCHORS];
    int64_t *n; /* work space for a block */
    int64_t *m;
    double *expected;
    double *uncertainty;
} slip_search;

/* How a candidate has fared so far. */
typedef struct slip_trial {
    tolerance tolerance;
    double worst; /* the largest error over the allowed one */
    double levels[LEVELS_MAX];
    int level_count; /* of true values that the tolerance tells apart */
} slip_trial;

static void find_anchors(slip_search *search) {
    const subject *table = search->audit->table;
    const double *values = table->values;
    size_t *anchors = search->anchors;
    for (size_t i = 0; i < table->count; i++) {
        anchors[HIGHEST] = values[i] > values[anchors[HIGHEST]] ? i : anchors[HIGHEST];
        anchors[LOWEST] = values[i] < values[anchors[LOWEST]] ? i : anchors[LOWEST];
        anchors[SMALLEST] =
            fabs(values[i]) < fabs(values[anchors[SMALLEST]]) ? i : anchors[SMALLEST];
    }
    anchors[WORST] = search->audit->worst[0];
}

/* The true values of the anchors if `entries` is given, and otherwise of entries from `first`. It
 * fails where the reading takes c or an index past its limit. */
static bool evaluate(const slip_search *search, const reading *reading, const size_t *entries,
                     size_t first, size_t count) {
    for (size_t k = 0; k < count; k++) {
        const point at =
            reading_point(reading, search->audit->table, entries ? entries[k] : first + k);
        search->n[k] = at.n;
        search->m[k] = at.m;
    }
    const claimed_kernel kernel = reading_kernel(reading, &search->request->kernel);
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = kernel.difference;
    options.threads = search->request->threads;
    return lgf_points(kernel.c, kernel.alpha, count, search->n, search->m, search->expected,
                      search->uncertainty, &options) == LGF_OK;
}

/* The factor comes from the entries with the most signal, the offset from the one with the least
 * rounding. */
static void fit(const slip_search *search, map_form form, diagnosis *candidate) {
    const double *expected = search->expected;
    double value[ANCHORS];
    for (int k = 0; k < ANCHORS; k++) {
        value[k] = search->audit->table->values[search->anchors[k]];
    }
    double factor = form.factor;
    if (isnan(factor) && form.offset) {
        factor = (value[HIGHEST] - value[LOWEST]) / (expected[HIGHEST] - expected[LOWEST]);
    } else if (isnan(factor)) {
        const int k = fabs(value[HIGHEST]) > fabs(value[LOWEST]) ? HIGHEST : LOWEST;
        factor = value[k] / expected[k];
    }
    candidate->factor = factor;
    candidate->offset = form.offset ? value[SMALLEST] - factor * expected[SMALLEST] : 0;
}

/* Errors are taken in the units of the reading's true values. Where those are smaller than the
 * plain reading's, the absolute tolerance shrinks with them, or a large factor would hide any
 * error. */
static tolerance scaled_tolerance(const slip_search *search) {
    const double largest = fmax(fabs(search->expected[HIGHEST]), fabs(search->expected[LOWEST]));
    tolerance scaled = search->tolerance;
    scaled.absolute *= fmin(1, largest / search->audit->largest_expected);
    return scaled;
}

static void note_level(slip_trial *trial, double expected, double allowed) {
    for (int k = 0; k < trial->level_count; k++) {
        if (fabs(expected - trial->levels[k]) <= GAIN * allowed) {
            return;
        }
    }
    if (trial->level_count < LEVELS_MAX) {
        trial->levels[trial->level_count++] = expected;
    }
}

/* Whether the block that was just evaluated fits. An offset brings rounding of its own size. */
static bool block_fits(const slip_search *search, const diagnosis *candidate, const size_t *entries,
                       size_t first, size_t count, slip_trial *trial) {
    const double shift = candidate->offset / candidate->factor;
    for (size_t k = 0; k < count; k++) {
        const double value = search->audit->table->values[entries ? entries[k] : first + k];
        const double expected = search->expected[k];
        const double allowed = tolerance_at(trial->tolerance, fabs(expected) + fabs(shift)) +
                               2 * search->uncertainty[k] + 4 * DBL_EPSILON * fabs(shift);
        const double ratio = fabs(value / candidate->factor - shift - expected) / allowed;
        if (!(ratio <= 1)) {
            return false;
        }
        trial->worst = fmax(trial->worst, ratio);
        note_level(trial, expected, allowed);
    }
    return true;
}

/* Blocks grow, so that a wrong candidate costs next to nothing. */
static bool explains(const slip_search *search, map_form form, double plain_worst,
                     diagnosis *candidate) {
    const size_t total = search->audit->table->count;
    if (!evaluate(search, &candidate->reading, search->anchors, 0, ANCHORS)) {
        return false;
    }
    fit(search, form, candidate);
    slip_trial trial = {.tolerance = scaled_tolerance(search)};
    if (!block_fits(search, candidate, search->anchors, 0, ANCHORS, &trial)) {
        return false;
    }
    size_t block = BLOCK_FIRST;
    for (size_t first = 0; first < total;) {
        const size_t count = block < total - first ? block : total - first;
        if (!evaluate(search, &candidate->reading, NULL, first, count) ||
            !block_fits(search, candidate, NULL, first, count, &trial)) {
            return false;
        }
        first += count;
        block = block < BLOCK_MAX ? 2 * block : block;
    }
    const int slips = form.slips + reading_slips(&candidate->reading);
    const bool sign_alone = slips == 1 && form.factor == -1;
    return (sign_alone || trial.level_count >= slips + SPARE_LEVELS) &&
           GAIN * trial.worst <= plain_worst;
}

static bool try_reading(const slip_search *search, reading reading, int slips, double plain_worst,
                        diagnosis *found) {
    slips -= reading_slips(&reading);
    if (!reading_applies(&reading, search->audit->table, &search->request->kernel)) {
        return false;
    }
    /* With the sign open, the peak may be either extreme. */
    const int last_peak = reading.origin == ORIGIN_AT_PEAK ? LOWEST : HIGHEST;
    for (size_t form = 0; form < sizeof forms / sizeof forms[0]; form++) {
        for (int peak = HIGHEST; peak <= last_peak && forms[form].slips == slips; peak++) {
            diagnosis candidate = {.found = true, .reading = reading};
            candidate.reading.peak = search->anchors[peak];
            if (explains(search, forms[form], plain_worst, &candidate)) {
                *found = candidate;
                return true;
            }
        }
    }
    return false;
}

static double worst_of_plain_reading(const slip_search *search) {
    const audit *audit = search->audit;
    double worst = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        worst = fmax(worst, audit_error(audit, i, ERROR_ABSOLUTE) /
                                (tolerance_at(search->tolerance, audit->expected[i]) +
                                 audit->uncertainty[i]));
    }
    return worst;
}

static bool find_simplest(const slip_search *search, diagnosis *found) {
    const double plain_worst = worst_of_plain_reading(search);
    for (int slips = 1; slips <= SLIPS_MAX && plain_worst > 1; slips++) {
        for (int k = 0; k < LAYOUT_CHANGES * ORIGIN_CHANGES * KERNEL_CHANGES; k++) {
            const reading reading = {.layout = k % LAYOUT_CHANGES,
                                     .origin = k / LAYOUT_CHANGES % ORIGIN_CHANGES,
                                     .kernel = k / LAYOUT_CHANGES / ORIGIN_CHANGES};
            if (try_reading(search, reading, slips, plain_worst, found)) {
                return true;
            }
        }
    }
    return false;
}

exit_status diagnose(const audit *audit, const audit_request *request, diagnosis *diagnosis) {
    *diagnosis = (struct diagnosis){0};
    if (audit->not_finite > 0) {
        return STATUS_DONE;
    }
    slip_search search = {.audit = audit, .request = request, .tolerance = audit->tolerance};
    search.n = lgf_allocate(BLOCK_MAX, 2 * sizeof *search.n);
    search.expected = lgf_allocate(BLOCK_MAX, 2 * sizeof *search.expected);
    const bool allocated = search.n && search.expected;
    if (allocated) {
        search.m = search.n + BLOCK_MAX;
        search.uncertainty = search.expected + BLOCK_MAX;
        find_anchors(&search);
        if (!find_simplest(&search, diagnosis)) {
            search.tolerance.absolute += ROUGH_TOLERANCE * audit->largest_expected;
            search.tolerance.relative += ROUGH_TOLERANCE;
            diagnosis->roughly = find_simplest(&search, diagnosis);
        }
    }
    free(search.n);
    free(search.expected);
    return allocated ? STATUS_DONE : STATUS_FAILURE;
}
