#include "harness/markup.h"

#include "io/text/format.h"

#include <string.h>

void markup_shell_word(FILE *stream, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/";
    if (*word && word[strspn(word, plain)] == '\0') {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    while (*word) {
        const int length = format_character_length(word);
        if (*word == '\'') {
            fputs("'\\''", stream);
        } else if (length == 0) {
            fprintf(stream, "'$'\\%03o''", (unsigned char)*word);
        } else {
            fprintf(stream, "%.*s", length, word);
        }
        word += length > 0 ? length : 1;
    }
    fputc('\'', stream);
}

/* `escape` writes each character that is in `special`. */
static void write_text(FILE *stream, const char *text, const char *special,
                       void (*escape)(FILE *stream, const char *at)) {
    while (*text) {
        const int length = format_character_length(text);
        if (length == 0) {
            fputc('?', stream);
        } else if (strchr(special, *text)) {
            escape(stream, text);
        } else {
            fprintf(stream, "%.*s", length, text);
        }
        text += length > 0 ? length : 1;
    }
}

static void escape_latex(FILE *stream, const char *at) {
    static const char named[] = "\\^~<>|`";
    static const char *const names[] = {"backslash", "asciicircum", "asciitilde", "less",
                                        "greater",   "bar",         "asciigrave"};
    const char *found = strchr(named, *at);
    if (found) {
        fprintf(stream, "\\text%s{}", names[found - named]);
    } else if (*at == '-') {
        /* Two hyphens would join into a dash. */
        fputs(at[1] == '-' ? "-{}" : "-", stream);
    } else {
        /* At the start of a row, [ and * would be taken as arguments of the \\ before it. */
        fprintf(stream, strchr("[]*", *at) ? "{%c}" : "\\%c", *at);
    }
}

void markup_latex(FILE *stream, const char *text) {
    write_text(stream, text, "\\^~<>|`-[]*#$%&_{}", escape_latex);
}

static void escape_markdown(FILE *stream, const char *at) {
    fprintf(stream, "\\%c", *at);
}

void markup_markdown(FILE *stream, const char *text) {
    write_text(stream, text, "\\`*_[]<>|&~$", escape_markdown);
}
