#include "cli/command/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* roff reads a backslash as an escape, and a leading dot as a request. It would also turn hyphens,
 * quotes and accents into signs that no shell takes. */
static void print_escaped(const char *text, size_t length) {
    static const char special[] = "\\-'`^~";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
    for (size_t i = 0; i < length; i++) {
        const char *found = strchr(special, text[i]);
        if (text[i] == '.' && (i == 0 || text[i - 1] == '\n')) {
            fputs("\\&", stdout);
        }
        if (found) {
            fputs(escapes[found - special], stdout);
        } else {
            putchar(text[i]);
        }
    }
}

/* `request` is written as it is, and `text` is escaped for roff. */
static void print_after(const char *request, const char *text) {
    fputs(request, stdout);
    print_escaped(text, strlen(text));
}

/* The line that whatis and apropos show: the first sentence of the summary. */
static void print_name(const command *command) {
    print_after(".SH NAME\n", command->name);
    fputs(" \\- ", stdout);
    for (const char *at = command->summary; *at; at++) {
        if (*at == '.' && (at[1] == '\0' || isspace((unsigned char)at[1]))) {
            break;
        }
        print_escaped(*at == '\n' ? " " : at, 1);
    }
}

static void print_entry(const flag *flag) {
    fputs("\n.TP\n", stdout);
    if (flag->letter) {
        printf("\\fB\\-%c\\fR, ", flag->letter);
    }
    print_after("\\fB\\-\\-", flag->name);
    if (flag->placeholder) {
        print_after(" \\fI", flag->placeholder);
    }
    print_after("\\fR\n", flag->help);
}

void help_print_man_page(const command *command) {
    printf(".TH %s 1 \"\" \"lgf %s\"\n.nh\n.ad l\n", command->name, lgf_version());
    print_name(command);
    print_after("\n.SH SYNOPSIS\n\\fB", command->name);
    print_after("\\fR ", command->usage);
    print_after("\n.SH DESCRIPTION\n", command->summary);
    fputs("\n.SH OPTIONS", stdout);
    help_visit_flags(command, print_entry);
    if (command->notes) {
        print_after("\n.SH NOTES\n", command->notes);
    }
    print_after("\n.SH EXIT STATUS\n", HELP_EXIT_STATUS);
    print_after("\n.SH EXAMPLES\n.nf\n", command->example);
    puts("\n.fi\n.SH SEE ALSO\nThe manual, which starts at share/doc/lgf/README.md where lgf is "
         "installed.");
}
