#include "experiments/parts/contest.h"

#include <stdlib.h>

enum { ENTRIES = CONTEST_SIZE * CONTEST_SIZE, CUTOFFS = 6 };

/* Against the Bessel integral stand the paper's sums along a row, and the default method. */
static bool is_rival(const method *method) {
    return method == methods || (method->of_paper && method->rounding == ROUNDING_OF_ROW);
}

typedef struct contestant {
    double values[ENTRIES];
    bool failed[ENTRIES]; /* by the method's own account */
} contestant;

typedef struct score {
    size_t failures;
    worst_entry worst;
    double rounding;
} score;

static score score_of(const double *certified, const contestant *entrant, bool with_failed) {
    score score = {0};
    for (int i = 0; i < ENTRIES; i++) {
        if (with_failed || !entrant->failed[i]) {
            score.failures += entrant->failed[i];
            worst_entry_note(&score.worst, entrant->values[i], certified[i]);
        }
    }
    return score;
}

static void enter_table(const setup *setup, contestant *entrant) {
    const lgf_range range = {0, CONTEST_SIZE - 1};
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
    for (int64_t n = 0; n < CONTEST_SIZE; n++) {
        lgf_plan *plan = setup_plan(setup);
        for (int64_t m = 0; m < CONTEST_SIZE; m++) {
            const lgf_status status =
                lgf_plan_points(plan, 1, &n, &m, &entrant->values[n * CONTEST_SIZE + m], NULL);
            require_values(status);
            entrant->failed[n * CONTEST_SIZE + m] = status != LGF_OK;
        }
        lgf_plan_destroy(plan);
    }
}

static score whole_score(const setup *setup, const double *certified, const contestant *entrant) {
    score score = score_of(certified, entrant, true);
    score.rounding = rounding_of(setup, 0, 0, certified[0]);
    return score;
}

static setup rival_setup(const method *method, double c) {
    return (setup){method->name, c, CONTEST_ALPHA, .tolerance = TIMED_TOLERANCE};
}

static void write_case(sheet *sheet, const setup *bessel, const char *method) {
    SHEET_NUMBERS(sheet, bessel->c, bessel->bessel.tmax > 0 ? bessel->bessel.tmax : INFINITY);
    sheet_text(sheet, method);
}

static void write_score(sheet *sheet, const setup *bessel, const char *method, score score) {
    write_case(sheet, bessel, method);
    SHEET_NUMBERS(sheet, score.failures);
    sheet_absolute(sheet, score.worst.value, score.worst.reference, score.rounding);
}

/* The rivals are timed anew at each cutoff, in turns with the Bessel integral. */
static void write_speedups(sheet *sheet, const setup *bessel, double *values) {
    runner *runners = allocate(1 + method_count, sizeof *runners);
    size_t count = 0;
    runners[count++] = runner_of(*bessel, 0, 0, CONTEST_SIZE, values);
    for (size_t i = method_count; i-- > 0;) {
        if (is_rival(&methods[i])) {
            runners[count++] =
                runner_of(rival_setup(&methods[i], bessel->c), 0, 0, CONTEST_SIZE, values);
        }
    }
    for (size_t i = 0; i < count; i++) {
        runner_start(&runners[i]);
    }
    race_run(runners, count);
    for (size_t i = 0; i < count; i++) {
        write_case(sheet, bessel, runners[i].setup.method);
        sheet_rounded(sheet, runners[0].timing.median / runners[i].timing.median, 4);
        sheet_timing(sheet, runners[i].timing);
    }
    free(runners);
}

/* A step of 0 means QAGI. The rivals' errors do not depend on the cutoff, and are found once. */
static void hold_contest(const run *run, double c, double step, int rounds) {
    double *certified = table_certify(c, CONTEST_ALPHA, (table_shape){CONTEST_SIZE, CONTEST_SIZE});
    contestant *entrant = allocate(1, sizeof *entrant);
    score *scores = allocate(method_count, sizeof *scores);
    for (size_t i = 0; i < method_count; i++) {
        if (is_rival(&methods[i])) {
            const setup rival = rival_setup(&methods[i], c);
            enter_table(&rival, entrant);
            scores[i] = whole_score(&rival, certified, entrant);
        }
    }
    for (int round = 1; round <= rounds; round++) {
        const setup bessel = {"bessel", c, CONTEST_ALPHA, TIMED_TOLERANCE,
                              .bessel.tmax = round * step};
        enter_pointwise(&bessel, entrant);
        score converged = score_of(certified, entrant, false);
        const score all = whole_score(&bessel, certified, entrant);
        converged.rounding = all.rounding;
        write_score(run->data, &bessel, "bessel", all);
        if (step == 0) {
            write_score(run->data, &bessel, "bessel_converged", converged);
        }
        for (size_t i = method_count; i-- > 0;) {
            if (is_rival(&methods[i])) {
                write_score(run->data, &bessel, methods[i].name, scores[i]);
            }
        }
        if (run->timings) {
            write_speedups(run->timings, &bessel, entrant->values);
        }
    }
    free(scores);
    free(entrant);
    free(certified);
}

void contest_with_cutoffs(const run *run, double c, double step) {
    hold_contest(run, c, step, CUTOFFS);
}

void contest_without_cutoff(const run *run, double c) {
    hold_contest(run, c, 0, 1);
}
