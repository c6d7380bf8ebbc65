#include "verdict.h"

#include "io/format.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>

enum { WORST_SHOWN = 5 };
#define POINT "(%" PRId64 ", %" PRId64 ")"

static void print_heading(const audit *audit, const audit_request *request) {
    const subject *table = audit->table;
    printf("Table      %zu %s, n = %" PRId64 ":%" PRId64 ", m = %" PRId64 ":%" PRId64 "\n",
           table->count, table->n ? "listed points" : "entries in an array", table->range[0].first,
           table->range[0].last, table->range[1].first, table->range[1].last);
    printf("Against    %s at c = %s, alpha = %s\n",
           request->kernel.difference ? "B(n,m) - B(0,0)" : "B(n,m)",
           real_text(request->kernel.c).text, real_text(request->kernel.alpha).text);
    printf("Tolerance  %.3g + %.3g |true value|%s\n", audit->tolerance.absolute,
           audit->tolerance.relative, request->default_tolerance ? " (the default)" : "");
}

static void print_largest(const audit *audit, error_measure measure, const char *word) {
    const point at = table_point(audit->table, audit->largest[measure]);
    printf("Largest %s error  %.3e at " POINT "\n", word,
           audit_error(audit, audit->largest[measure], measure), at.n, at.m);
}

static void print_worst(const audit *audit) {
    printf("\n%11s %11s %24s %24s %9s %9s\n", "n", "m", "table", "true value", "error", "allowed");
    for (size_t k = 0; k < audit->worst_count && k < WORST_SHOWN; k++) {
        const size_t i = audit->worst[k];
        const point at = table_point(audit->table, i);
        printf("%11" PRId64 " %11" PRId64 " %24.16e %24.16e %9.2e %9.2e%s\n", at.n, at.m,
               audit->table->values[i], audit->expected[i], audit_error(audit, i, ERROR_ABSOLUTE),
               tolerance_at(audit->tolerance, audit->expected[i]),
               audit_fails(audit, i) ? "  fails" : "");
    }
    printf("\nConfirmed with Arb: %zu of the %zu worst entries.\n", audit->confirmed,
           audit->worst_count);
}

/* Whether rounding to single precision accounts for the failures. */
static bool is_single_precision(const audit *audit) {
    for (size_t i = 0; i < audit->table->count; i++) {
        const double value = audit->table->values[i];
        if (!(fabs(value) <= FLT_MAX) || (double)(float)value != value ||
            (audit_fails(audit, i) && fabs(audit->expected[i]) >= FLT_MIN &&
             audit_error(audit, i, ERROR_RELATIVE) > FLT_EPSILON)) {
            return false;
        }
    }
    return audit->failed > 0 && audit->largest_expected >= FLT_MIN;
}

static void print_notes(const audit *audit, const coverage *coverage) {
    if (audit->not_finite > 0) {
        printf("NaN or infinite entries: %zu.\n", audit->not_finite);
    }
    if (coverage->repeated > 0) {
        printf("Repeated points: %zu. Every copy was checked.\n", coverage->repeated);
    }
    if (audit->untested > 0) {
        printf("Entries so small that 0 would pass: %zu. --rtol alone tests them too.\n",
               audit->untested);
    }
    if (audit->undecided > 0) {
        printf("Entries too near the tolerance for the reference to decide: %zu. They count as "
               "passed; --confirm sends more to Arb.\n",
               audit->undecided);
    }
    if (audit->largest_expected < LGF_VALUE_MIN) {
        printf("Every true value here is under %g, and counts as 0.\n", LGF_VALUE_MIN);
    }
    if (audit->contradicted > 0) {
        printf("Entries where Arb contradicts lgf itself: %zu. That is a fault in lgf.\n",
               audit->contradicted);
    }
    if (is_single_precision(audit)) {
        printf("The values are right to single precision, which needs --rtol 1e-6 --atol 1e-37.\n");
    }
}

void report_audit(const audit *audit, const audit_request *request, const coverage *coverage) {
    print_heading(audit, request);
    if (audit->not_finite < audit->table->count) {
        printf("\n");
        print_largest(audit, ERROR_ABSOLUTE, "absolute");
        print_largest(audit, ERROR_RELATIVE, "relative");
    }
    print_worst(audit);
    print_notes(audit, coverage);
}

static void print_layout(const subject *table, const reading *reading) {
    const bool square = lgf_length(table->range[0]) == lgf_length(table->range[1]);
    if (reading->layout == LAYOUT_TRANSPOSED) {
        printf("  - a transposition: the entry at (n,m) belongs at (m,n)\n");
    } else if (reading->layout == LAYOUT_OTHER_ORDER) {
        printf("  - a transposition%s: %s varies fastest in the file\n",
               square ? "" : " of the storage order", table->n_fastest ? "m" : "n");
    }
}

static void print_origin(const subject *table, const reading *reading) {
    if (reading->origin == ORIGIN_ONE_BASED) {
        printf("  - indices that count from 1: the entry at (n,m) belongs at (n-1,m-1)\n");
    } else if (reading->origin == ORIGIN_OMITTED) {
        printf("  - indices that are 1 too low: the entry at (n,m) belongs at (n+1,m+1)\n");
    } else if (reading->origin == ORIGIN_AT_PEAK) {
        const point peak = reading_stored_point(reading, table, reading->peak);
        printf("  - shifted indices: the origin is at " POINT, peak.n, peak.m);
        if (!table->n) {
            printf(", as --n %" PRId64 ":%" PRId64 " --m %" PRId64 ":%" PRId64 " would say",
                   table->range[0].first - peak.n, table->range[0].last - peak.n,
                   table->range[1].first - peak.m, table->range[1].last - peak.m);
        }
        printf("\n");
    } else if (reading->origin == ORIGIN_WRAPPED) {
        printf("  - wrap-around order: the upper half of each axis holds the negative indices\n");
    }
}

static void print_kernel(const claimed_kernel *changed, kernel_change change) {
    if (change == KERNEL_INVERSE_ALPHA) {
        printf("  - 1/alpha in place of alpha: it was made with alpha = %.12g\n", changed->alpha);
    } else if (change != KERNEL_SAME) {
        printf("  - %s in place of c: it was made with c = %.12g\n",
               change == KERNEL_ROOT_OF_C ? "sqrt(c)" : "c^2", changed->c);
    }
}

/* An offset of B(0,0) turns the difference into B, and its negative does the reverse. */
static void print_offset(const claimed_kernel *kernel, const diagnosis *diagnosis, int digits) {
    printf("  - an offset of %.*g", digits, diagnosis->offset);
    double origin = NAN;
    if (kernel->c > 0 && lgf_value(kernel->c, kernel->alpha, 0, 0, &origin) == LGF_OK) {
        const double share = diagnosis->offset / diagnosis->factor / origin;
        if (fabs(share - (kernel->difference ? 1 : -1)) < 1e-5) {
            printf(": it holds %s --difference", kernel->difference
                                                     ? "B(n,m) itself, so leave out"
                                                     : "B(n,m) - B(0,0), which needs");
        }
    }
    printf("\n");
}

void report_diagnosis(const audit *audit, const claimed_kernel *kernel,
                      const diagnosis *diagnosis) {
    if (!diagnosis->found) {
        return;
    }
    const claimed_kernel changed = reading_kernel(&diagnosis->reading, kernel);
    const int digits = diagnosis->roughly ? 6 : 10;
    printf("\nThe table is right%s except for\n",
           diagnosis->roughly ? " to about six digits, though not within the tolerance," : "");
    print_layout(audit->table, &diagnosis->reading);
    print_origin(audit->table, &diagnosis->reading);
    print_kernel(&changed, diagnosis->reading.kernel);
    if (diagnosis->factor == -1) {
        printf("  - its sign\n");
    } else if (diagnosis->factor != 1) {
        printf("  - a constant factor of %.*g\n", digits, diagnosis->factor);
    }
    if (diagnosis->offset != 0) {
        print_offset(&changed, diagnosis, digits);
    }
}

exit_status report_verdict(const audit *audit, const coverage *coverage) {
    const size_t count = audit->table->count;
    if (audit->failed == 0 && coverage->missing == 0) {
        printf("\nPASS: no entry of %zu is outside the tolerance\n", count);
        return STATUS_DONE;
    }
    printf("\nFAIL: %zu of %zu entries outside the tolerance", audit->failed, count);
    if (coverage->missing > 0) {
        printf(", and %" PRId64 " missing\n", coverage->missing);
        return LGF_FAIL(STATUS_MISSED, "points are missing from the table, first " POINT,
                        coverage->first_missing.n, coverage->first_missing.m);
    }
    printf("\n");
    const point at = table_point(audit->table, audit->worst[0]);
    return LGF_FAIL(STATUS_MISSED, "the table is outside the tolerance, worst at " POINT, at.n,
                    at.m);
}
