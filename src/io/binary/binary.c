#include "io/binary/binary.h"

#include "io/system/grow.h"
#include "lib/base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 8192 };

/* The largest array, in bytes: more than any machine has, and exact in a double and in an int64_t.
 */
#define BYTES_MAX 0x1p53

double binary_entries(const binary_layout *layout) {
    double entries = 1;
    for (int axis = 0; axis < layout->axes; axis++) {
        entries *= (double)layout->shape[axis];
    }
    return entries;
}

double binary_bytes(const binary_layout *layout) {
    return binary_entries(layout) * layout->type.size * (layout->type.is_complex ? 2 : 1);
}

exit_status binary_check_size(const input *input, const binary_layout *layout) {
    const double bytes = binary_bytes(layout);
    const double there = (double)(input->size - input->position);
    if (bytes <= 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s: the array is empty", input->name);
    }
    if (input->size >= 0 && bytes != there) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is %s: its shape needs %.16g bytes of data, and it has %.16g, ending "
                        "at byte %" PRId64,
                        input->name, bytes > there ? "truncated" : "too long", bytes, there,
                        input->size);
    }
    if (bytes > fmin(BYTES_MAX, (double)SIZE_MAX / sizeof(double))) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s: its shape needs %.3g bytes, which is too large",
                        input->name, bytes);
    }
    return STATUS_DONE;
}

/* IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
static double half_to_double(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    double magnitude = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    if (exponent == 31) {
        magnitude = fraction == 0 ? INFINITY : NAN;
    }
    return bits >> 15 ? -magnitude : magnitude;
}

double binary_decode(const unsigned char *bytes, binary_type type) {
    const unsigned char top = bytes[type.big_endian ? 0 : type.size - 1];
    const bool negative = type.kind == 'i' && top >> 7;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (int i = 0; i < type.size; i++) {
        bits = bits << 8 | bytes[type.big_endian ? i : type.size - 1 - i];
    }
    if (type.kind != 'f') {
        return negative ? -(double)-bits : (double)(type.kind == 'b' ? bits != 0 : bits);
    }
    if (type.size == sizeof(double)) {
        return (union {
                   uint64_t bits;
                   double value;
               }){bits}
            .value;
    }
    if (type.size == sizeof(float)) {
        return (union {
                   uint32_t bits;
                   float value;
               }){(uint32_t)bits}
            .value;
    }
    return half_to_double(bits);
}

void binary_widen(binary_type type, size_t count, double *values) {
    if (type.kind != 'f' || type.size != sizeof(double) || type.big_endian != HOST_BIG_ENDIAN) {
        /* From the end, so that widening overwrites only what has been decoded. */
        for (size_t i = count; i-- > 0;) {
            values[i] = binary_decode((unsigned char *)values + i * (size_t)type.size, type);
        }
    }
}

exit_status binary_read(input *input, binary_type type, size_t count, double *values) {
    const size_t size = (size_t)type.size;
    size_t got = 0;
    exit_status status = input_read(input, values, count * size, &got);
    if (status == STATUS_DONE && got < count * size) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is truncated: it ends at byte %" PRId64 ", before its shape is filled",
                        input->name, input->position);
    }
    if (status == STATUS_DONE) {
        binary_widen(type, count, values);
    }
    return status;
}

/* From a pipe, the array grows as the data arrives, so that a header which claims a huge shape
 * takes no memory. */
static exit_status read_values(input *input, binary_type type, array *array) {
    const size_t doubles = array_doubles(array);
    size_t capacity = 0;
    exit_status status = STATUS_DONE;
    for (size_t done = 0; done < doubles && status == STATUS_DONE; done += CHUNK) {
        const size_t count = doubles - done < CHUNK ? doubles - done : CHUNK;
        array->values = grow(array->values, &capacity, input->size < 0 ? done + count : doubles,
                             sizeof(double));
        status = array->values ? binary_read(input, type, count, array->values + done)
                               : LGF_FAIL(STATUS_FAILURE, "%s: %s", input->name, lgf_last_error());
    }
    char extra = 0;
    size_t extras = 0;
    if (status == STATUS_DONE) {
        status = input_read(input, &extra, 1, &extras);
    }
    if (extras > 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is too long: its shape is filled at byte %" PRId64,
                        input->name, input->position - 1);
    }
    return status;
}

/* A transpose of the first index i with the last index k. Any axes between them count as one, with
 * the index j in C order and `stored` in Fortran's. */
exit_status binary_to_c_order(array *array) {
    const int64_t first = array->shape[0];
    const int64_t second = array->axes > 2 ? array->shape[1] : 1;
    const int64_t third = array->axes > 3 ? array->shape[2] : 1;
    const int64_t middle = second * third;
    const int64_t last = array->shape[array->axes - 1];
    const int64_t parts = array->is_complex ? 2 : 1;
    double *ordered = lgf_allocate(array_doubles(array), sizeof *ordered);
    if (!ordered) {
        return STATUS_FAILURE;
    }
    /* A few values of k at a time, so that both arrays are walked by whole cache lines. */
    enum { BAND = 8 };
    for (int64_t j = 0; j < middle; j++) {
        const int64_t stored = j % third * second + j / third;
        for (int64_t band = 0; band < last; band += BAND) {
            for (int64_t i = 0; i < first; i++) {
                for (int64_t k = band; k < last && k < band + BAND; k++) {
                    double *to = ordered + ((i * middle + j) * last + k) * parts;
                    const double *from =
                        array->values + ((k * middle + stored) * first + i) * parts;
                    to[0] = from[0];
                    to[parts - 1] = from[parts - 1];
                }
            }
        }
    }
    free(array->values);
    array->values = ordered;
    return STATUS_DONE;
}

exit_status binary_read_array(input *input, const binary_layout *layout, array *array) {
    *array = (struct array){.axes = layout->axes, .is_complex = layout->type.is_complex};
    memcpy(array->shape, layout->shape, sizeof array->shape);
    exit_status status = binary_check_size(input, layout);
    if (status == STATUS_DONE &&
        (double)array_doubles(array) * sizeof(double) > lgf_memory_limit()) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s: its shape has %zu entries, too large for the memory at hand",
                        input->name, array_entries(array));
    }
    if (status == STATUS_DONE) {
        status = read_values(input, layout->type, array);
    }
    if (status == STATUS_DONE && layout->fortran_order && layout->axes > 1) {
        status = binary_to_c_order(array);
    }
    if (status != STATUS_DONE) {
        free(array->values);
        array->values = NULL;
    }
    return status;
}

void binary_write(FILE *stream, size_t count, const double *values) {
    if (!HOST_BIG_ENDIAN) {
        fwrite(values, sizeof *values, count, stream);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        bits = __builtin_bswap64(bits);
        fwrite(&bits, sizeof bits, 1, stream);
    }
}

void binary_to_little_endian(size_t count, double *values) {
    /* Swapping the bytes is its own inverse. */
    binary_widen(BINARY_FLOAT64, count, values);
}
