/* A folder of results outlives the program that wrote it. It may lack what was added since: an
 * item, a file of extra data, the rows of a method, or a claim. That is no drift, and no error. */
#ifndef EXPERIMENTS_EDITION_H
#define EXPERIMENTS_EDITION_H

#include <stdbool.h>

/* The last line of the report. In the first change to the report's wording after a release, raise
 * its number and add the release's claims to edition.c. The first edition has no such line. */
#define EDITION_MARK "<!-- edition 3 -->"

/* Whether the folder has a report, and that is of an earlier edition. The mark alone does not say
 * so, since anyone can remove it: a folder with data that no release wrote is of today's. */
bool edition_differs(const char *folder);

/* Whether the folder's report has a line with that text in it. */
bool edition_report_has(const char *folder, const char *text);

/* Whether the folder never had NAME + `ending`: the file is newer than the first edition, and is
 * neither there nor named in the folder's report. */
bool edition_lacks_file(const char *folder, const char *name, const char *ending);

/* Whether a file may be whole without the rows that have `name` in their first `column`. */
bool edition_may_lack_rows(const char *column, const char *name);

/* Whether a report of the folder's edition has the claim, or an earlier edition had it. */
bool edition_has_claim(const char *folder, const char *id);

/* Whether a release gave this verdict under this wording, by a rule that has changed since. */
bool edition_once_judged(const char *statement, const char *published, const char *verdict);

#endif
