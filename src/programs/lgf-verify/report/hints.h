/* Hints at ways in which a failed table may have been read wrongly. Unlike a diagnosis, they rest
 * on its shape alone, and are not tested against the kernel. */
#ifndef VERIFY_HINTS_H
#define VERIFY_HINTS_H

#include "verification.h"

/* Prints a line for each hint, with the flag that would settle it. */
void hints_print(FILE *stream, const verification *verification);

#endif
