/* The paper's misprints: each formula as printed and as corrected, against Arb's quadrature. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"
#include "reference/as_printed.h"

/* Where a formula is tried, and the error that it may have there. */
typedef struct formula_trial {
    const char *id;
    double c;
    double alpha;
    int64_t n;
    int64_t m;
    double allowed;
} formula_trial;

static void write_pair(sheet *sheet, formula_trial trial, double printed, double corrected,
                       double reference, double rounding) {
    for (int i = 0; i < 2; i++) {
        sheet_text(sheet, trial.id);
        sheet_text(sheet, i == 0 ? "printed" : "corrected");
        SHEET_NUMBERS(sheet, trial.c, trial.alpha, trial.n, trial.m, trial.allowed);
        sheet_absolute(sheet, i == 0 ? printed : corrected, reference, rounding);
    }
}

static double value_by(formula_trial trial, const char *method, int64_t size) {
    double value = NAN;
    points_evaluate(&(points){1, {trial.n}, {trial.m}},
                    &(setup){method, trial.c, trial.alpha, .size = size}, &value);
    return value;
}

/* `method` gives the corrected value. */
static void try_against_arb(sheet *sheet, formula_trial trial, double printed, const char *method,
                            int64_t size) {
    const double reference = value_by(trial, "certified", 0);
    const setup setup = {method, trial.c, trial.alpha, .size = size};
    write_pair(sheet, trial, printed, value_by(trial, method, size), reference,
               rounding_of(&setup, trial.n, trial.m, reference));
}

static void try_theorems(sheet *sheet) {
    reference_value printed;
    formula_trial trial = {"appell", 1, 1, 3, 5, .allowed = 1e-18};
    require_ok(misprint_appell(trial.c, trial.alpha, trial.n, trial.m, &printed));
    try_against_arb(sheet, trial, printed.value, trial.id, 0);

    trial.id = "hyp4f3";
    require_ok(misprint_hyp4f3(trial.c, trial.n, trial.m, &printed));
    try_against_arb(sheet, trial, printed.value, trial.id, 0);
}

/* The printed M is too small by sqrt(alpha). */
static void try_bound(sheet *sheet) {
    const formula_trial trial = {"bound", 5e-4, 1e-6, 0, 0, .allowed = 1e-10};
    const int64_t printed = misprint_nodes_approximate(trial.c, trial.alpha, 0, trial.allowed);
    int64_t corrected = 0;
    require_ok(lgf_nodes_approximate(trial.c, trial.alpha, 0, trial.allowed, &corrected));
    try_against_arb(sheet, trial, value_by(trial, "trapezoid", printed), "trapezoid", corrected);
}

/* Here the value is a number of entries: for the corrected form, of those that are accurate. */
static void try_algorithm(sheet *sheet) {
    const formula_trial trial = {"entries", 1, 1, 99, 0, .allowed = 0};
    const double tolerance = 1e-10;
    const int64_t npts = misprint_algorithm_entries(trial.c, trial.alpha, trial.n, tolerance);
    points row = {0};
    for (int64_t n = 0; n <= trial.n; n++) {
        points_add(&row, n, trial.m);
    }
    double values[POINTS_MAX];
    double references[POINTS_MAX];
    points_evaluate(&row, &(setup){"fft", trial.c, trial.alpha, .size = npts}, values);
    points_certify(&row, trial.c, trial.alpha, references);
    double accurate = 0;
    for (size_t i = 0; i < row.count; i++) {
        accurate += fabs(values[i] - references[i]) <= tolerance;
    }
    write_pair(sheet, trial, (double)npts, accurate, (double)row.count, 0);
}

/* Figure 3 at N_pts = 40, where its claim of 1e-7 does hold. */
static void try_nodes(sheet *sheet) {
    const int64_t npts = 40;
    const formula_trial trial = {"nodes", 0.3, 1, 30, 0, .allowed = MISPRINT_FIGURE_3_ERROR};
    try_against_arb(sheet, trial, misprint_trapezoid(trial.c, trial.alpha, npts, trial.n, trial.m),
                    "trapezoid", 2 * npts);
}

static void compute(const run *run) {
    try_theorems(run->data);
    try_bound(run->data);
    try_algorithm(run->data);
    try_nodes(run->data);
}

typedef struct forms {
    rows printed;
    rows corrected;
    verdict verdict;
} forms;

static forms forms_of(rows data, const char *id) {
    const rows both = named(data, "misprint", id);
    forms forms = {.printed = named(both, "form", "printed"),
                   .corrected = named(both, "form", "corrected")};
    const double allowed = largest(both, "allowed");
    forms.verdict = corrected_if(largest(forms.printed, "error") <= allowed,
                                 largest(forms.corrected, "error") <= allowed);
    return forms;
}

static void judge_theorem(forms forms, claim claim, claims *claims) {
    claim.rule = "corrected if only the corrected form is within 1e-18 of B(3,5) at c = 1.";
    claim.verdict = forms.verdict;
    claims_add(claims, claim, "%.2g of the true value as printed, and %.15f corrected",
               largest_ratio(forms.printed, "value", "reference"),
               largest_ratio(forms.corrected, "value", "reference"));
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    judge_theorem(forms_of(data, "appell"),
                  (claim){"misprint_appell", "Theorem 2.1 gives B by F4",
                          .published = "with a further factor a^−(s+1)"},
                  claims);
    judge_theorem(forms_of(data, "hyp4f3"),
                  (claim){"misprint_hyp4f3", "Theorem 2.2 gives B by 4F3",
                          .published = "upper parameters s/2 and s/2, for s/2+1 and s/2+1"},
                  claims);

    forms forms = forms_of(data, "bound");
    claims_add(claims,
               (claim){"misprint_bound", "N_ap nodes meet the tolerance",
                       "c²/α − η under the root of M, for c² − ηα",
                       "corrected if only the corrected N_ap meets ε = 1e-10 at α = 1e-6 and "
                       "c/√α = 0.5.",
                       .verdict = forms.verdict},
               "at α = 1e-6 the error is %.2g ε as printed, and %.2g ε corrected",
               largest_ratio(forms.printed, "error", "allowed"),
               largest_ratio(forms.corrected, "error", "allowed"));

    forms = forms_of(data, "entries");
    claims_add(claims,
               (claim){"misprint_entries", "Algorithm 1 gives every n up to L",
                       "it returns N_pts entries, for N_pts + 1",
                       "corrected if only N_pts + 1 entries give all of n = 0 to 99 at c = 1.",
                       .verdict = forms.verdict},
               "%g of %g entries as printed, and %g corrected", largest(forms.printed, "value"),
               largest(forms.printed, "reference"), largest(forms.corrected, "value"));

    forms = forms_of(data, "nodes");
    claims_add(claims,
               (claim){"misprint_nodes", "N_pts is the number of quadrature points",
                       "so called in Figures 3 and 4",
                       "corrected if only 2 N_pts nodes give Figure 3's 1e-7 at N_pts = 40 and n = "
                       "30, which is short of the few n where `fig03_size` fails with either.",
                       .verdict = forms.verdict},
               "error %.2g with N_pts nodes, and %.2g with 2 N_pts",
               largest(forms.printed, "error"), largest(forms.corrected, "error"));
}

const experiment misprints = {
    .name = "misprints",
    .title = "Misprints",
    .caption = "Each formula as printed and as corrected, against Arb's quadrature. "
               "[The corrections](../docs/corrections.md) are in the manual. Each is tried at one "
               "case, since one is enough to show a misprint.",
    .data_header = "misprint,form,c,alpha,n,m,allowed," ABSOLUTE_COLUMNS,
    .run = compute,
    .judge = judge,
};
