/* The command line of a program, read from a table of flags.
 *
 *     flag flags[] = {
 *         {"c", "C", "the screening constant", flag_real, .target = &c, .required = true},
 *         {"output", "FILE", "where the table goes", flag_text, .target = &path, .letter = 'o'},
 *         {.name = NULL},
 *     };
 *     command command = {.name = "lgf-demo", .usage = "--c C [FLAG...]", ..., .flags = flags};
 *     exit_status status = command_parse(&command, argc, argv);
 *     return command_finish(status == STATUS_DONE ? run(c, path) : status);
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/command/flag.h"

typedef struct command {
    const char *name;
    const char *usage;   /* what follows the name in the first line of --help */
    const char *summary; /* a sentence or a short paragraph, with its own line breaks */
    const char *notes;   /* the same, after the flags; may be NULL */
    const char *example; /* whole command lines, one a line */
    flag *flags;         /* ends with a NULL name */
    int operands_min;    /* arguments that are not flags */
    int operands_max;
    const char *operand_name; /* "FILE", for the message when there are too few */

    /* Set by command_parse. */
    char **operands;
    int operand_count;
} command;

/* Takes `--name VALUE`, `--name=VALUE`, `-x VALUE` and `--`. It answers --help, --man and --version
 * itself, and exits. From here on a closed pipe or a file-size limit is an error, not a signal. */
exit_status command_parse(command *command, int argc, char **argv);

/* The text that was given for a flag ("" for a switch), or NULL. */
const char *command_given(const command *command, const char *name);

/* Prints "program: message" as one line on standard error. */
void command_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* What `main` returns. Checks standard output, and says lgf_last_error unless all went well. */
int command_finish(exit_status status);

#endif
