/* Draws the errors of an audit over the indices, through plots/verify_map.gp. */
#ifndef VERIFY_ERROR_MAP_H
#define VERIFY_ERROR_MAP_H

#include "audit/audit.h"

/* `table` gives the indices of the audit's entries. The extension of `path` gives the format.
 * `title` is drawn as it is. */
exit_status error_map_draw(const audit *audit, const input_table *table, const char *title,
                           const char *path);

#endif
