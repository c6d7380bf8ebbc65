/* Text from a user, such as a name, written so that another language takes it as text and as
 * nothing else. CSV, XML and JSON are in io/text/format.h, and gnuplot's variables in gnuplot.h. */
#ifndef HARNESS_MARKUP_H
#define HARNESS_MARKUP_H

#include <stdio.h>

/* One word of a shell command, on one line, in quotes if it needs them. */
void markup_shell_word(FILE *stream, const char *word);

/* A cell of a table. Control characters, and bytes that are not UTF-8, become '?'. */
void markup_latex(FILE *stream, const char *text);
void markup_markdown(FILE *stream, const char *text);

#endif
