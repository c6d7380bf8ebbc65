#include "io/file_format.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

const char *const file_format_names[] = {"csv", "npy", "raw", "hdf5", "mat", NULL};

exit_status file_format_decide(const char *path, int *format) {
    static const struct {
        const char *extension;
        file_format format;
    } known[] = {{"", FORMAT_CSV},       {".csv", FORMAT_CSV}, {".txt", FORMAT_CSV},
                 {".npy", FORMAT_NPY},   {".raw", FORMAT_RAW}, {".bin", FORMAT_RAW},
                 {".f64", FORMAT_RAW},   {".h5", FORMAT_HDF5}, {".hdf5", FORMAT_HDF5},
                 {".mat", FORMAT_MATLAB}};
    const char *dot = path ? strrchr(path, '.') : NULL;
    const char *extension = dot && !strchr(dot, '/') ? dot : "";
    for (size_t i = 0; i < sizeof known / sizeof known[0] && *format == FORMAT_UNDECIDED; i++) {
        if (strcasecmp(extension, known[i].extension) == 0) {
            *format = known[i].format;
        }
    }
    if (*format == FORMAT_UNDECIDED) {
        return LGF_FAIL(
            STATUS_BAD_INPUT,
            "the extension %.40s names no format; use .csv, .npy, .h5, .mat or .raw, or give "
            "--format",
            extension);
    }
    return STATUS_DONE;
}

exit_status file_format_open(output *output, const char *path, int format, double entries,
                             int csv_fields) {
    exit_status status = output_open(output, path);
    if (status == STATUS_DONE && format != FORMAT_CSV && isatty(fileno(output->stream))) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "%s is binary; give -o FILE, or redirect the output",
                          file_format_names[format]);
    }
    if (status == STATUS_DONE) {
        /* The shortest field is a digit and a comma. */
        const double bytes = format == FORMAT_CSV ? 2.0 * csv_fields : sizeof(double);
        status = output_reserve(output, entries * bytes);
    }
    return status == STATUS_DONE ? status : output_close(output, status);
}
