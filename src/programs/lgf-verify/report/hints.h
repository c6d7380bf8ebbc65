/* Causes of a failure of which the table gives no certain sign. */
#ifndef VERIFY_HINTS_H
#define VERIFY_HINTS_H

#include "verification.h"

/* A line for each, with the flag that would settle it. */
void hints_print(FILE *stream, const verification *verification);

#endif
