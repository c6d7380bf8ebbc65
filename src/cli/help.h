#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

/* Writes the answer to --help on standard output. */
void help_print(const command *command);

#endif
