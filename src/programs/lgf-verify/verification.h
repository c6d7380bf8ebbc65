/* One run of lgf-verify on a table that has been read (input/). The table is audited as the flags
 * declare it (audit/), and diagnosed if it fails (convention/). report/ presents the result. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "convention/diagnosis.h"
#include "input/coverage.h"

typedef enum table_verdict {
    VERDICT_PASS,
    VERDICT_FAIL,     /* an entry is certainly outside the tolerance, or a point is missing */
    VERDICT_UNDECIDED /* none is, but an entry is untested or a required proof is lacking */
} table_verdict;

typedef struct verification {
    coverage coverage;
    audit declared;
    diagnosis diagnosis; /* empty unless entries fail */
    table_verdict verdict;
    bool proved; /* the verdict rests on no measured error bound */
} verification;

/* Call verification_free whatever the status. The table must outlive the verification. */
exit_status verification_run(const input_table *table, const placement *flags,
                             const audit_request *request, bool require_proof,
                             verification *verification);
void verification_free(verification *verification);

/* "PASS", "FAIL" or "UNDECIDED". */
const char *verdict_name(table_verdict verdict);

/* The audit whose errors are worth showing: those that remain under the table's own convention, if
 * any do. Its entries are those of the declared table, in the same order. */
static inline const audit *verification_shown(const verification *verification) {
    const audit *second = &verification->diagnosis.second;
    return second->table && audit_failures(second) > 0 ? second : &verification->declared;
}

#endif
