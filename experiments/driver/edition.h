/* A folder of results outlives the program that wrote it. It may lack what was added since: an
 * item, a file of extra data, or the rows of a method. That is no drift, and no error. */
#ifndef EXPERIMENTS_EDITION_H
#define EXPERIMENTS_EDITION_H

#include <stdbool.h>

/* The last line of the report. Raise its number in the first change to the report's wording after
 * a release. The first edition has no such line. */
#define EDITION_MARK "<!-- edition 2 -->"

/* Whether the folder has a report, and that is of another edition. */
bool edition_differs(const char *folder);

/* Whether the folder never had NAME + `ending`: the file is newer than the first edition, and is
 * neither there nor named in the folder's report. */
bool edition_lacks_file(const char *folder, const char *name, const char *ending);

/* Whether a file may be whole without the rows that have `name` in their first `column`. */
bool edition_may_lack_rows(const char *column, const char *name);

#endif
