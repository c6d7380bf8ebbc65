/* An NPY file starts with a magic string, two bytes of version, the header's length, and a Python
 * literal such as {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }. */
#include "io/binary/npy.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"

enum { MAGIC_SIZE = 6, PREFIX_SIZE = 10, HEADER_MAX = 65535, ALIGNMENT = 64, WORD_SIZE = 24 };

bool npy_detect(const input *input) {
    return input_has(input, 0, MAGIC, MAGIC_SIZE);
}

/* Skips blanks, and then `token` if it is next. */
static bool take(const char **at, const char *token) {
    *at += strspn(*at, " \t\r\n");
    const bool found = strncmp(*at, token, strlen(token)) == 0;
    *at += found ? strlen(token) : 0;
    return found;
}

static bool take_string(const char **at, char word[WORD_SIZE]) {
    const char *quote = take(at, "'") ? "'" : take(at, "\"") ? "\"" : NULL;
    const size_t length = quote ? strcspn(*at, quote) : 0;
    if (!quote || length >= WORD_SIZE) {
        return false;
    }
    snprintf(word, WORD_SIZE, "%.*s", (int)length, *at);
    *at += length;
    return take(at, quote);
}

static exit_status malformed(void) {
    return LGF_FAIL(STATUS_BAD_INPUT, "the NPY header is malformed");
}

static exit_status read_type(const char **at, binary_layout *layout) {
    char word[WORD_SIZE] = "a record";
    if (take_string(at, word) && word[0] && strchr("<>|=", word[0])) {
        static const char known[] = " f2 f4 f8 c8 c16 b1 i1 i2 i4 i8 u1 u2 u4 u8 ";
        char spaced[WORD_SIZE + 2];
        snprintf(spaced, sizeof spaced, " %s ", word + 1);
        if (!strchr(word, ' ') && strstr(known, spaced)) {
            const bool is_complex = word[1] == 'c';
            const int size = (int)strtol(word + 2, NULL, 10);
            const bool big_endian = word[0] == '>' || (word[0] != '<' && HOST_BIG_ENDIAN);
            layout->type = is_complex ? (binary_type){'f', size / 2, big_endian, true}
                                      : (binary_type){word[1], size, big_endian, false};
            return STATUS_DONE;
        }
    }
    layout->type.kind = 0;
    return LGF_FAIL(STATUS_BAD_INPUT,
                    "the NPY type (%s) is not supported; save the array as float64, float32, "
                    "complex128 or integers",
                    word);
}

static exit_status read_order(const char **at, binary_layout *layout) {
    layout->fortran_order = take(at, "True");
    return layout->fortran_order || take(at, "False") ? STATUS_DONE : malformed();
}

static exit_status read_shape(const char **at, binary_layout *layout) {
    if (!take(at, "(")) {
        return malformed();
    }
    int axes = 0;
    for (bool separated = true; !take(at, ")"); axes++) {
        if (!separated || !isdigit((unsigned char)**at)) {
            return malformed();
        }
        char *end = NULL;
        errno = 0;
        const int64_t length = strtoll(*at, &end, 10);
        if (errno != 0) {
            return LGF_FAIL(STATUS_BAD_INPUT, "the shape in the NPY header is too large");
        }
        if (axes < ARRAY_AXES_MAX) {
            layout->shape[axes] = length;
        }
        *at = end + (*end == 'L'); /* as Python 2 wrote it */
        separated = take(at, ",");
    }
    layout->axes = axes < ARRAY_AXES_MAX ? axes : ARRAY_AXES_MAX;
    if (axes < 1 || axes > ARRAY_AXES_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the array's shape has %d axes, which is too %s", axes,
                        axes < 1 ? "few" : "many");
    }
    return STATUS_DONE;
}

static exit_status parse_header(const char *at, binary_layout *layout) {
    enum { KEYS = 3 };
    static const struct {
        const char *name;
        exit_status (*read)(const char **at, binary_layout *layout);
    } keys[KEYS] = {{"descr", read_type}, {"fortran_order", read_order}, {"shape", read_shape}};
    bool seen[KEYS] = {false};
    for (int count = 0; count < KEYS; count++) {
        char word[WORD_SIZE];
        if (!take(&at, count == 0 ? "{" : ",") || !take_string(&at, word) || !take(&at, ":")) {
            return malformed();
        }
        int key = 0;
        while (key < KEYS && strcmp(word, keys[key].name) != 0) {
            key++;
        }
        exit_status status = key < KEYS && !seen[key] ? keys[key].read(&at, layout) : malformed();
        if (status != STATUS_DONE) {
            return status;
        }
        seen[key] = true;
    }
    take(&at, ",");
    return take(&at, "}") && take(&at, "") && *at == '\0' ? STATUS_DONE : malformed();
}

static exit_status read_exactly(input *input, void *bytes, size_t size) {
    size_t count = 0;
    exit_status status = input_read(input, bytes, size, &count);
    if (status == STATUS_DONE && count < size) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is truncated: it ends at byte %" PRId64 ", inside the NPY header",
                        input->name, input->position);
    }
    return status;
}

static exit_status read_header_length(input *input, size_t *length) {
    unsigned char start[MAGIC_SIZE + 2];
    exit_status status = read_exactly(input, start, sizeof start);
    if (status != STATUS_DONE) {
        return status;
    }
    const int version = start[MAGIC_SIZE];
    if (!npy_detect(input) || version < 1 || version > 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is not an NPY file of version 1, 2 or 3",
                        input->name);
    }
    double value = 0;
    status = binary_read(input, (binary_type){'u', version == 1 ? 2 : 4, false, false}, 1, &value);
    if (status == STATUS_DONE && value > HEADER_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s: an NPY header of %.0f bytes is too long",
                        input->name, value);
    }
    *length = status == STATUS_DONE ? (size_t)value : 0;
    return status;
}

exit_status npy_read_header(input *input, binary_layout *layout) {
    char header[HEADER_MAX + 1];
    size_t length = 0;
    exit_status status = read_header_length(input, &length);
    if (status == STATUS_DONE) {
        status = read_exactly(input, header, length);
    }
    if (status != STATUS_DONE) {
        return status;
    }
    header[length] = '\0';
    status = parse_header(header, layout);
    return status == STATUS_DONE ? binary_check_size(input, layout)
                                 : LGF_FAIL(status, "%s: %s", input->name, lgf_last_error());
}

exit_status npy_read(input *input, array *array) {
    binary_layout layout = {.axes = 0};
    *array = (struct array){.values = NULL};
    exit_status status = npy_read_header(input, &layout);
    return status == STATUS_DONE ? binary_read_array(input, &layout, array) : status;
}

void npy_write_layout(FILE *stream, const binary_layout *layout) {
    const binary_type type = layout->type;
    char header[4 * ALIGNMENT];
    int length = snprintf(
        header, sizeof header, "{'descr': '%c%c%d', 'fortran_order': %s, 'shape': (",
        type.big_endian ? '>' : '<', type.is_complex ? 'c' : type.kind,
        type.is_complex ? 2 * type.size : type.size, layout->fortran_order ? "True" : "False");
    for (int axis = 0; axis < layout->axes; axis++) {
        const char *after = axis < layout->axes - 1 ? ", " : axis == 0 ? ",), }" : "), }";
        length += snprintf(header + length, sizeof header - (size_t)length, "%" PRId64 "%s",
                           layout->shape[axis], after);
    }
    /* Any array that a disk can hold has its data at byte 128. */
    const int padded = ((length + PREFIX_SIZE) / ALIGNMENT + 1) * ALIGNMENT - PREFIX_SIZE;
    fprintf(stream, "%s%c%c%c%c%-*s\n", MAGIC, 1, 0, padded, 0, padded - 1, header);
}

void npy_write_array_header(FILE *stream, const array *array) {
    binary_layout layout = {{'f', sizeof(double), false, array->is_complex}, .axes = array->axes};
    memcpy(layout.shape, array->shape, sizeof layout.shape);
    npy_write_layout(stream, &layout);
}
