/* Looks for the simplest slip that explains a failed table. */
#ifndef VERIFY_DIAGNOSIS_H
#define VERIFY_DIAGNOSIS_H

#include "reading.h"

/* Under `reading`, every entry is factor * (the true value) + offset. */
typedef struct diagnosis {
    bool found;
    bool roughly; /* only to about six digits, not within the tolerance */
    reading reading;
    double factor;
    double offset;
} diagnosis;

/* For an audit with failed entries. Finding nothing is no failure. */
exit_status diagnose(const audit *audit, const audit_request *request, diagnosis *diagnosis);

#endif
