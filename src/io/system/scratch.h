/* A file in TMPDIR through which a program and its converter hand each other data. It is removed
 * however the program ends. */
#ifndef IO_SCRATCH_H
#define IO_SCRATCH_H

#include "io/exit_status.h"

#include <limits.h>
#include <stdio.h>

/* Start from zeros, and do not move it while it is open. */
typedef struct scratch_file {
    char path[PATH_MAX];
    FILE *stream; /* for writing and reading */
} scratch_file;

exit_status scratch_open(scratch_file *scratch);

/* Fails unless everything that was written has reached the file. */
exit_status scratch_flush(const scratch_file *scratch);

/* Reports errno as the failure of a scratch file. */
exit_status scratch_fail(void);

/* Closes and removes it. Harmless if it never opened. */
void scratch_close(scratch_file *scratch);

#endif
