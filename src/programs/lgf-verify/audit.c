#include "audit.h"

#include "lib/base/memory.h"
#include "reference/reference.h"

#include <stdlib.h>

double audit_error(const audit *audit, size_t i, error_measure measure) {
    const double value = audit->table->values[i];
    const double expected = audit->expected[i];
    if (!isfinite(value)) {
        return INFINITY;
    }
    const double error = fabs(value - expected);
    if (measure == ERROR_RELATIVE) {
        return fabs(expected) >= LGF_VALUE_MIN ? error / fabs(expected) : 0;
    }
    return measure == ERROR_ABSOLUTE ? error : error / tolerance_at(audit->tolerance, expected);
}

/* By how much the entry is outside the tolerance, if the expected value is exact. */
static double excess(const audit *audit, size_t i) {
    return audit_error(audit, i, ERROR_ABSOLUTE) -
           tolerance_at(audit->tolerance, audit->expected[i]);
}

bool audit_fails(const audit *audit, size_t i) {
    return excess(audit, i) > audit->uncertainty[i];
}

static exit_status compute_expected(audit *audit, const audit_request *request) {
    const subject *table = audit->table;
    const claimed_kernel *kernel = &request->kernel;
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = kernel->difference;
    options.threads = request->threads;
    const ptrdiff_t n_fastest[2] = {1, lgf_length(table->range[0])};
    const lgf_status status =
        table->n
            ? lgf_points(kernel->c, kernel->alpha, table->count, table->n, table->m,
                         audit->expected, audit->uncertainty, &options)
            : lgf_table(kernel->c, kernel->alpha, table->range[0], table->range[1], audit->expected,
                        audit->uncertainty, table->n_fastest ? n_fastest : NULL, &options);
    for (size_t i = 0; status == LGF_OK && i < table->count; i++) {
        audit->largest_expected = fmax(audit->largest_expected, fabs(audit->expected[i]));
    }
    return exit_status_of(status);
}

static void tally(audit *audit) {
    double largest[ERROR_MEASURES] = {-1, -1, -1};
    audit->failed = audit->not_finite = audit->undecided = audit->untested = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        const double size = fabs(audit->expected[i]);
        audit->failed += audit_fails(audit, i);
        audit->undecided += size >= LGF_VALUE_MIN && fabs(excess(audit, i)) < audit->uncertainty[i];
        audit->untested += size >= LGF_VALUE_MIN && size <= tolerance_at(audit->tolerance, size);
        if (!isfinite(audit->table->values[i])) {
            audit->not_finite++;
            continue;
        }
        for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
            const double error = audit_error(audit, i, measure);
            if (error > largest[measure]) {
                largest[measure] = error;
                audit->largest[measure] = i;
            }
        }
    }
}

/* Failures come first: an entry that lgf cannot decide must not crowd one out. */
static bool is_worse(const audit *audit, size_t i, size_t j) {
    if (audit_fails(audit, i) != audit_fails(audit, j)) {
        return audit_fails(audit, i);
    }
    return audit_error(audit, i, ERROR_OVER_ALLOWED) > audit_error(audit, j, ERROR_OVER_ALLOWED);
}

/* Moves an entry up from `place` in the list of the worst to where it belongs. */
static void insert_worst(audit *audit, size_t place, size_t entry) {
    for (; place > 0 && is_worse(audit, entry, audit->worst[place - 1]); place--) {
        audit->worst[place] = audit->worst[place - 1];
    }
    audit->worst[place] = entry;
}

static void rank(audit *audit, size_t capacity) {
    for (size_t i = 0; i < audit->table->count; i++) {
        if (audit->worst_count < capacity) {
            insert_worst(audit, audit->worst_count++, i);
        } else if (is_worse(audit, i, audit->worst[capacity - 1])) {
            insert_worst(audit, capacity - 1, i);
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

static void confirm(audit *audit, const claimed_kernel *kernel, size_t i) {
    const point at = table_point(audit->table, i);
    reference_value certified;
    if (reference_certified(kernel->c, kernel->alpha, kernel->difference, at.n, at.m, &certified) !=
        LGF_OK) {
        return;
    }
    audit->confirmed++;
    audit->contradicted += reference_error(certified, audit->expected[i]) >
                           fmax(certified.radius + audit->uncertainty[i], LGF_VALUE_MIN);
    audit->expected[i] = certified.value;
    audit->uncertainty[i] = fabs(certified.low) + certified.radius;
}

exit_status audit_run(const subject *table, const audit_request *request, audit *audit) {
    *audit = (struct audit){.table = table, .tolerance = request->tolerance};
    audit->expected = lgf_allocate(table->count, sizeof *audit->expected);
    audit->uncertainty = lgf_allocate(table->count, sizeof *audit->uncertainty);
    audit->worst = lgf_allocate(request->confirm + ERROR_MEASURES, sizeof *audit->worst);
    if (!audit->expected || !audit->uncertainty || !audit->worst) {
        return STATUS_FAILURE;
    }
    const exit_status status = compute_expected(audit, request);
    if (status != STATUS_DONE) {
        return status;
    }
    if (request->default_tolerance) {
        audit->tolerance = (tolerance){DEFAULT_ATOL_SHARE * audit->largest_expected, DEFAULT_RTOL};
    }
    tally(audit);
    rank(audit, request->confirm);
    add_largest(audit);
    for (size_t k = 0; k < audit->worst_count; k++) {
        confirm(audit, &request->kernel, audit->worst[k]);
        insert_worst(audit, k, audit->worst[k]);
    }
    tally(audit);
    return STATUS_DONE;
}

void audit_free(audit *audit) {
    free(audit->expected);
    free(audit->uncertainty);
    free(audit->worst);
}
