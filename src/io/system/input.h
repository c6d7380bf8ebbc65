/* A file or standard input, whose first bytes can be looked at before it is read. */
#ifndef IO_INPUT_H
#define IO_INPUT_H

#include "io/exit_status.h"

#include <stdio.h>

enum { INPUT_HEAD_SIZE = 4096 };

typedef struct input {
    FILE *stream;
    const char *name; /* for messages */
    int64_t size;     /* in bytes, or -1 for a pipe */
    int64_t position; /* the bytes handed out so far */
    size_t head_size;
    unsigned char head[INPUT_HEAD_SIZE]; /* the first head_size bytes of the file */
} input;

/* "-" is standard input. `path` must outlive the input. A file that one of the program's outputs
 * would overwrite is refused; see io/system/claim.h. */
exit_status input_open(input *input, const char *path);

/* Like input_open, for a file that an output is allowed to replace, as in a solve in place. */
exit_status input_open_in_place(input *input, const char *path);

/* Reads from an open stream, which input_close closes. */
exit_status input_attach(input *input, FILE *stream, const char *name);

/* Whether the file has these bytes at this offset, within its first INPUT_HEAD_SIZE bytes. */
bool input_has(const input *input, size_t offset, const char *bytes, size_t size);

/* Reads the next bytes, starting with those of `head`. *count is less than `size` only at the end
 * of the file. */
exit_status input_read(input *input, void *bytes, size_t size, size_t *count);

/* Harmless after a failed open. */
void input_close(input *input);

#endif
