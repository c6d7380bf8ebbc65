/* Writes numbers as text that reads back exactly, and any bytes as safe text for CSV, XML, JSON or
 * a terminal. */
#ifndef IO_FORMAT_H
#define IO_FORMAT_H

#include <stdint.h>
#include <stdio.h>

/* Room for any number below, with its final NUL. */
enum { NUMBER_TEXT_SIZE = 32 };

/* The fewest digits that read back to the same double: 0.1, 3, 1e-05, nan, -inf. Like
 * format_integer, it returns the length. */
size_t format_real(char *text, double value);
size_t format_integer(char *text, int64_t value);

/* format_real with 3.0 for 3, so that no row of a grid can be taken for column numbers. */
size_t format_grid_value(char *text, double value);

/* format_real for one use in an argument list: printf("%s", real_text(x).text). */
typedef struct number_text {
    char text[NUMBER_TEXT_SIZE];
} number_text;

number_text real_text(double value);

/* Writes one CSV field, in quotes if a reader could take it for anything else. */
void format_csv_field(FILE *stream, const char *text);

/* The length of the UTF-8 character at `text`, or 0 for a control character or invalid bytes. */
int format_character_length(const char *text);

/* Puts a space for each control character of ASCII, and '?' for other control characters and for
 * bytes that are not UTF-8. */
void format_make_printable(char *text);

/* Write any bytes as text in XML, or as a JSON string with its quotes. Invalid UTF-8, and any
 * control character but a line break, becomes '?'. */
void format_xml_text(FILE *stream, const char *text);
void format_json_string(FILE *stream, const char *text);

#endif
