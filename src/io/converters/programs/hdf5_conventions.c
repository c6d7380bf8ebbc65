#include "io/converters/programs/hdf5_conventions.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WORD_SIZE = 64, DECLARED_MAX = 64 };

/* A short string from the file. It is empty if the file has none, or one that does not fit. */
typedef struct hdf5_word {
    char text[WORD_SIZE];
} hdf5_word;

static bool has_attribute(hid_t place, const char *path, const char *name) {
    return H5Aexists_by_name(place, path, name, H5P_DEFAULT) > 0;
}

/* The one string that an attribute or a dataset holds. It closes `object`. */
static hdf5_word read_word(hid_t object) {
    hdf5_word word = {""};
    const bool is_attribute = H5Iget_type(object) == H5I_ATTR;
    const hid_t type = is_attribute ? H5Aget_type(object) : H5Dget_type(object);
    const hid_t space = is_attribute ? H5Aget_space(object) : H5Dget_space(object);
    if (H5Tget_class(type) == H5T_STRING && H5Sget_simple_extent_npoints(space) == 1 &&
        H5Tget_size(type) < WORD_SIZE) {
        char *held = NULL;
        void *into = H5Tis_variable_str(type) > 0 ? (void *)&held : word.text;
        const herr_t outcome = is_attribute
                                   ? H5Aread(object, type, into)
                                   : H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, into);
        if (outcome >= 0 && held) {
            snprintf(word.text, sizeof word.text, "%s", held);
            H5free_memory(held);
        }
    }
    H5Sclose(space);
    H5Tclose(type);
    H5Idec_ref(object);
    return word;
}

static hdf5_word attribute_word(hid_t place, const char *path, const char *name) {
    return has_attribute(place, path, name)
               ? read_word(H5Aopen_by_name(place, path, name, H5P_DEFAULT, H5P_DEFAULT))
               : (hdf5_word){""};
}

/* ---- MATLAB and Octave ---- */

/* The type of the Octave variable that this group holds, such as "matrix" or "sq_string". */
static hdf5_word octave_type(hid_t file, const char *group_path) {
    const hid_t group = H5Gopen2(file, group_path, H5P_DEFAULT);
    H5L_info_t link;
    const bool there =
        H5Lget_info(group, "type", &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
    const hdf5_word type =
        there ? read_word(H5Dopen2(group, "type", H5P_DEFAULT)) : (hdf5_word){""};
    H5Gclose(group);
    return type;
}

static bool is_numeric_class(const char *class) {
    char spaced[WORD_SIZE + 2];
    snprintf(spaced, sizeof spaced, " %s ", class);
    return strstr(" double single logical int8 uint8 int16 uint16 int32 uint32 int64 uint64 ",
                  spaced);
}

/* What the attributes of the item itself say that it holds, whatever group it lies in. */
static declared_content own_content(hid_t file, const char *path) {
    if (has_attribute(file, path, "MATLAB_sparse") ||
        (has_attribute(file, path, "OCTAVE_NEW_FORMAT") &&
         strstr(octave_type(file, path).text, "sparse"))) {
        return CONTENT_SPARSE;
    }
    if (has_attribute(file, path, "MATLAB_object_decode") ||
        (has_attribute(file, path, "MATLAB_class") &&
         !is_numeric_class(attribute_word(file, path, "MATLAB_class").text))) {
        return CONTENT_OTHER;
    }
    if (has_attribute(file, path, "MATLAB_empty") ||
        has_attribute(file, path, "OCTAVE_EMPTY_MATRIX")) {
        return CONTENT_EMPTY;
    }
    return strcmp(attribute_word(file, path, "CLASS").text, "DIMENSION_SCALE") == 0
               ? CONTENT_COORDINATES
               : CONTENT_NUMBERS;
}

/* Adds what a group says about an item within it. `rest` is the item's path from that group. */
static void heed_group(hid_t file, const char *group, const char *rest, declared_item *item) {
    item->member |= has_attribute(file, group, "MATLAB_class");
    item->internal |= has_attribute(file, group, "MATLAB_object_decode") ||
                      has_attribute(file, group, "MATLAB_sparse");
    if (has_attribute(file, group, "OCTAVE_NEW_FORMAT")) {
        /* Octave's structs and cells put such groups in each other. The innermost decides. */
        const bool is_value = strcmp(rest, "value") == 0;
        item->internal = !is_value && !item->wrapped;
        item->reversed |= is_value;
        if (is_value && strstr(octave_type(file, group).text, "string")) {
            item->content = CONTENT_OTHER;
        }
    }
}

declared_item hdf5_declared_item(hid_t file, const char *path) {
    /* MATLAB keeps the contents of cells and objects under #refs# and #subsystem#. */
    declared_item item = {own_content(file, path),
                          .internal = strncmp(path, "#refs#", strlen("#refs#")) == 0 ||
                                      strncmp(path, "#subsystem#", strlen("#subsystem#")) == 0,
                          .reversed = has_attribute(file, path, "MATLAB_class"),
                          .wrapped = has_attribute(file, path, "OCTAVE_NEW_FORMAT")};
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
        char *group = strndup(path, (size_t)(slash - path));
        if (group && *group) {
            heed_group(file, group, slash + 1, &item);
        }
        free(group);
    }
    return item;
}

/* ---- netCDF ---- */

/* How a dataset's numbers are stored. */
typedef struct number_storage {
    bool single;    /* as float32 */
    double modulus; /* 2^bits for signed integers that are marked _Unsigned, and otherwise 0 */
} number_storage;

/* A number as the dataset means it: rounded to float32, or read as unsigned. An attribute may have
 * another type than its dataset, and must compare equal all the same. */
static double as_meant(number_storage storage, double value) {
    return storage.single && fabs(value) < 0x1p127 ? (float)value
           : value < 0                             ? value + storage.modulus
                                                   : value;
}

/* The numbers in an attribute, as the dataset would hold them. */
typedef struct declared_numbers {
    const char *attribute;
    int count;
    double items[DECLARED_MAX];
} declared_numbers;

static declared_numbers read_numbers(hid_t dataset, const char *name, number_storage storage) {
    declared_numbers numbers = {.attribute = name};
    if (H5Aexists(dataset, name) > 0) {
        const hid_t attribute = H5Aopen(dataset, name, H5P_DEFAULT);
        const hssize_t count = H5Sget_simple_extent_npoints(H5Aget_space(attribute));
        if (count > 0 && count <= DECLARED_MAX &&
            H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.items) >= 0) {
            numbers.count = (int)count;
        }
    }
    for (int i = 0; i < numbers.count; i++) {
        numbers.items[i] = as_meant(storage, numbers.items[i]);
    }
    return numbers;
}

/* Without _FillValue, netCDF fills what is never written with a default for each type, and makes
 * that the dataset's own fill value. Bytes have no default that means "missing". */
static declared_numbers default_fill(hid_t dataset, number_storage storage) {
    static const double defaults[] = {0x1.ep122,  -32767,  65535, -2147483647,
                                      4294967295, -0x1p63, 0x1p64};
    declared_numbers fill = {.attribute = "default fill value"};
    const bool is_netcdf =
        has_attribute(dataset, "/", "_NCProperties") || H5Aexists(dataset, "DIMENSION_LIST") > 0;
    double value = 0;
    if (is_netcdf &&
        H5Pget_fill_value(H5Dget_create_plist(dataset), H5T_NATIVE_DOUBLE, &value) >= 0) {
        for (size_t i = 0; i < sizeof defaults / sizeof defaults[0]; i++) {
            fill.count |= value == defaults[i];
        }
    }
    fill.items[0] = as_meant(storage, value);
    return fill;
}

/* What marks an entry as missing. */
typedef struct missing_marks {
    declared_numbers equal[2]; /* a fill value, and missing_value */
    declared_numbers low;      /* its first number is the least that is valid */
    declared_numbers high;     /* its last number is the greatest */
} missing_marks;

static missing_marks read_marks(hid_t dataset, number_storage storage) {
    const bool ranged = H5Aexists(dataset, "valid_range") > 0;
    return (missing_marks){{H5Aexists(dataset, "_FillValue") > 0
                                ? read_numbers(dataset, "_FillValue", storage)
                                : default_fill(dataset, storage),
                            read_numbers(dataset, "missing_value", storage)},
                           read_numbers(dataset, ranged ? "valid_range" : "valid_min", storage),
                           read_numbers(dataset, ranged ? "valid_range" : "valid_max", storage)};
}

/* The attribute that marks this value as missing, or NULL. */
static const char *marked_by(const missing_marks *marks, double value) {
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < marks->equal[kind].count; i++) {
            if (value == marks->equal[kind].items[i]) {
                return marks->equal[kind].attribute;
            }
        }
    }
    if (marks->low.count > 0 && value < marks->low.items[0]) {
        return marks->low.attribute;
    }
    return marks->high.count > 0 && value > marks->high.items[marks->high.count - 1]
               ? marks->high.attribute
               : NULL;
}

static exit_status refuse_missing(const char *name, const binary_layout *layout, int64_t entry,
                                  double value, const char *attribute) {
    int64_t index[ARRAY_AXES_MAX];
    for (int i = 0; i < layout->axes; i++) {
        const int axis = layout->fortran_order ? i : layout->axes - 1 - i;
        index[axis] = entry % layout->shape[axis];
        entry /= layout->shape[axis];
    }
    lgf_set_error("%.100s", name);
    for (int axis = 0; axis < layout->axes; axis++) {
        lgf_set_error("%s%s%" PRId64, lgf_last_error(), axis > 0 ? ", " : "[", index[axis]);
    }
    return LGF_FAIL(STATUS_BAD_INPUT,
                    "%s] is %s, which is missing by its %s; give every entry a value",
                    lgf_last_error(), real_text(value).text, attribute);
}

exit_status hdf5_honour_attributes(hid_t dataset, const char *name, const binary_layout *layout,
                                   double *values) {
    const hid_t type = H5Dget_type(dataset);
    const bool is_unsigned =
        H5Tget_class(type) == H5T_INTEGER &&
        strcasecmp(attribute_word(dataset, ".", "_Unsigned").text, "true") == 0;
    const number_storage storage = {H5Tget_class(type) == H5T_FLOAT &&
                                        H5Tget_size(type) == sizeof(float),
                                    is_unsigned ? exp2(8 * (double)H5Tget_size(type)) : 0};
    const missing_marks marks = read_marks(dataset, storage);
    const int64_t entries = (int64_t)binary_entries(layout);
    for (int64_t entry = 0; entry < entries; entry++) {
        values[entry] = as_meant(storage, values[entry]);
        const char *attribute = marked_by(&marks, values[entry]);
        if (attribute) {
            return refuse_missing(name, layout, entry, values[entry], attribute);
        }
    }
    return STATUS_DONE;
}
