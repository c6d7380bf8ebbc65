/* Temporary files that are removed however the program ends: by exit, by abort, or by a signal such
 * as Ctrl-C. Signals that the program ignores or handles itself are left alone. For one thread. */
#ifndef IO_TEMPORARY_H
#define IO_TEMPORARY_H

#include <stdbool.h>

/* Like mkstemp, with close-on-exec. `pattern` must last until temporary_forget. */
int temporary_create(char *pattern);

/* Has a file that another process made removed at the end too. False if too many are pending. */
bool temporary_adopt(const char *path);

/* Stops watching a file, after it was renamed or removed. `path` is the pointer that was given. */
void temporary_forget(const char *path);

/* Removes all pending files now, for a program's own signal handler. It does nothing in a forked
 * child. */
void temporary_remove_all(void);

#endif
