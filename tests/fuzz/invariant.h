/* What the fuzz targets require of a reader, whatever its input. */
#ifndef TESTS_FUZZ_INVARIANT_H
#define TESTS_FUZZ_INVARIANT_H

#include "io/exit_status.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "violated: %s\nlast message: %s\n", what, lgf_last_error());
        abort();
    }
}

/* However bad a small file is, the reader blames the file, and by name. */
static inline void require_fair_verdict(exit_status status) {
    require(status == STATUS_DONE ||
                (status == STATUS_BAD_INPUT && strncmp(lgf_last_error(), "sample", 6) == 0),
            "a refusal is bad input, and names the file");
}

#endif
