/* A whole audit: the table as declared, and if that fails, under the convention that it follows. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "convention/convention_search.h"
#include "input/coverage.h"

typedef struct verification {
    audit declared;
    coverage coverage;

    convention convention;
    file_precision file_precision; /* PRECISION_FULL unless it accounts for most of what fails */
    audit second;                  /* under both; it has no table if neither was found */
    input_table other;             /* what the convention's interpretation may point to */
    input_table moved;             /* the table at the points of that interpretation */
} verification;

/* Call verification_free whatever the status. The table must outlive the verification. */
exit_status verification_run(const input_table *table, const placement *flags,
                             const audit_request *request, verification *verification);
void verification_free(verification *verification);

static inline bool verification_failed(const verification *verification) {
    return verification->declared.failed > 0 || verification->coverage.missing > 0;
}

/* A table that neither fails nor passes is undecided: some entry was not tested at all. */
static inline bool verification_passed(const verification *verification) {
    return !verification_failed(verification) && verification->declared.unknown == 0;
}

static inline bool verification_is_proved(const verification *verification) {
    return verification->coverage.missing > 0 || audit_is_proved(&verification->declared);
}

/* The audit whose errors are worth showing: those that remain under the convention, if any do. Its
 * entries are those of the declared table, in the same order. */
static inline const audit *verification_shown(const verification *verification) {
    return verification->second.failed > 0 ? &verification->second : &verification->declared;
}

#endif
