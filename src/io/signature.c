#include "io/signature.h"

#include "io/binary/npy.h"

#include <string.h>
#include <strings.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define SAVE_AGAIN "; save the numbers as CSV, NPY or HDF5"
#define HDF5_SIGNATURE "\x89HDF\r\n\x1a\n"
#define UNPACK "; unpack it first"

/* HDF5's signature may follow a user block, whose size is a power of two from this one. */
enum { USER_BLOCK_MIN = 512 };

/* Where a zip archive has the length of its first member's name, and that name. */
enum { ZIP_NAME_LENGTH = 26, ZIP_NAME = 30 };

/* A control character within the first EARLY_BYTES suggests raw numbers. So does more than one in
 * every CONTROL_RARITY bytes. */
enum { EARLY_BYTES = 64, CONTROL_RARITY = 32 };

/* Formats that are not read, by their first bytes, with what to tell the user. */
static const struct {
    const char *bytes;
    size_t size;
    bool is_text;
    const char *description;
} foreign[] = {
    {BYTES("\x1f\x8b\x08"), false,
     "compressed with gzip; unpack it first, or if it is R's own format use write.csv"},
    {BYTES("BZh"), false, "compressed with bzip2" UNPACK},
    {BYTES("\xfd"
           "7zXZ"),
     false, "compressed with xz" UNPACK},
    {BYTES("\x28\xb5\x2f\xfd"), false, "compressed with zstd" UNPACK},
    {BYTES("7z\xbc\xaf"), false, "a 7z archive" UNPACK},
    {BYTES("\xd0\xcf\x11\xe0"), false, "a workbook; save it as CSV"},
    {BYTES("\x80\x04\x95"), false, "a Python pickle" SAVE_AGAIN},
    {BYTES("\x80\x05\x95"), false, "a Python pickle" SAVE_AGAIN},
    {BYTES("PAR1"), false, "a Parquet file" SAVE_AGAIN},
    {BYTES("ARROW1"), false, "an Arrow or Feather file" SAVE_AGAIN},
    {BYTES("SQLite format 3"), false, "an SQLite database" SAVE_AGAIN},
    {BYTES("CDF\x01"), false, "classic netCDF; convert it with nccopy -k nc4"},
    {BYTES("CDF\x02"), false, "classic netCDF; convert it with nccopy -k nc4"},
    {BYTES("CDF\x05"), false, "classic netCDF; convert it with nccopy -k nc4"},
    {BYTES("Octave-1-"), false, "in Octave's binary format; use save -v7"},
    {BYTES("RDX3\n"), false, "in R's own format; use write.csv"},
    {BYTES("X\n\0\0\0"), false, "in R's own format; use write.csv"},
    {BYTES("7JL"), false, "serialised by Julia" SAVE_AGAIN},
    {BYTES("HDF5-based Julia"), false, "a JLD2 file of Julia's" SAVE_AGAIN},
    {BYTES("Julia data file"), false, "a JLD file of Julia's" SAVE_AGAIN},
    {BYTES("\x89PNG"), false, "a PNG image" SAVE_AGAIN},
    {BYTES("II*\0"), false, "a TIFF image" SAVE_AGAIN},
    {BYTES("%PDF-"), true, "a PDF document" SAVE_AGAIN},
    {BYTES("SIMPLE  =    "), true, "a FITS file" SAVE_AGAIN},
    {BYTES("%%MatrixMarket"), true, "a Matrix Market file" SAVE_AGAIN},
    {BYTES("# vtk DataFile"), true, "a VTK file" SAVE_AGAIN},
    {BYTES("<?xml"), true, "XML" SAVE_AGAIN},
    {BYTES("<!DOCTYPE"), true, "a web page; download the raw file"},
    {BYTES("{\""), true, "a JSON object; save the array alone, as nested lists or as CSV"},
    {BYTES("version https://git-lfs"), true, "a pointer of Git LFS; run git lfs pull"},
};

static bool has_extension(const input *input, const char *extension) {
    const char *dot = strrchr(input->name, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

static bool mentions(const input *input, const char *word) {
    bool found = false;
    for (size_t at = 0; !found && at < input->head_size; at++) {
        found = input_has(input, at, word, strlen(word));
    }
    return found;
}

static file_kind name_foreign(const input *input, const char *description) {
    return LGF_FAIL(KIND_FOREIGN, "%s is %s", input->name, description);
}

static file_kind kind_of_zip(const input *input) {
    const unsigned char *length = input->head + ZIP_NAME_LENGTH;
    const size_t end = ZIP_NAME + (input->head_size > ZIP_NAME ? length[0] | length[1] << 8 : 0);
    if (input_has(input, end - strlen(".npy"), BYTES(".npy")) || has_extension(input, "npz")) {
        return KIND_NPZ;
    }
    const bool workbook = mentions(input, "xl/") || mentions(input, "[Content_Types]") ||
                          mentions(input, "docProps/") || mentions(input, "spreadsheet");
    return name_foreign(input, workbook ? "a workbook; save it as CSV"
                                        : "a zip archive, but not NPZ" UNPACK);
}

/* Tells binary data from text by its control characters, which text hardly has. UTF-16 is the
 * exception, in which every other byte is zero. */
static bool looks_binary(const input *input, bool shaped) {
    size_t zeros[2] = {0, 0};
    size_t controls = 0;
    bool early = false;
    for (size_t i = 0; i < input->head_size; i++) {
        const unsigned char byte = input->head[i];
        zeros[i % 2] += byte == 0;
        controls += byte < ' ' && !strchr("\t\n\f\r\x1a", byte);
        early = i < EARLY_BYTES ? controls > 0 : early;
    }
    if (input_has(input, 0, BYTES("\xff\xfe")) || input_has(input, 0, BYTES("\xfe\xff")) ||
        input_has(input, 0, BYTES("\0\0\xfe\xff"))) {
        return false;
    }
    if (zeros[0] + zeros[1] > 0) {
        const size_t most = zeros[0] > zeros[1] ? zeros[0] : zeros[1];
        const size_t least = zeros[0] + zeros[1] - most;
        return 4 * most < input->head_size || least * CONTROL_RARITY > most;
    }
    return (shaped && early) || (controls > 1 && controls * CONTROL_RARITY > input->head_size);
}

file_kind signature_find(const input *input, bool shaped) {
    if (npy_detect(input)) {
        return KIND_NPY;
    }
    if (input_has(input, 0, BYTES("PK\3\4")) || input_has(input, 0, BYTES("PK\5\6"))) {
        return kind_of_zip(input);
    }
    const bool binary = looks_binary(input, shaped);
    /* MATLAB's version 7.3 is HDF5, with MATLAB's header in the user block. */
    if (binary && input_has(input, 0, BYTES("MATLAB "))) {
        return input_has(input, USER_BLOCK_MIN, BYTES(HDF5_SIGNATURE)) ? KIND_HDF5 : KIND_MATLAB;
    }
    for (size_t i = 0; i < sizeof foreign / sizeof foreign[0]; i++) {
        if ((binary || foreign[i].is_text) &&
            input_has(input, 0, foreign[i].bytes, foreign[i].size)) {
            return name_foreign(input, foreign[i].description);
        }
    }
    for (size_t at = 0; at<input->head_size; at = at> 0 ? 2 * at : USER_BLOCK_MIN) {
        if (input_has(input, at, BYTES(HDF5_SIGNATURE))) {
            return KIND_HDF5;
        }
    }
    /* A damaged file gets the message of its own reader. Version 4 of MATLAB has no signature. */
    if (binary && has_extension(input, "npy")) {
        return KIND_NPY;
    }
    if (binary && has_extension(input, "mat")) {
        return KIND_MATLAB;
    }
    if (binary && (has_extension(input, "h5") || has_extension(input, "hdf5"))) {
        return KIND_HDF5;
    }
    const bool raw = binary ? !has_extension(input, "csv") : shaped && has_extension(input, "raw");
    return raw ? KIND_RAW : KIND_TEXT;
}
