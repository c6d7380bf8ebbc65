#include "verification.h"

static void reach_verdict(verification *verification, bool require_proof) {
    const audit *declared = &verification->declared;
    const bool missing = verification->coverage.missing > 0;
    verification->proved = missing || audit_is_proved(declared);
    if (missing || audit_failures(declared) > 0) {
        verification->verdict = VERDICT_FAIL;
    } else if (audit_untested(declared) > 0 || (require_proof && !verification->proved)) {
        verification->verdict = VERDICT_UNDECIDED;
    } else {
        verification->verdict = VERDICT_PASS;
    }
}

exit_status verification_run(const input_table *table, const placement *flags,
                             const audit_request *request, bool require_proof,
                             verification *verification) {
    *verification = (struct verification){.verdict = VERDICT_UNDECIDED};
    exit_status status = coverage_find(table, flags, &verification->coverage);
    if (status == STATUS_DONE) {
        status = audit_run(table, request, &verification->declared);
    }
    if (status != STATUS_DONE) {
        return status;
    }
    reach_verdict(verification, require_proof);
    return audit_failures(&verification->declared) > 0
               ? diagnosis_run(&verification->declared, &verification->diagnosis)
               : STATUS_DONE;
}

void verification_free(verification *verification) {
    audit_free(&verification->declared);
    diagnosis_free(&verification->diagnosis);
}

const char *verdict_name(table_verdict verdict) {
    static const char *const names[] = {
        [VERDICT_PASS] = "PASS", [VERDICT_FAIL] = "FAIL", [VERDICT_UNDECIDED] = "UNDECIDED"};
    return names[verdict];
}
