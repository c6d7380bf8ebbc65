/* The flags that say how to read an input file, for every program that has one. */
#ifndef CLI_FILE_FLAGS_H
#define CLI_FILE_FLAGS_H

#include "cli/command/command.h"
#include "io/array_file.h"

/* Adds --dataset, --header and --row-labels to a table of FLAGS_MAX, and with `raw` --shape,
 * --dtype and --byte-order. The source starts as zeros, and will warn through command_say. */
void file_flags_add(flag *flags, array_source *source, bool raw);

#endif
