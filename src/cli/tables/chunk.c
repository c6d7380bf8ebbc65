#include "cli/tables/chunk.h"

#include "io/text/format.h"

enum { TEXT_SIZE = 65536, ROW_SIZE = (LGF_AXES_MAX + 3) * NUMBER_TEXT_SIZE };

void chunk_locate(const chunk *chunk, size_t entry, int64_t *point) {
    size_t rest = entry;
    for (int axis = chunk->axes - 1; axis >= 0; axis--) {
        if (chunk->indices[0]) {
            point[axis] = chunk->indices[axis][entry];
        } else {
            const size_t length = (size_t)lgf_length(chunk->ranges[axis]);
            point[axis] = chunk->ranges[axis].first + (int64_t)(rest % length);
            rest /= length;
        }
    }
}

/* From its first corner, a chunk takes the last axes whole while they fit, then a part of one axis,
 * and a single index of any before that. */
static void extend(chunk *chunk, const lgf_range *whole, int64_t limit) {
    chunk->count = 1;
    for (int axis = chunk->axes - 1; axis >= 0; axis--) {
        lgf_range *range = &chunk->ranges[axis];
        const int64_t left = whole[axis].last - range->first + 1;
        const int64_t length = left < limit ? left : limit;
        range->last = range->first + length - 1;
        chunk->count *= (size_t)length;
        limit = length == lgf_length(whole[axis]) ? limit / length : 1;
    }
}

void chunk_first(chunk *chunk, const lgf_range *whole, int64_t limit) {
    for (int axis = 0; axis < chunk->axes; axis++) {
        chunk->ranges[axis] = whole[axis];
    }
    extend(chunk, whole, limit);
}

bool chunk_next(chunk *chunk, const lgf_range *whole, int64_t limit) {
    for (int axis = chunk->axes - 1; axis >= 0 && !chunk->indices[0]; axis--) {
        lgf_range *range = &chunk->ranges[axis];
        if (range->last < whole[axis].last) {
            range->first = range->last + 1;
            extend(chunk, whole, limit);
            return true;
        }
        range->first = whole[axis].first;
    }
    return false;
}

void chunk_write_header(const chunk *chunk, FILE *stream) {
    fprintf(stream, "n,m,%s%s%s\n", chunk->axes == 3 ? "l," : "",
            chunk->is_complex ? "real,imag" : "value",
            chunk->errors || chunk->texts ? ",error" : "");
}

exit_status chunk_write_rows(const chunk *chunk, const output *output) {
    char text[TEXT_SIZE];
    char *at = text;
    for (size_t entry = 0; entry < chunk->count && !ferror(output->stream);) {
        do {
            int64_t point[LGF_AXES_MAX];
            chunk_locate(chunk, entry, point);
            for (int axis = 0; axis < chunk->axes; axis++) {
                at += format_integer(at, point[axis]);
                *at++ = ',';
            }
            if (chunk->texts) {
                fprintf(output->stream, "%.*s%s,%s", (int)(at - text), text,
                        chunk->texts[2 * entry], chunk->texts[2 * entry + 1]);
                at = text;
            } else if (chunk->is_complex) {
                at += format_real(at, chunk->values[2 * entry]);
                *at++ = ',';
                at += format_real(at, chunk->values[2 * entry + 1]);
            } else {
                at += format_real(at, chunk->values[entry]);
            }
            if (chunk->errors) {
                *at++ = ',';
                at += format_real(at, chunk->errors[entry]);
            }
            *at++ = '\n';
        } while (++entry < chunk->count && at + ROW_SIZE < text + sizeof text);
        fwrite(text, 1, (size_t)(at - text), output->stream);
        at = text;
    }
    return output_check(output);
}
