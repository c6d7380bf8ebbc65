/* The files that are installed beside the programs. They are found from the running executable, so
 * an installed tree may be moved, and the build tree has the same layout. */
#ifndef IO_RESOURCES_H
#define IO_RESOURCES_H

/* The absolute path of ../share/lgf/`name`, such as "plots", for the caller to free. If it is not
 * there: NULL, with the cause in lgf_last_error. */
char *resources_find(const char *name);

/* Like resources_find, for a program in ../libexec/lgf. */
char *resources_find_helper(const char *name);

#endif
