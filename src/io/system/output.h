/* Output files that appear whole or not at all.
 *
 * A regular file is written under a temporary name beside it, and renamed at the end. Links are
 * followed, and permissions are kept. Standard output, pipes and devices are written directly. */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "io/exit_status.h"

#include <stdio.h>

typedef struct output {
    FILE *stream;     /* write here; errors are caught by output_check and output_close */
    const char *name; /* for messages */
    char *target;     /* the path after following links */
    char *temporary;  /* NULL if the target is written directly */
} output;

/* NULL and "-" are standard output. `path` must outlive the output. */
exit_status output_open(output *output, const char *path);

/* Refuses at least `bytes` of output that the disk or the file-size limit has no room for. */
exit_status output_reserve(const output *output, double bytes);

/* Whether every write so far has succeeded. Call it straight after writing, to stop early. */
exit_status output_check(const output *output);

/* Ends an output after work that ended with `status`: puts the file in place if has_results(status)
 * and otherwise drops it. Returns `status`, or its own failure. Harmless after a failed open. */
exit_status output_close(output *output, exit_status status);

#endif
