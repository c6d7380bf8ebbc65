#include "cli/block.h"

#include "io/format.h"

enum { TEXT_SIZE = 65536, ROW_SIZE = (LGF_AXES_MAX + 2) * NUMBER_TEXT_SIZE };

void block_locate(const block *block, size_t entry, int64_t *point) {
    size_t rest = entry;
    for (int axis = block->axes - 1; axis >= 0; axis--) {
        if (block->indices[0]) {
            point[axis] = block->indices[axis][entry];
        } else {
            const size_t length = (size_t)lgf_length(block->ranges[axis]);
            point[axis] = block->ranges[axis].first + (int64_t)(rest % length);
            rest /= length;
        }
    }
}

/* From its first corner, a block takes the last axes whole while they fit, then a part of one axis,
 * and a single index of any before that. */
static void extend(block *block, const lgf_range *whole, int64_t limit) {
    block->count = 1;
    for (int axis = block->axes - 1; axis >= 0; axis--) {
        lgf_range *range = &block->ranges[axis];
        const int64_t left = whole[axis].last - range->first + 1;
        const int64_t length = left < limit ? left : limit;
        range->last = range->first + length - 1;
        block->count *= (size_t)length;
        limit = length == lgf_length(whole[axis]) ? limit / length : 1;
    }
}

void block_first(block *block, const lgf_range *whole, int64_t limit) {
    for (int axis = 0; axis < block->axes; axis++) {
        block->ranges[axis] = whole[axis];
    }
    extend(block, whole, limit);
}

bool block_next(block *block, const lgf_range *whole, int64_t limit) {
    for (int axis = block->axes - 1; axis >= 0 && !block->indices[0]; axis--) {
        lgf_range *range = &block->ranges[axis];
        if (range->last < whole[axis].last) {
            range->first = range->last + 1;
            extend(block, whole, limit);
            return true;
        }
        range->first = whole[axis].first;
    }
    return false;
}

void block_write_header(const block *block, FILE *stream) {
    fprintf(stream, "n,m,%svalue%s\n", block->axes == 3 ? "l," : "",
            block->errors || block->texts ? ",error" : "");
}

exit_status block_write_rows(const block *block, const output *output) {
    char text[TEXT_SIZE];
    char *at = text;
    for (size_t entry = 0; entry < block->count && !ferror(output->stream);) {
        do {
            int64_t point[LGF_AXES_MAX];
            block_locate(block, entry, point);
            for (int axis = 0; axis < block->axes; axis++) {
                at += format_integer(at, point[axis]);
                *at++ = ',';
            }
            if (block->texts) {
                fprintf(output->stream, "%.*s%s,%s", (int)(at - text), text,
                        block->texts[2 * entry], block->texts[2 * entry + 1]);
                at = text;
            } else {
                at += format_real(at, block->values[entry]);
            }
            if (block->errors) {
                *at++ = ',';
                at += format_real(at, block->errors[entry]);
            }
            *at++ = '\n';
        } while (++entry < block->count && at + ROW_SIZE < text + sizeof text);
        fwrite(text, 1, (size_t)(at - text), output->stream);
        at = text;
    }
    return output_check(output);
}
