#include "experiments/support/contest.h"

#include <stdlib.h>

#define ALPHA 0.5
enum { SIZE = 100, ENTRIES = SIZE * SIZE, SUSPECTS = 8, CUTOFFS = 6 };

static const int sample_indices[] = {0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 99};
static const char *const rivals[] = {"trapezoid", "fft", "heat"};

/* Arb would take minutes over every table. So the heat kernel points out where a method is worst,
 * and Arb measures there and on a fixed sample. */
typedef struct referee {
    double c;
    double *heat;
    double certified[ENTRIES]; /* NaN until it is needed */
} referee;

typedef struct contestant {
    double values[ENTRIES];
    bool failed[ENTRIES]; /* by the method's own account */
} contestant;

typedef struct score {
    size_t failures;
    worst_entry worst;
    double rounding;
    timing timing;
} score;

static referee *referee_create(double c) {
    referee *referee = allocate(1, sizeof *referee);
    referee->c = c;
    referee->heat = setup_table(&(setup){"heat", .c = c, .alpha = ALPHA}, SIZE);
    for (int i = 0; i < ENTRIES; i++) {
        referee->certified[i] = NAN;
    }
    return referee;
}

static void certify(referee *referee, const bool *wanted) {
    points points = {0};
    for (int i = 0; i < ENTRIES; i++) {
        if (wanted[i] && isnan(referee->certified[i])) {
            points_add(&points, i / SIZE, i % SIZE);
        }
    }
    double values[POINTS_MAX];
    points_certify(&points, referee->c, ALPHA, values);
    for (size_t i = 0; i < points.count; i++) {
        referee->certified[points.n[i] * SIZE + points.m[i]] = values[i];
    }
}

static void want_suspect(const referee *referee, const contestant *entrant, bool with_failed,
                         bool *wanted) {
    int suspect = 0;
    double farthest = -1;
    for (int i = 0; i < ENTRIES; i++) {
        const double distance = fabs(entrant->values[i] - referee->heat[i]);
        if (!wanted[i] && (with_failed || !entrant->failed[i]) &&
            (distance > farthest || isnan(distance))) {
            suspect = i;
            farthest = distance;
        }
    }
    wanted[suspect] = true;
}

static score referee_score(referee *referee, const contestant *entrant, bool with_failed) {
    bool wanted[ENTRIES] = {false};
    for (size_t i = 0; i < COUNT(sample_indices); i++) {
        for (size_t k = 0; k < COUNT(sample_indices); k++) {
            wanted[sample_indices[i] * SIZE + sample_indices[k]] = true;
        }
    }
    for (int i = 0; i < SUSPECTS; i++) {
        want_suspect(referee, entrant, with_failed, wanted);
    }
    certify(referee, wanted);

    score score = {0};
    for (int i = 0; i < ENTRIES; i++) {
        if (with_failed || !entrant->failed[i]) {
            score.failures += entrant->failed[i];
            if (wanted[i]) {
                worst_entry_note(&score.worst, entrant->values[i], referee->certified[i]);
            }
        }
    }
    return score;
}

static void enter_table(const setup *setup, contestant *entrant) {
    const lgf_range range = {0, SIZE - 1};
    double *errors = allocate(ENTRIES, sizeof *errors);
    lgf_plan *plan = setup_plan(setup);
    require_values(lgf_plan_table(plan, range, range, entrant->values, errors, NULL));
    lgf_plan_destroy(plan);
    for (int i = 0; i < ENTRIES; i++) {
        entrant->failed[i] = !(errors[i] <= setup->tolerance);
    }
    free(errors);
}

/* One entry at a time, to learn the status of each quadrature. */
static void enter_pointwise(const setup *setup, contestant *entrant) {
#pragma omp parallel for schedule(dynamic)
    for (int64_t n = 0; n < SIZE; n++) {
        lgf_plan *plan = setup_plan(setup);
        for (int64_t m = 0; m < SIZE; m++) {
            const lgf_status status =
                lgf_plan_points(plan, 1, &n, &m, &entrant->values[n * SIZE + m], NULL);
            require_values(status);
            entrant->failed[n * SIZE + m] = status != LGF_OK;
        }
        lgf_plan_destroy(plan);
    }
}

/* Adds what does not depend on which entries count. It overwrites the entrant's values. */
static score completed(score score, const run *run, const setup *setup, const referee *referee,
                       contestant *entrant) {
    score.rounding = rounding_of(setup, 0, 0, referee->heat[0]);
    if (run->timings) {
        score.timing = stopwatch_table(*setup, SIZE, entrant->values);
    }
    return score;
}

static void write_score(const run *run, const setup *bessel, const char *method, score score,
                        double baseline) {
    const double tmax = bessel->bessel.tmax > 0 ? bessel->bessel.tmax : INFINITY;
    SHEET_NUMBERS(run->data, bessel->c, tmax);
    sheet_text(run->data, method);
    SHEET_NUMBERS(run->data, score.failures);
    sheet_absolute(run->data, score.worst.value, score.worst.reference, score.rounding);
    if (score.timing.samples > 0) {
        SHEET_NUMBERS(run->timings, bessel->c, tmax);
        sheet_text(run->timings, method);
        sheet_rounded(run->timings, baseline / score.timing.median, 4);
        sheet_timing(run->timings, score.timing);
    }
}

/* A step of 0 means QAGI. The rivals do not depend on the cutoff, and so run once. */
static void hold_contest(const run *run, double c, double step, int rounds) {
    referee *referee = referee_create(c);
    contestant *entrant = allocate(1, sizeof *entrant);
    score scores[COUNT(rivals)];
    for (size_t i = 0; i < COUNT(rivals); i++) {
        const setup rival = {rivals[i], c, ALPHA, .tolerance = TIMED_TOLERANCE};
        enter_table(&rival, entrant);
        scores[i] = completed(referee_score(referee, entrant, true), run, &rival, referee, entrant);
    }
    for (int round = 1; round <= rounds; round++) {
        const setup bessel = {"bessel", c, ALPHA, TIMED_TOLERANCE, .bessel.tmax = round * step};
        enter_pointwise(&bessel, entrant);
        score converged = referee_score(referee, entrant, false);
        const score all =
            completed(referee_score(referee, entrant, true), run, &bessel, referee, entrant);
        converged.rounding = all.rounding;
        write_score(run, &bessel, "bessel", all, all.timing.median);
        if (step == 0) {
            write_score(run, &bessel, "bessel_converged", converged, NAN);
        }
        for (size_t i = 0; i < COUNT(rivals); i++) {
            write_score(run, &bessel, rivals[i], scores[i], all.timing.median);
        }
    }
    free(entrant);
    free(referee->heat);
    free(referee);
}

void contest_with_cutoffs(const run *run, double c, double step) {
    hold_contest(run, c, step, CUTOFFS);
}

void contest_without_cutoff(const run *run, double c) {
    hold_contest(run, c, 0, 1);
}
