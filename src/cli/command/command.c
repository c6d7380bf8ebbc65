#include "cli/command/command.h"

#include "cli/command/guard.h"
#include "cli/command/help.h"
#include "io/system/output.h"
#include "io/text/format.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *program = "lgf";

static flag *find_by_name(const command *command, const char *name, size_t length) {
    for (flag *flag = command->flags; flag->name; flag++) {
        if (strncmp(flag->name, name, length) == 0 && flag->name[length] == '\0') {
            return flag;
        }
    }
    return NULL;
}

/* The flag that an argument names. *value is what the argument itself holds after it, or NULL. */
static flag *find(const command *command, char *argument, char **value) {
    if (argument[1] == '-') {
        size_t length = strcspn(argument + 2, "=");
        *value = argument[2 + length] ? argument + 3 + length : NULL;
        return find_by_name(command, argument + 2, length);
    }
    *value = NULL;
    for (flag *flag = command->flags; flag->name && argument[2] == '\0'; flag++) {
        if (flag->letter == argument[1]) {
            return flag;
        }
    }
    return NULL;
}

static exit_status refuse_unknown(const command *command, const char *argument) {
    if (find_by_name(command, argument + 1, strlen(argument + 1))) {
        return LGF_FAIL(STATUS_BAD_INPUT, "unknown flag %s; write -%s", argument, argument);
    }
    return LGF_FAIL(STATUS_BAD_INPUT, "unknown flag %.60s; try --help", argument);
}

/* Reads the flag at **rest, and leaves *rest at the last argument that it used. */
static exit_status read_flag(const command *command, char ***rest) {
    static char empty[] = "";
    char *value = NULL;
    flag *flag = find(command, **rest, &value);
    if (!flag) {
        return refuse_unknown(command, **rest);
    }
    if (flag->given && !flag->repeatable) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--%s is given twice; keep one", flag->name);
    }
    if (value && !flag->placeholder) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--%s takes no value", flag->name);
    }
    if (!value && flag->placeholder) {
        value = *++*rest;
        if (!value || strncmp(value, "--", 2) == 0) {
            return LGF_FAIL(STATUS_BAD_INPUT, "--%s needs a value, as in --%s %s", flag->name,
                            flag->name, flag->placeholder);
        }
    }
    flag->given = value ? value : empty;
    exit_status status = flag->parse(flag, value ? value : empty);
    return status == STATUS_DONE ? status
                                 : LGF_FAIL(status, "--%s: %s", flag->name, lgf_last_error());
}

static exit_status check_complete(const command *command) {
    if (command->operand_count > command->operands_max) {
        return LGF_FAIL(STATUS_BAD_INPUT, "unexpected argument '%.60s'; try --help",
                        command->operands[command->operands_max]);
    }
    for (const flag *flag = command->flags; flag->name; flag++) {
        const bool replaced = flag->alternative && command_given(command, flag->alternative);
        if (replaced && flag->given) {
            return LGF_FAIL(STATUS_BAD_INPUT, "give either --%s or --%s, not both", flag->name,
                            flag->alternative);
        }
        if (flag->required && !flag->given && !replaced) {
            return LGF_FAIL(STATUS_BAD_INPUT, "--%s is missing; try --help", flag->name);
        }
    }
    if (command->operand_count < command->operands_min) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is missing; try --help", command->operand_name);
    }
    return STATUS_DONE;
}

/* --help, --man and --version work wherever they stand, even after a mistake. */
static void answer_help_and_version(const command *command, char **rest) {
    for (; *rest && strcmp(*rest, "--") != 0; rest++) {
        if (strcmp(*rest, "--help") == 0 || strcmp(*rest, "-h") == 0) {
            help_print(command);
            exit(command_finish(STATUS_DONE));
        }
        if (strcmp(*rest, "--man") == 0) {
            help_print_man_page(command);
            exit(command_finish(STATUS_DONE));
        }
        if (strcmp(*rest, "--version") == 0) {
            printf("%s %s\n", command->name, lgf_version());
            exit(command_finish(STATUS_DONE));
        }
    }
}

exit_status command_parse(command *command, int argc, char **argv) {
    program = command->name;
    guard_start(program);
    command->operands = argv + (argc > 0);
    command->operand_count = 0;
    answer_help_and_version(command, command->operands);
    bool flags_ended = false;
    for (char **rest = command->operands; *rest; rest++) {
        if (flags_ended || (*rest)[0] != '-' || (*rest)[1] == '\0') {
            command->operands[command->operand_count++] = *rest;
        } else if (strcmp(*rest, "--") == 0) {
            flags_ended = true;
        } else {
            exit_status status = read_flag(command, &rest);
            if (status != STATUS_DONE) {
                return status;
            }
        }
    }
    return check_complete(command);
}

const char *command_given(const command *command, const char *name) {
    const flag *flag = find_by_name(command, name, strlen(name));
    return flag ? flag->given : NULL;
}

void command_say(const char *format, ...) {
    char message[2 * LGF_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* A message may quote a file or an argument, and has to stay one line. */
    format_make_printable(message);
    fprintf(stderr, "%s: %s\n", program, message);
}

int command_finish(exit_status status) {
    output standard;
    if (output_open(&standard, NULL) == STATUS_DONE) {
        status = output_close(&standard, status);
    }
    if (status != STATUS_DONE) {
        command_say("%s", lgf_last_error());
    }
    guard_stop();
    return (int)status;
}
