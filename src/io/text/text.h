/* Reads the lines of a text file as UTF-8, whatever its encoding and its line ends. */
#ifndef IO_TEXT_H
#define IO_TEXT_H

#include "io/system/input.h"

/* Room for a row of a million numbers with all their digits. */
enum { TEXT_LINE_MAX = 32 << 20, TEXT_BUFFER_SIZE = 65536 };

typedef struct text_reader {
    input *input;
    char *line; /* without its end; the owner frees it */
    size_t length;
    size_t capacity;
    int64_t number; /* of the latest line, from 1 */

    size_t unit; /* the bytes in a code unit: 1, 2 or 4 */
    bool big_endian;
    bool after_return; /* a line feed now would belong to the last line */
    size_t at;         /* the next byte of `buffer` to decode */
    size_t end;        /* one past the last that was read */
    unsigned char buffer[TEXT_BUFFER_SIZE];
} text_reader;

/* Finds the encoding. `reader` starts as zeros. */
void text_start(text_reader *reader, input *input);

/* Reads the next line into `line`. With `append` it goes after the last one and a line feed. */
exit_status text_next(text_reader *reader, bool append, bool *found);

#endif
