/* The part of the report that gives the largest errors and lists the worst entries. It prints only
 * those digits of a true value that its ball settles. */
#ifndef VERIFY_ENTRY_LISTING_H
#define VERIFY_ENTRY_LISTING_H

#include "audit/audit.h"

#include <stdio.h>

/* `table` gives the indices as the user knows them, which under a convention are not the audit's.
 */
void listing_print(FILE *stream, const audit *audit, const input_table *table);

#endif
