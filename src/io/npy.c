/* An NPY file starts with a magic string, two bytes of version, the header's length, and a Python
 * literal such as {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }. */
#include "io/npy.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"

enum { MAGIC_SIZE = 6, HEADER_MAX = 65535, ALIGNMENT = 64, WORD_SIZE = 24 };

bool npy_detect(const input *input) {
    return input->head_size >= MAGIC_SIZE && memcmp(input->head, MAGIC, MAGIC_SIZE) == 0;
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
    if (take_string(at, word) && strlen(word) == 3 && strchr("<>|=", word[0])) {
        const char kind = word[1];
        const char *sizes = kind == 'f' ? "248" : kind == 'b' ? "1" : "1248";
        const bool native_big = word[0] != '<' && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
        if (strchr("fiub", kind) && strchr(sizes, word[2])) {
            layout->type = (binary_type){kind, word[2] - '0', word[0] == '>' || native_big};
            return STATUS_DONE;
        }
    }
    return LGF_FAIL(STATUS_BAD_INPUT,
                    "the NPY type (%s) is not supported; save the array as float64, float32 or "
                    "integers",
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
    if (axes < 1 || axes > ARRAY_AXES_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the array's shape has %d axes, which is too %s", axes,
                        axes < 1 ? "few" : "many");
    }
    layout->axes = axes;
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
    status = binary_read(input, (binary_type){'u', version == 1 ? 2 : 4, false}, 1, &value);
    if (status == STATUS_DONE && value > HEADER_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s: an NPY header of %.0f bytes is too long",
                        input->name, value);
    }
    *length = status == STATUS_DONE ? (size_t)value : 0;
    return status;
}

exit_status npy_read_header(input *input, binary_layout *layout) {
    *layout = (binary_layout){.axes = 0};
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
    binary_layout layout;
    *array = (struct array){.values = NULL};
    exit_status status = npy_read_header(input, &layout);
    return status == STATUS_DONE ? binary_read_array(input, &layout, array) : status;
}

void npy_write_header(FILE *stream, int axes, const int64_t *shape) {
    /* Three axes of any valid length fit, so the data always starts at byte 128. */
    enum { LENGTH = 2 * ALIGNMENT - MAGIC_SIZE - 4 };
    char header[2 * LENGTH] = "{'descr': '<f8', 'fortran_order': False, 'shape': (";
    for (int axis = 0; axis < axes; axis++) {
        const char *after = axis < axes - 1 ? ", " : axes == 1 ? ",), }" : "), }";
        const size_t used = strlen(header);
        snprintf(header + used, sizeof header - used, "%" PRId64 "%s", shape[axis], after);
    }
    fprintf(stream, "%s%c%c%c%c%-*s\n", MAGIC, 1, 0, LENGTH, 0, LENGTH - 1, header);
}
