/* One variable of a MATLAB file of version 4 to 7.3, through matio. */
#include "io/converters/programs/inventory.h"

#include "io/binary/npy.h"
#include "io/converters/converter.h"

#include <matio.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum { HEADER_SIZE = 128, TAG_SIZE = 8, BLOCK_SIZE = 65536, DEFLATE_RATIO_MAX = 1032 };

static bool complained;

/* matio reports some faults only here, and carries on. */
static void note_complaint(int level, char *message) {
    if (level & (MATIO_LOG_LEVEL_ERROR | MATIO_LOG_LEVEL_CRITICAL | MATIO_LOG_LEVEL_WARNING)) {
        lgf_set_error("the MATLAB file cannot be read: %s", message);
        complained = true;
    }
}

static exit_status refuse(void) {
    return complained ? STATUS_BAD_INPUT
                      : LGF_FAIL(STATUS_BAD_INPUT, "the MATLAB file is damaged or cut short");
}

/* The size of `size` compressed bytes once they are unpacked, or -1 if their checksum is wrong. */
static double unpacked_size(input *input, size_t size, double most) {
    static unsigned char packed[BLOCK_SIZE];
    static unsigned char unpacked[BLOCK_SIZE];
    z_stream stream = {0};
    int result = inflateInit(&stream);
    for (size_t count = 1; size > 0 && count > 0; size -= count) {
        input_read(input, packed, size < sizeof packed ? size : sizeof packed, &count);
        stream.next_in = packed;
        stream.avail_in = (uInt)count;
        while (result == Z_OK && stream.avail_in > 0 && (double)stream.total_out <= most) {
            stream.next_out = unpacked;
            stream.avail_out = sizeof unpacked;
            result = inflate(&stream, Z_NO_FLUSH);
        }
    }
    const double total = (double)stream.total_out;
    inflateEnd(&stream);
    return size == 0 && (result == Z_STREAM_END || total > most) ? total : -1;
}

/* matio fills what is missing from a file of version 5 to 7 with zeros, and stops before the
 * checksum of compressed data. So each variable is checked here to be whole, and the one at
 * `place` to have at least a byte for each entry. Each is a tag, of its type and its size, and then
 * that many bytes. */
static bool is_whole(const char *path, size_t place, const binary_layout *layout) {
    input input;
    unsigned char header[HEADER_SIZE];
    size_t count = 0;
    bool whole = input_open(&input, path) == STATUS_DONE &&
                 input_read(&input, header, sizeof header, &count) == STATUS_DONE &&
                 count == sizeof header;
    const binary_type word = {'u', TAG_SIZE / 2, whole && header[HEADER_SIZE - 1] == 'I', false};
    for (size_t variable = 0; whole && input.position < input.size; variable++) {
        double tag[2] = {0, 0};
        whole = binary_read(&input, word, 2, tag) == STATUS_DONE &&
                tag[1] <= (double)(input.size - input.position);
        /* Doubles are the widest that the entries can be stored as; the rest is a short header. */
        const double most =
            BLOCK_SIZE + (variable == place ? 2 * sizeof(double) * binary_entries(layout) : 0);
        const double size =
            whole ? unpacked_size(&input, (size_t)tag[1], tag[0] == MAT_T_COMPRESSED ? most : -1)
                  : -1;
        const double held = tag[0] == MAT_T_COMPRESSED ? size : tag[1];
        whole =
            size >= 0 && (variable != place || (held >= binary_entries(layout) && held <= most));
    }
    input_close(&input);
    return whole;
}

/* The kind is 0 for anything but a full array of numbers. */
static binary_type type_of(const matvar_t *variable) {
    static const char kinds[] = {
        [MAT_C_DOUBLE] = 'f', [MAT_C_SINGLE] = 'f', [MAT_C_INT8] = 'i',  [MAT_C_UINT8] = 'u',
        [MAT_C_INT16] = 'i',  [MAT_C_UINT16] = 'u', [MAT_C_INT32] = 'i', [MAT_C_UINT32] = 'u',
        [MAT_C_INT64] = 'i',  [MAT_C_UINT64] = 'u'};
    const size_t class = variable->class_type;
    return (binary_type){(char)(class < sizeof kinds ? kinds[class] : 0),
                         (int)Mat_SizeOfClass((int)class), HOST_BIG_ENDIAN,
                         variable->isComplex != 0};
}

/* matio keeps the two parts of complex numbers apart. */
static void write_values(const matvar_t *variable, const binary_layout *layout) {
    const size_t entries = (size_t)binary_entries(layout);
    const binary_type type = layout->type;
    if (!type.is_complex) {
        npy_write_layout(stdout, layout);
        fwrite(variable->data, (size_t)type.size, entries, stdout);
        return;
    }
    binary_layout doubles = *layout;
    doubles.type = (binary_type){'f', sizeof(double), HOST_BIG_ENDIAN, true};
    npy_write_layout(stdout, &doubles);
    const mat_complex_split_t *split = variable->data;
    for (size_t at = 0; at < entries * (size_t)type.size; at += (size_t)type.size) {
        const double parts[2] = {binary_decode((unsigned char *)split->Re + at, type),
                                 binary_decode((unsigned char *)split->Im + at, type)};
        fwrite(parts, sizeof parts, 1, stdout);
    }
}

static exit_status convert_variable(mat_t *file, matvar_t *variable, size_t place,
                                    const inventory *inventory) {
    binary_layout layout = {type_of(variable), variable->rank, .fortran_order = true};
    if (!layout.type.kind) {
        return INVENTORY_FAIL(
            inventory,
            variable->class_type == MAT_C_SPARSE
                ? "is sparse; save it after full()"
                : "is no plain array of numbers; save the array as a variable of its own");
    }
    for (int axis = 0; axis < variable->rank && axis < ARRAY_AXES_MAX; axis++) {
        layout.shape[axis] = (int64_t)variable->dims[axis];
    }
    const exit_status status = inventory_admit(inventory, &layout);
    if (status != STATUS_DONE) {
        return status;
    }
    struct stat whole;
    if (stat(Mat_GetFilename(file), &whole) == 0 &&
        binary_entries(&layout) > DEFLATE_RATIO_MAX * (double)whole.st_size) {
        /* Only HDF5 can leave values out, and its own converter knows how many it may. */
        return Mat_GetVersion(file) == MAT_FT_MAT73 ? CONVERTER_TRY_HDF5 : refuse();
    }
    if ((Mat_GetVersion(file) == MAT_FT_MAT5 && !is_whole(Mat_GetFilename(file), place, &layout)) ||
        Mat_VarReadDataAll(file, variable) != 0 || complained || !variable->data ||
        (double)variable->nbytes != binary_entries(&layout) * layout.type.size) {
        return refuse();
    }
    write_values(variable, &layout);
    return STATUS_DONE;
}

static exit_status convert(const char *path, inventory *inventory) {
    /* Whether the message is const depends on matio's version, and void * suits both. */
    __extension__ Mat_LogInitFunc("matio", (void *)note_complaint);
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    if (!file) {
        return refuse();
    }
    matvar_t *chosen = NULL;
    size_t place = 0;
    bool classes_known = true;
    matvar_t *variable = NULL;
    for (size_t i = 0; (variable = Mat_VarReadNextInfo(file)); i++) {
        double entries = 1;
        for (int axis = 0; variable->dims && axis < variable->rank; axis++) {
            entries *= (double)variable->dims[axis];
        }
        classes_known = classes_known && variable->class_type != MAT_C_EMPTY;
        /* MATLAB keeps the data of its objects in a variable with no name. */
        const bool numeric = type_of(variable).kind || variable->class_type == MAT_C_SPARSE;
        if (variable->name && *variable->name && variable->dims &&
            inventory_add(inventory, variable->name, numeric, entries)) {
            Mat_VarFree(chosen);
            chosen = variable;
            place = i;
        } else {
            Mat_VarFree(variable);
        }
    }
    exit_status status = complained ? refuse() : inventory_choose(inventory);
    if (!classes_known && Mat_GetVersion(file) == MAT_FT_MAT73 &&
        (status != STATUS_DONE || !chosen || chosen->class_type == MAT_C_EMPTY)) {
        /* matio loses the last letter of a class whose name h5py wrote. */
        status = CONVERTER_TRY_HDF5;
    } else if (status == STATUS_DONE) {
        status = chosen ? convert_variable(file, chosen, place, inventory) : refuse();
    }
    Mat_VarFree(chosen);
    Mat_Close(file);
    return status;
}

int main(int argc, char **argv) {
    return inventory_main(argc, argv, convert);
}
