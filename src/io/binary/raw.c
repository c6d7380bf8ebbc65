#include "io/binary/raw.h"

#include "io/system/grow.h"
#include "lib/base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const raw_type_names[] = {"auto",       "float64",   "float32",
                                      "complex128", "complex64", NULL};
const char *const raw_order_names[] = {"auto", "little", "big", NULL};

enum { CHUNK = 65536 };

/* Record markers make a file at most this many times the size of its numbers: each float32 in a
 * record of its own, between markers of 8 bytes. */
enum { MARKED_GROWTH_MAX = 5 };

/* Empirical. The byte order is judged on so many non-zero numbers, and counts as wrong if they are
 * so many times rougher than in the other order. */
enum { ORDER_SAMPLE = 65536, ORDER_CONTRAST = 8 };

typedef struct raw_bytes {
    unsigned char *bytes;
    size_t size;
    bool marked; /* the markers of Fortran's records have been taken out */
} raw_bytes;

binary_type raw_binary_type(raw_type type, bool big_endian) {
    const bool single = type == RAW_FLOAT32 || type == RAW_COMPLEX64;
    return (binary_type){'f', single ? sizeof(float) : sizeof(double), big_endian,
                         type >= RAW_COMPLEX128};
}

static double entry_bytes(raw_type type) {
    return binary_bytes(&(binary_layout){raw_binary_type(type, false), .axes = 0});
}

static exit_status refuse_size(const input *input, raw_format format, double there, bool marked) {
    const double bytes = format.entries * entry_bytes(format.type);
    lgf_set_error("%s is %s: its shape needs %.16g bytes of data, and %s %.16g", input->name,
                  bytes > there ? "truncated" : "too long", bytes,
                  marked ? "its Fortran records hold" : "it has", there);
    for (raw_type other = RAW_FLOAT64; other <= RAW_COMPLEX64; other++) {
        const double held = there / entry_bytes(other);
        if (held > 0 && (held == format.entries || held == format.packed_entries)) {
            return LGF_FAIL(STATUS_BAD_INPUT, "%s. That is the size of %s: if so, give --dtype %s",
                            lgf_last_error(), raw_type_names[other], raw_type_names[other]);
        }
    }
    return STATUS_BAD_INPUT;
}

/* Reads the file into a buffer that grows as the data arrives. It stops soon after `most` bytes. */
static exit_status read_bytes(input *input, double most, raw_bytes *file) {
    size_t capacity = 0;
    exit_status status = STATUS_DONE;
    for (size_t count = CHUNK;
         status == STATUS_DONE && count == CHUNK && (double)file->size <= most;
         file->size += count) {
        const size_t known = input->size > (int64_t)file->size ? (size_t)input->size : file->size;
        file->bytes = grow(file->bytes, &capacity, known + CHUNK, 1);
        status = file->bytes ? input_read(input, file->bytes + file->size, CHUNK, &count)
                             : STATUS_FAILURE;
    }
    return status;
}

/* Whether the file is all records, each with its length before and after it. A length is negative
 * where gfortran continues a record past 2 GiB. With `strip` the markers are taken out. */
static bool follow_records(raw_bytes *file, binary_type marker, bool strip) {
    const size_t width = (size_t)marker.size;
    size_t kept = 0;
    for (size_t at = 0; at < file->size;) {
        const size_t left = file->size - at;
        const double length = left > 2 * width ? fabs(binary_decode(file->bytes + at, marker)) : 0;
        if (length < sizeof(float) || length > (double)(left - 2 * width) ||
            fabs(binary_decode(file->bytes + at + width + (size_t)length, marker)) != length) {
            return false;
        }
        if (strip) {
            memmove(file->bytes + kept, file->bytes + at + width, (size_t)length);
        }
        kept += (size_t)length;
        at += (size_t)length + 2 * width;
    }
    file->size = strip ? kept : file->size;
    return true;
}

/* Takes out Fortran's record markers, of 8 or 4 bytes, if the file has them. They also settle an
 * open byte order. */
static void strip_markers(raw_bytes *file, int *order) {
    for (int form = 0; form < 4 && !file->marked && file->size > 0; form++) {
        const binary_type marker = {'i', form < 2 ? 8 : 4, form % 2, false};
        file->marked = follow_records(file, marker, false) && follow_records(file, marker, true);
        if (file->marked && *order == RAW_ORDER_AUTO) {
            *order = marker.big_endian ? RAW_BIG_ENDIAN : RAW_LITTLE_ENDIAN;
        }
    }
}

/* How far the exponent jumps from number to number, in all, where 1 is half of its range. In the
 * wrong order it is random, and round numbers become subnormal, which counts as such a jump. */
static double roughness_as(const unsigned char *bytes, size_t count, binary_type type) {
    const bool single = type.size == sizeof(float);
    double total = 0;
    double last = NAN;
    for (size_t i = 0, seen = 0; i < count && seen < ORDER_SAMPLE; i++) {
        const double size = fabs(binary_decode(bytes + i * (size_t)type.size, type));
        seen += size != 0;
        if (isfinite(size) && size >= (single ? FLT_MIN : DBL_MIN)) {
            total += fmax(0, fabs(logb(size) - last)) / (single ? FLT_MAX_EXP : DBL_MAX_EXP);
            last = logb(size);
        } else if (size > 0 && isfinite(size)) {
            total++;
        }
    }
    return total;
}

void raw_roughness(const void *bytes, size_t count, binary_type type, double roughness[2]) {
    for (int big = 0; big < 2; big++) {
        type.big_endian = big;
        roughness[big] = roughness_as(bytes, count, type);
    }
}

exit_status raw_judge_order(const char *name, const double roughness[2]) {
    if (roughness[0] >= ORDER_CONTRAST * roughness[1] + 1) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s makes sense only in the other byte order, big-endian; give "
                        "--byte-order big or little",
                        name);
    }
    return STATUS_DONE;
}

static exit_status check(const input *input, const raw_bytes *file, raw_format format) {
    const raw_type type = format.type;
    const double held = (double)file->size / entry_bytes(type);
    if (held == 0 || (held != format.entries && held != format.packed_entries)) {
        return refuse_size(input, format, (double)file->size, file->marked);
    }
    if (format.order != RAW_ORDER_AUTO) {
        return STATUS_DONE;
    }
    const binary_type stored = raw_binary_type(type, false);
    double roughness[2];
    raw_roughness(file->bytes, file->size / (size_t)stored.size, stored, roughness);
    return raw_judge_order(input->name, roughness);
}

exit_status raw_read(input *input, raw_format format, array *array) {
    *array = (struct array){.axes = 1};
    format.type = format.type == RAW_AUTO && format.is_complex ? RAW_COMPLEX128 : format.type;
    const double most = MARKED_GROWTH_MAX * format.entries * entry_bytes(format.type);
    if ((double)input->size > most) {
        return refuse_size(input, format, (double)input->size, false);
    }
    raw_bytes file = {0};
    exit_status status =
        (double)input->size > lgf_memory_limit()
            ? LGF_FAIL(STATUS_BAD_INPUT, "%s is too large for the memory at hand", input->name)
            : read_bytes(input, most + CHUNK, &file);
    if (status == STATUS_DONE && (double)file.size > most + CHUNK) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "%s is too long for its shape", input->name);
    }
    if (status == STATUS_DONE) {
        strip_markers(&file, &format.order);
        status = check(input, &file, format);
    }
    if (status != STATUS_DONE) {
        free(file.bytes);
        return status;
    }
    const binary_type stored = raw_binary_type(format.type, format.order == RAW_BIG_ENDIAN);
    size_t capacity = 0;
    array->shape[0] = (int64_t)((double)file.size / entry_bytes(format.type));
    array->is_complex = stored.is_complex;
    array->values = grow(file.bytes, &capacity, array_doubles(array), sizeof(double));
    if (!array->values) {
        return STATUS_FAILURE;
    }
    binary_widen(stored, array_doubles(array), array->values);
    return STATUS_DONE;
}
