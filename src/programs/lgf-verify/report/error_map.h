/* The errors of an audit as a picture. */
#ifndef VERIFY_ERROR_MAP_H
#define VERIFY_ERROR_MAP_H

#include "audit/audit.h"

/* `table` gives the indices of the audit's entries. The extension of `path` gives the format.
 * `title` is drawn as it is. */
exit_status error_map_draw(const audit *audit, const input_table *table, const char *title,
                           const char *path);

#endif
