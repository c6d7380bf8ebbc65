/* Whether a table is worth starting, and how much of it to take at a time. */
#ifndef CLI_TABLE_SIZE_H
#define CLI_TABLE_SIZE_H

#include "cli/tables/tabulate.h"

/* Sets the most entries for a chunk, from the request alone and not from its threads. Refuses a
 * table that would take hours to compute or to write. */
exit_status table_size_chunks(const table_request *request, const table_source *source,
                              int64_t *limit);

#endif
