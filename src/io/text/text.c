#include "io/text/text.h"

#include "io/system/grow.h"

#include <inttypes.h>
#include <string.h>

#define END_OF_FILE UINT32_MAX

enum { UTF8_MAX = 4 };

/* Numbers are ASCII, so UTF-16 shows even without a byte-order mark: every other byte is zero. */
void text_start(text_reader *reader, input *input) {
    reader->input = input;
    const unsigned char *head = input->head;
    reader->unit = 1;
    if (input_has(input, 0, "\xff\xfe\0\0", 4) || input_has(input, 0, "\0\0\xfe\xff", 4)) {
        reader->unit = 4;
        reader->big_endian = head[0] == 0;
    } else if (input_has(input, 0, "\xff\xfe", 2) || input_has(input, 0, "\xfe\xff", 2)) {
        reader->unit = 2;
        reader->big_endian = head[0] == 0xfe;
    } else if (input->head_size >= 2 && (head[0] == 0) != (head[1] == 0)) {
        reader->unit = 2;
        reader->big_endian = head[0] == 0;
    }
}

static exit_status refuse(const text_reader *reader, const char *cause) {
    return LGF_FAIL(STATUS_BAD_INPUT, "%s, line %" PRId64 ": %s", reader->input->name,
                    reader->number + 1, cause);
}

static exit_status next_unit(text_reader *reader, uint32_t *unit) {
    *unit = END_OF_FILE;
    if (reader->at == reader->end) {
        reader->at = 0;
        exit_status status =
            input_read(reader->input, reader->buffer, sizeof reader->buffer, &reader->end);
        if (status != STATUS_DONE || reader->end == 0) {
            return status;
        }
    }
    if (reader->end - reader->at < reader->unit) {
        return refuse(reader, "the file is truncated in the middle of a character");
    }
    const unsigned char *bytes = reader->buffer + reader->at;
    reader->at += reader->unit;
    *unit = 0;
    for (size_t i = 0; i < reader->unit; i++) {
        *unit = *unit << 8 | bytes[reader->big_endian ? i : reader->unit - 1 - i];
    }
    return *unit > 0 && *unit <= 0x10ffff
               ? STATUS_DONE
               : refuse(reader, "this is binary data, not text; save the numbers as CSV");
}

/* Reads a code point of UTF-16 or UTF-32, or one byte of any other encoding. */
static exit_status next_character(text_reader *reader, uint32_t *character) {
    exit_status status = next_unit(reader, character);
    if (status == STATUS_DONE && *character >> 10 == 0xd800 >> 10) {
        uint32_t low = 0;
        status = next_unit(reader, &low);
        if (status == STATUS_DONE && low >> 10 != 0xdc00 >> 10) {
            return refuse(reader, "this is not valid UTF-16 text");
        }
        *character = 0x10000 + ((*character & 0x3ff) << 10 | (low & 0x3ff));
    }
    return status;
}

static exit_status make_room(text_reader *reader, size_t bytes) {
    if (reader->length > TEXT_LINE_MAX) {
        return refuse(reader, "the line is too long, over 32 MiB; a large array belongs in NPY");
    }
    reader->line = grow(reader->line, &reader->capacity, reader->length + bytes + 1, 1);
    return reader->line ? STATUS_DONE : STATUS_FAILURE;
}

/* Appends a code point to the line as UTF-8, or a single byte as it is. */
static void put(text_reader *reader, uint32_t character) {
    if (reader->unit == 1 || character < 0x80) {
        reader->line[reader->length++] = (char)character;
        return;
    }
    int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    reader->line[reader->length++] = (char)(0xff80 >> following | character >> 6 * following);
    while (following-- > 0) {
        reader->line[reader->length++] = (char)(0x80 | (character >> 6 * following & 0x3f));
    }
}

/* The fast path for encodings of single bytes: copies all up to the next control character. */
static exit_status put_plain_run(text_reader *reader) {
    size_t end = reader->at;
    while (reader->unit == 1 && end < reader->end && reader->buffer[end] > '\r') {
        end++;
    }
    exit_status status = make_room(reader, end - reader->at + UTF8_MAX);
    if (status == STATUS_DONE && end > reader->at) {
        memcpy(reader->line + reader->length, reader->buffer + reader->at, end - reader->at);
        reader->length += end - reader->at;
        reader->at = end;
        reader->after_return = false;
    }
    return status;
}

exit_status text_next(text_reader *reader, bool append, bool *found) {
    *found = false;
    if (append) {
        reader->line[reader->length++] = '\n';
    } else {
        reader->length = 0;
    }
    const size_t start = reader->length;
    for (;;) {
        uint32_t character = 0;
        exit_status status = put_plain_run(reader);
        if (status == STATUS_DONE) {
            status = next_character(reader, &character);
        }
        if (status != STATUS_DONE) {
            return status;
        }
        const bool ends_last_line = character == '\n' && reader->after_return;
        reader->after_return = character == '\r';
        if (character != END_OF_FILE && character != '\n' && character != '\r') {
            put(reader, character);
        } else if (!ends_last_line) {
            reader->line[reader->length] = '\0';
            *found = character != END_OF_FILE || reader->length > start;
            reader->number += *found;
            return STATUS_DONE;
        }
    }
}
