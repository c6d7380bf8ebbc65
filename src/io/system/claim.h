/* Keeps a program's outputs from replacing its inputs, or one another.
 *
 * A program claims each output before it reads anything; the flag parser flag_output does so. A
 * second claim on the same file is refused, and so is input_open on a claimed file. Files are
 * compared by device and inode, so every path and link to a file counts as that file. For one
 * thread. */
#ifndef IO_CLAIM_H
#define IO_CLAIM_H

#include "io/exit_status.h"

/* Claims `path` for the flag of this name, such as "json". "-" is standard output, and the file
 * need not exist yet. Only `flag_name` must outlive the call. */
exit_status claim_output(const char *path, const char *flag_name);

/* The name of the flag whose output will replace the file that is open as `descriptor`, or NULL. */
const char *claim_on(int descriptor);

#endif
