/* The one path from a request for a table or for points to its output. */
#ifndef CLI_TABULATE_H
#define CLI_TABULATE_H

#include "cli/flags/common.h"
#include "cli/tables/chunk.h"
#include "io/array_file.h"
#include "lib/plan/plan.h"

typedef struct table_request {
    int axes;
    lgf_range ranges[LGF_AXES_MAX];
    array_source points; /* its path is NULL without --points */
    lgf_options options; /* with the tolerance and the threads */
    common_flags common;
} table_request;

/* In place of 2 or 3 axes: three if --l, --alpha3, --period or --spectral is given. */
enum { TABLE_AXES_AS_GIVEN = 0 };

/* Adds --n, --m, --l if there are three axes, --points, --tol and the common flags to a table of
 * FLAGS_MAX, and reads the command line. */
exit_status table_parse(command *command, int axes, table_request *request, int argc, char **argv);

/* Where the values come from: a plan, or else the fields after it. */
typedef struct table_source {
    lgf_plan *plan;
    lgf_status (*compute)(const void *context, const chunk *chunk);
    lgf_cost (*cost)(const void *context, const lgf_range *ranges); /* with no negative index */
    const void *context;
    const char *advice; /* what to try if the cost is too high */
    bool texts;         /* it fills chunk->texts, and frees what was there */
} table_source;

/* Refuses what is hopeless, and otherwise computes and writes, a chunk at a time. */
exit_status table_run(const table_request *request, const table_source *source);

#endif
