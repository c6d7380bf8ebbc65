#include "io/converters/programs/matlab_elements.h"

#include "io/binary/binary.h"

#include <matio.h>
#include <string.h>
#include <zlib.h>

enum { HEADER_SIZE = 128, SUBSYSTEM_OFFSET = 116, TAG_SIZE = 8, BLOCK_SIZE = 65536 };

/* An array starts with its own tag, the tag of its flags, and a word whose low byte is its class.
 */
enum { FLAGS_OFFSET = 2 * TAG_SIZE, START_SIZE = FLAGS_OFFSET + TAG_SIZE / 2 };

/* One element, unpacked if it was compressed. */
typedef struct matlab_element {
    unsigned char start[START_SIZE];
    double size; /* with its tag */
} matlab_element;

static void append(matlab_element *element, const unsigned char *bytes, size_t count) {
    if (element->size < START_SIZE) {
        const size_t room = START_SIZE - (size_t)element->size;
        memcpy(element->start + (size_t)element->size, bytes, count < room ? count : room);
    }
    element->size += (double)count;
}

/* Reads the `size` bytes after a tag. It unpacks little more than `most` bytes, and returns false
 * if they are cut short or fail their checksum. Some writers leave out zlib's end marker, with the
 * checksum. Such a stream is whole if it holds all that its own tag declares. */
static bool read_element(input *input, binary_type word, size_t size, bool compressed, double most,
                         matlab_element *element) {
    static unsigned char stored[BLOCK_SIZE];
    static unsigned char unpacked[BLOCK_SIZE];
    z_stream stream = {0};
    int result = inflateInit(&stream);
    element->size = compressed ? 0 : TAG_SIZE;
    for (size_t count = 1; size > 0 && count > 0; size -= count) {
        input_read(input, stored, size < sizeof stored ? size : sizeof stored, &count);
        append(element, stored, compressed ? 0 : count);
        stream.next_in = stored;
        stream.avail_in = (uInt)count;
        stream.avail_out = 0;
        while (compressed && (result == Z_OK || result == Z_BUF_ERROR) && stream.avail_out == 0 &&
               element->size <= most) {
            stream.next_out = unpacked;
            stream.avail_out = sizeof unpacked;
            result = inflate(&stream, Z_NO_FLUSH);
            append(element, unpacked, sizeof unpacked - stream.avail_out);
        }
    }
    inflateEnd(&stream);
    const bool unended =
        (result == Z_OK || result == Z_BUF_ERROR) &&
        element->size == TAG_SIZE + binary_decode(element->start + TAG_SIZE / 2, word);
    return size == 0 && (!compressed || result == Z_STREAM_END || unended || element->size > most);
}

bool matlab_is_whole(const char *path, size_t place, double entries, size_t *arrays) {
    input input;
    unsigned char header[HEADER_SIZE] = {0};
    size_t count = 0;
    bool whole = input_open(&input, path) == STATUS_DONE &&
                 input_read(&input, header, sizeof header, &count) == STATUS_DONE &&
                 count == sizeof header;
    const binary_type word = {'u', TAG_SIZE / 2, header[HEADER_SIZE - 1] == 'I', false};
    /* The element at this offset looks like an array of bytes, but holds the data of objects. */
    const double subsystem = binary_decode(header + SUBSYSTEM_OFFSET,
                                           (binary_type){'u', TAG_SIZE, word.big_endian, false});
    *arrays = 0;
    for (size_t variable = 0; whole && input.position < input.size; variable++) {
        const bool is_subsystem = (double)input.position == subsystem;
        double tag[2] = {0, 0};
        matlab_element element = {.size = 0};
        /* Complex doubles are the widest that the entries can be; the rest is a short header. */
        const double most = BLOCK_SIZE + (variable == place ? 2 * sizeof(double) * entries : 0);
        whole = binary_read(&input, word, 2, tag) == STATUS_DONE &&
                tag[1] <= (double)(input.size - input.position) &&
                read_element(&input, word, (size_t)tag[1], tag[0] == MAT_T_COMPRESSED, most,
                             &element) &&
                (variable != place || (element.size >= entries && element.size <= most));
        const int class = element.start[FLAGS_OFFSET + (word.big_endian ? word.size - 1 : 0)];
        *arrays += !is_subsystem && class >= MAT_C_SPARSE && class <= MAT_C_UINT64;
    }
    input_close(&input);
    return whole;
}
