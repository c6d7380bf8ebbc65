/* Where a path leads: through symbolic links, or to a descriptor that is already open. */
#ifndef IO_PATH_H
#define IO_PATH_H

/* `name` as seen from the folder that holds `path`, for the caller to free. NULL without memory. */
char *path_beside(const char *path, const char *name);

/* The descriptor that a path such as /dev/fd/1 stands for, or -1. */
int path_descriptor(const char *path);

/* Where the symbolic links from `path` end, for the caller to free, or NULL with errno set. Unlike
 * for realpath, nothing need exist there yet. */
char *path_follow_links(const char *path);

#endif
