#include "cli/command/help.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 24, PAGE_WIDTH = 80 };

/* Fills lines with the words of `text`, from `column` on, and ends the last one. */
static void print_wrapped(const char *text, int column) {
    if (column > HELP_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > HELP_COLUMN && column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length;
        text += strspn(text, " \n");
    }
    putchar('\n');
}

static void print_flag(const flag *flag) {
    int column = printf("  ");
    if (flag->letter) {
        column += printf("-%c, ", flag->letter);
    }
    column += printf("--%s", flag->name);
    if (flag->placeholder) {
        column += printf(" %s", flag->placeholder);
    }
    print_wrapped(flag->help, column);
}

static void print_indented(const char *text) {
    while (*text) {
        int length = (int)strcspn(text, "\n");
        printf("  %.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
}

void help_visit_flags(const command *command, void (*visit)(const flag *)) {
    for (const flag *flag = command->flags; flag->name; flag++) {
        if (!flag->hidden) {
            visit(flag);
        }
    }
    visit(&(flag){.name = "help", .letter = 'h', .help = "print this help"});
    visit(&(flag){.name = "man", .help = "print this help as a man page"});
    visit(&(flag){.name = "version", .help = "print the version"});
}

void help_print(const command *command) {
    printf("Usage: %s %s\n\n%s\n\nFlags:\n", command->name, command->usage, command->summary);
    help_visit_flags(command, print_flag);
    if (command->notes) {
        printf("\n%s\n", command->notes);
    }
    printf("\nExit status: " HELP_EXIT_STATUS "\n\nExample:\n");
    print_indented(command->example);
}
