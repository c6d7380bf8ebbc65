/* Looks for the simplest convention that most of a failed table follows. */
#ifndef VERIFY_CONVENTION_SEARCH_H
#define VERIFY_CONVENTION_SEARCH_H

#include "convention/file_precision.h"
#include "convention/interpretation.h"

typedef struct convention {
    interpretation interpretation;
    claimed_kernel claim; /* the kernel, with its scale and its offset */
    int mismatches;       /* how many things differ from what the flags say; 0 if none was found */
} convention;

/* `other` is from interpretation_other_order, and must outlive the result. */
exit_status convention_find(const audit *audit, const input_table *other,
                            const file_precision *file_precision, convention *found);

#endif
