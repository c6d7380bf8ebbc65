/* A whole audit: the table as declared, and if that fails, under the convention that it follows. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "convention/convention_search.h"
#include "input/coverage.h"

typedef struct inquiry {
    audit declared;
    coverage coverage;

    convention convention;
    resolution resolution; /* RESOLUTION_FULL unless it accounts for most of what fails */
    audit second;          /* under both; it has no table if neither was found */
    subject other;         /* what the convention's reading may point to */
    subject moved;         /* the table at the points of that reading */
} inquiry;

/* Call inquiry_free whatever the status. The table must outlive the inquiry. */
exit_status inquiry_run(const subject *table, const placement *flags, const audit_request *request,
                        inquiry *inquiry);
void inquiry_free(inquiry *inquiry);

static inline bool inquiry_failed(const inquiry *inquiry) {
    return inquiry->declared.failed > 0 || inquiry->coverage.missing > 0;
}

/* A table that neither fails nor passes is undecided: some entry was not tested at all. */
static inline bool inquiry_passed(const inquiry *inquiry) {
    return !inquiry_failed(inquiry) && inquiry->declared.unknown == 0;
}

static inline bool inquiry_is_proved(const inquiry *inquiry) {
    return inquiry->coverage.missing > 0 || audit_is_proved(&inquiry->declared);
}

/* The audit whose errors are worth showing: those that remain under the convention, if any do. Its
 * entries are those of the declared table, in the same order. */
static inline const audit *inquiry_shown(const inquiry *inquiry) {
    return inquiry->second.failed > 0 ? &inquiry->second : &inquiry->declared;
}

#endif
