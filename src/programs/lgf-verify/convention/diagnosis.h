/* Explains why a table failed its audit: by a convention other than the flags declare, or by the
 * few digits that its file holds. The table is then audited again with those allowed for. */
#ifndef VERIFY_DIAGNOSIS_H
#define VERIFY_DIAGNOSIS_H

#include "convention/convention_search.h"

typedef struct diagnosis {
    convention convention;    /* it has 0 mismatches if none explains the table */
    file_precision precision; /* PRECISION_FULL unless rounding accounts for most failures */

    /* The audit under the convention, with a tolerance that allows for the precision. Its `table`
     * is NULL if neither was found, or if the table holds the continuum's kernel. */
    audit second;

    input_table other_order; /* the same values in the other order of storage */
    input_table moved;       /* the same values at the points where the convention puts them */
} diagnosis;

/* Call diagnosis_free whatever the status. The audit's table must outlive the diagnosis. */
exit_status diagnosis_run(const audit *declared, diagnosis *diagnosis);
void diagnosis_free(diagnosis *diagnosis);

#endif
