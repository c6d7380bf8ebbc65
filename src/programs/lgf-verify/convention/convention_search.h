/* Looks for the simplest convention that most of a failed table follows. */
#ifndef VERIFY_CONVENTION_SEARCH_H
#define VERIFY_CONVENTION_SEARCH_H

#include "audit/audit.h"
#include "convention/candidate.h"
#include "convention/file_precision.h"

/* `other_order` is from interpretation_other_order, and must outlive the result. If no convention
 * explains the table, `found` has the audit's own claim and 0 mismatches. */
exit_status convention_find(const audit *audit, const input_table *other_order,
                            const file_precision *precision, convention *found);

#endif
