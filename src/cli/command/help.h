/* Writes a program's --help and its man page, both from its table of flags. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command/command.h"

#define HELP_EXIT_STATUS                                                                           \
    "0 done, 1 a tolerance was missed or a check failed, 2 bad usage or\n"                         \
    "input, 3 a file or memory failure."

/* Writes the answer to --help on standard output. */
void help_print(const command *command);

/* Writes the answer to --man: the help as a man page, in roff. */
void help_print_man_page(const command *command);

/* Calls `visit` for each flag that the help shows, with those that every program answers. */
void help_visit_flags(const command *command, void (*visit)(const flag *));

#endif
