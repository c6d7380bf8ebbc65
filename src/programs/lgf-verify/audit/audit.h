/* The audit of one table against one claimed kernel. It computes the true values (true_values.h),
 * judges each entry (judgement.h), and has Arb narrow the balls (proof.h) until each entry is
 * decided with proof, or the budget of time is spent. */
#ifndef VERIFY_AUDIT_H
#define VERIFY_AUDIT_H

#include "audit/proof.h"
#include "audit/worst_entries.h"

typedef struct audit_request {
    claimed_kernel claim;
    tolerance tolerance;
    bool default_tolerance; /* no flag gave one, so the default takes its place */
    double arb_seconds;     /* the budget for each pass of Arb over the table, on one thread */
    size_t confirm;         /* how many of the worst entries go to Arb beyond that budget */
} audit_request;

typedef struct audit {
    const input_table *table;
    audit_request request;
    true_values truth;
    criterion criterion;
    audit_tally tally;
    worst_entries worst;

    /* What became of Arb's pass over the whole table, and of its last pass over the entries that
     * were then undecided. A pass that was not needed counts as done. */
    proof_result whole_pass;
    proof_result open_pass;
} audit;

/* Call audit_free whatever the status. The table must outlive the audit. */
exit_status audit_run(const input_table *table, const audit_request *request, audit *audit);
void audit_free(audit *audit);

/* Judges the entries again, by another tolerance. */
void audit_change_tolerance(audit *audit, tolerance tolerance);

static inline entry_judgement audit_entry(const audit *audit, size_t i) {
    return judge_entry(&audit->truth, &audit->criterion, i);
}

static inline size_t audit_failures(const audit *audit) {
    return audit->tally.outcomes[ENTRY_FAILS];
}

static inline size_t audit_untested(const audit *audit) {
    return audit->tally.outcomes[ENTRY_UNTESTED];
}

/* Whether the outcome rests on Arb's balls alone: one proved failure, or a proved pass of every
 * entry. */
static inline bool audit_is_proved(const audit *audit) {
    return audit->tally.proved_failures > 0 || audit->tally.proved_passes == audit->table->count;
}

#endif
