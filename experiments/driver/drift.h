/* The drift check: recomputes results in a scratch folder, and compares them with the kept ones. */
#ifndef EXPERIMENTS_DRIFT_H
#define EXPERIMENTS_DRIFT_H

#include "io/exit_status.h"

typedef struct check_request {
    const char *folder;  /* of the kept results */
    const char *against; /* results from elsewhere, in place of recomputed ones; may be NULL */
    const char *scratch; /* NULL for a temporary folder */
    const char *junit;   /* NULL for no such file */
    const bool *chosen;  /* one for each experiment */
    bool named;          /* they were asked for by name, and so must be there */
    bool report;
} check_request;

/* STATUS_MISSED if anything moved. */
exit_status check_results(const check_request *request);

#endif
