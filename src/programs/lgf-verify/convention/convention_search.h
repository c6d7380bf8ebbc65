/* Looks for the simplest convention that most of a failed table follows. */
#ifndef VERIFY_CONVENTION_SEARCH_H
#define VERIFY_CONVENTION_SEARCH_H

#include "convention/file_precision.h"
#include "convention/interpretation.h"

typedef struct convention {
    reading reading;
    assertion said; /* the kernel, with its scale and its offset */
    int slips;      /* how many things differ from what the flags say; 0 if none was found */
} convention;

/* `other` is from reading_other_order, and must outlive the result. */
exit_status diagnose(const audit *audit, const subject *other, const resolution *resolution,
                     convention *found);

#endif
