#include "audit/audit.h"

#include "audit/proof.h"

#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* All that is asked of one entry. */
typedef struct entry_judgement {
    double errors[ERROR_MEASURES];
    double size; /* of the true value */
    double allowed;
    bool finite;
    bool fails;   /* against every value within the uncertainty */
    bool passes;  /* likewise */
    bool unknown; /* neither, and the uncertainty exceeds the whole tolerance */
} entry_judgement;

static inline entry_judgement judge_entry(const audit *audit, size_t i) {
    const double complex value = entry_value(audit->table, i);
    const double complex expected = audit_expected(audit, i);
    const double size = magnitude(expected);
    const double allowed = tolerance_at(audit->request.tolerance, size);
    if (!isfinite(creal(value)) || !isfinite(cimag(value))) {
        return (entry_judgement){{INFINITY, INFINITY, INFINITY}, size, allowed, .fails = true};
    }
    const double error = magnitude(value - expected);
    const double radius = audit->uncertainty[i];
    const bool fails = error - radius > tolerance_at(audit->request.tolerance, size + radius);
    const bool passes =
        error + radius <= tolerance_at(audit->request.tolerance, fmax(size - radius, 0));
    return (entry_judgement){{error, size >= LGF_VALUE_MIN ? error / size : 0, error / allowed},
                             size,
                             allowed,
                             .finite = true,
                             .fails = fails,
                             .passes = passes,
                             .unknown = !fails && !passes && !(radius <= allowed)};
}

double audit_error(const audit *audit, size_t i, error_measure measure) {
    return judge_entry(audit, i).errors[measure];
}

bool audit_fails(const audit *audit, size_t i) {
    return judge_entry(audit, i).fails;
}

bool audit_decides(const audit *audit, size_t i) {
    const entry_judgement entry = judge_entry(audit, i);
    return entry.fails || entry.passes;
}

static void tally(audit *audit) {
    double largest[ERROR_MEASURES] = {-1, -1, -1};
    audit->failed = audit->disproved = audit->not_finite = audit->undecided = audit->untested =
        audit->unknown = audit->certified = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        const entry_judgement entry = judge_entry(audit, i);
        const bool counts = entry.size + audit->uncertainty[i] > LGF_VALUE_MIN;
        audit->certified += audit->certain[i];
        audit->failed += entry.fails;
        audit->disproved += entry.fails && (audit->certain[i] || !entry.finite);
        audit->not_finite += !entry.finite;
        audit->undecided += counts && !entry.fails && !entry.passes;
        audit->unknown += entry.unknown;
        audit->untested += counts && entry.size <= entry.allowed;
        for (error_measure measure = 0; entry.finite && measure < ERROR_MEASURES; measure++) {
            if (entry.errors[measure] > largest[measure]) {
                largest[measure] = entry.errors[measure];
                audit->largest[measure] = i;
            }
        }
    }
}

/* Failures come first: an entry that lgf cannot decide must not crowd one out. */
static bool is_worse(entry_judgement a, entry_judgement b) {
    return a.fails != b.fails       ? a.fails
           : a.unknown != b.unknown ? a.unknown
                                    : a.errors[ERROR_OVER_ALLOWED] > b.errors[ERROR_OVER_ALLOWED];
}

/* Moves an entry up from `place` in the list of the worst to where it belongs. */
static void insert_worst(audit *audit, size_t place, size_t entry) {
    const entry_judgement inserted = judge_entry(audit, entry);
    for (; place > 0 && is_worse(inserted, judge_entry(audit, audit->worst[place - 1])); place--) {
        audit->worst[place] = audit->worst[place - 1];
    }
    audit->worst[place] = entry;
}

static void rank(audit *audit, size_t capacity) {
    entry_judgement mildest = {0};
    for (size_t i = 0; i < audit->table->count; i++) {
        const bool room = audit->worst_count < capacity;
        if (room || is_worse(judge_entry(audit, i), mildest)) {
            audit->worst_count += room;
            insert_worst(audit, audit->worst_count - 1, i);
            mildest = judge_entry(audit, audit->worst[audit->worst_count - 1]);
        }
    }
}

/* The worst entries by one measure need not be the worst by the others. */
static void add_largest(audit *audit) {
    for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
        bool listed = false;
        for (size_t k = 0; k < audit->worst_count; k++) {
            listed = listed || audit->worst[k] == audit->largest[measure];
        }
        if (!listed) {
            audit->worst[audit->worst_count++] = audit->largest[measure];
        }
    }
}

static size_t ranked(const audit_request *request) {
    return request->confirm > 0 ? request->confirm : 1;
}

void audit_judge(audit *audit, tolerance tolerance) {
    audit->request.tolerance = tolerance;
    audit->worst_count = 0;
    tally(audit);
    rank(audit, ranked(&audit->request));
    add_largest(audit);
    proof_of_worst(audit);
    for (size_t k = 0; k < audit->worst_count; k++) {
        insert_worst(audit, k, audit->worst[k]);
    }
    tally(audit);
}

static exit_status compute_expected(audit *audit) {
    const claimed_kernel *claim = &audit->request.claim;
    const lgf_status status =
        claim_evaluate(claim, audit->table, audit->expected, audit->uncertainty);
    for (size_t i = 0; status == LGF_OK && i < audit->table->count; i++) {
        /* The heat kernel knows of a value under LGF_VALUE_MIN only that it is that small. */
        audit->uncertainty[i] =
            fmax(audit->uncertainty[i], fabs(claim->scale) > 1 ? LGF_VALUE_MIN : 0);
        claim_apply_scale(claim, audit->expected + i * claim_parts(claim), &audit->uncertainty[i]);
        const double size = magnitude(audit_expected(audit, i));
        audit->largest_expected = size > audit->largest_expected ? size : audit->largest_expected;
    }
    if (isinf(audit->largest_expected)) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "with this --scale and --offset the true values overflow");
    }
    return exit_status_of(status);
}

exit_status audit_run(const input_table *table, const audit_request *request, audit *audit) {
    *audit = (struct audit){.table = table, .request = *request};
    audit->expected = lgf_allocate(table->count, claim_parts(&request->claim) * sizeof(double));
    audit->uncertainty = lgf_allocate(table->count, sizeof *audit->uncertainty);
    audit->certain = lgf_allocate(table->count, sizeof *audit->certain);
    audit->worst = lgf_allocate(ranked(request) + ERROR_MEASURES, sizeof *audit->worst);
    if (!audit->expected || !audit->uncertainty || !audit->certain || !audit->worst) {
        return STATUS_FAILURE;
    }
    memset(audit->certain, 0, table->count * sizeof *audit->certain);
    const exit_status status = compute_expected(audit);
    if (status == STATUS_DONE) {
        const tolerance usual = {DEFAULT_ATOL_SHARE * audit->largest_expected, DEFAULT_RTOL};
        audit->request.tolerance = request->default_tolerance ? usual : request->tolerance;
        proof_of_all(audit);
        audit_judge(audit, audit->request.tolerance);
    }
    return status;
}

void audit_free(audit *audit) {
    free(audit->expected);
    free(audit->uncertainty);
    free(audit->certain);
    free(audit->worst);
}
