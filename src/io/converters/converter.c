#include "io/converters/converter.h"

#include "io/binary/npy.h"
#include "io/system/claim.h"
#include "io/system/process.h"
#include "io/system/resources.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { COPY_SIZE = 65536, ARGUMENTS_MAX = 64 };

/* Any use of an array takes this many times its size in memory. One that leaves no room for that is
 * not even unpacked. */
#define COPIES_NEEDED 3

/* A converter's time limit, since a damaged file can send a library into a loop. It is a fixed time
 * plus a time for each byte of the file, which deflate may unpack into a thousand. */
#define SECONDS_AT_LEAST 20.0
#define SECONDS_A_BYTE 3e-5

typedef struct converter {
    const char *program;
    const char *format;
    const char *library;
} converter;

static const converter readers[] = {[KIND_HDF5] = {"hdf5_to_npy", "HDF5", "libhdf5"},
                                    [KIND_MATLAB] = {"matlab_to_npy", "MATLAB", "matio"},
                                    [KIND_NPZ] = {"npz_to_npy", "NPZ", "libzip"}};
static const converter writers[] = {[FORMAT_HDF5] = {"hdf5_header", "HDF5", "libhdf5"},
                                    [FORMAT_MATLAB] = {"npy_to_matlab", "MATLAB", "matio"}};

bool converter_reads(file_kind kind) {
    return kind < sizeof readers / sizeof readers[0] && readers[kind].program;
}

/* The converter's path, for the caller to free. NULL if this build lacks it. */
static char *find(const converter *converter) {
    char *path = resources_find_helper(converter->program);
    if (!path) {
        lgf_set_error("this build has no %s, which %s files need; use NPY, or install it and build "
                      "lgf from source",
                      converter->library, converter->format);
    }
    return path;
}

/* Copies the rest of the input. The caller checks `to` for errors. */
static exit_status copy(input *input, FILE *to) {
    char bytes[COPY_SIZE];
    exit_status status = STATUS_DONE;
    for (size_t count = 1; status == STATUS_DONE && count > 0 && !ferror(to);) {
        status = input_read(input, bytes, sizeof bytes, &count);
        fwrite(bytes, 1, count, to);
    }
    return status;
}

/* Runs a converter, whose path becomes arguments[0], and rewinds the file `output` that it wrote.
 * If it fails, its message is the last line of its standard error. */
static exit_status run(const converter *converter, const char **arguments, double seconds,
                       FILE *output) {
    char *program = find(converter);
    if (!program) {
        return STATUS_BAD_INPUT;
    }
    arguments[0] = program;
    process_result result = process_run(
        &(process_request){.arguments = arguments, .output = output, .seconds = seconds});
    free(program);
    if (process_succeeded(&result)) {
        return fseek(output, 0, SEEK_SET) == 0 ? STATUS_DONE : scratch_fail();
    }
    if (result.end == PROCESS_EXITED &&
        (result.code == STATUS_BAD_INPUT || result.code == STATUS_FAILURE)) {
        const char *line = strrchr(result.errors, '\n');
        return LGF_FAIL((exit_status)result.code, "%s", line ? line + 1 : result.errors);
    }
    char cause[LGF_MESSAGE_SIZE / 2];
    process_describe(&result, cause, sizeof cause);
    const bool by_the_file = result.end == PROCESS_SIGNALLED || result.end == PROCESS_TIMED_OUT;
    return LGF_FAIL(by_the_file ? STATUS_BAD_INPUT : STATUS_FAILURE, "%s failed%s: %s",
                    converter->library, by_the_file ? ", so the file may be damaged" : "", cause);
}

static double doubles_allowed(void) {
    struct rlimit limit;
    const bool capped = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    const double bytes =
        fmin(lgf_memory_limit(), capped ? (double)limit.rlim_cur : (double)PTRDIFF_MAX);
    return floor(bytes / COPIES_NEEDED / sizeof(double));
}

exit_status converter_read(file_kind kind, input *input, const char *dataset, array *array) {
    scratch_file spooled = {0};
    scratch_file unpacked = {0};
    const char *path = input->name;
    exit_status status = scratch_open(&unpacked);
    /* The libraries want a file with a name, in which they can seek. */
    if (status == STATUS_DONE && (input->size < 0 || input->stream == stdin ||
                                  strncmp(path, "/dev/", strlen("/dev/")) == 0)) {
        path = spooled.path;
        status = scratch_open(&spooled);
        status = status == STATUS_DONE ? copy(input, spooled.stream) : status;
        status = status == STATUS_DONE ? scratch_flush(&spooled) : status;
    }
    if (status == STATUS_DONE) {
        const number_text most = real_text(doubles_allowed());
        const double bytes = fmax((double)input->size, (double)input->position);
        const char *arguments[] = {NULL,      path,
                                   most.text, claim_on(fileno(input->stream)) ? "replace" : "keep",
                                   dataset,   NULL};
        const double seconds = SECONDS_AT_LEAST + SECONDS_A_BYTE * bytes;
        status = run(&readers[kind], arguments, seconds, unpacked.stream);
    }
    scratch_close(&spooled);
    struct input npy;
    if (status != STATUS_DONE) {
        lgf_set_error("%s: %s", input->name, lgf_last_error());
    } else if ((status = input_attach(&npy, unpacked.stream, input->name)) == STATUS_DONE) {
        status = npy_read(&npy, array);
    } else {
        unpacked.stream = NULL;
    }
    scratch_close(&unpacked);
    return status;
}

exit_status converter_check_format(file_format format) {
    if (format != FORMAT_HDF5 && format != FORMAT_MATLAB) {
        return STATUS_DONE;
    }
    char *program = find(&writers[format]);
    const exit_status status = program ? STATUS_DONE : STATUS_BAD_INPUT;
    free(program);
    return status;
}

/* Runs a writer with the `leading` arguments and then the parameters, both of which end with NULL,
 * and copies what it made to `stream`. */
static exit_status write_through(const converter *writer, const char *const *leading,
                                 const char *const *parameters, double seconds, FILE *stream) {
    const char *arguments[ARGUMENTS_MAX + 1] = {NULL};
    int count = 1;
    while (*leading) {
        arguments[count++] = *leading++;
    }
    while (*parameters && count < ARGUMENTS_MAX) {
        arguments[count++] = *parameters++;
    }
    scratch_file made = {0};
    exit_status status = scratch_open(&made);
    if (status == STATUS_DONE) {
        status = run(writer, arguments, seconds, made.stream);
    }
    if (status == STATUS_DONE) {
        status = copy(&(input){.stream = made.stream, .name = made.path}, stream);
    }
    scratch_close(&made);
    return status == STATUS_DONE ? status : STATUS_FAILURE;
}

exit_status converter_write_hdf5_header(FILE *stream, const char *name, const array *array,
                                        const char *const *parameters) {
    const shape_text shape = shape_as_text(array);
    const char *const leading[] = {name, shape.text, array->is_complex ? "complex" : "real", NULL};
    return write_through(&writers[FORMAT_HDF5], leading, parameters, SECONDS_AT_LEAST, stream);
}

exit_status converter_write_matlab(FILE *stream, const char *name, const scratch_file *npy,
                                   const char *const *parameters) {
    const char *const leading[] = {name, npy->path, NULL};
    const exit_status status = scratch_flush(npy);
    return status == STATUS_DONE
               ? write_through(&writers[FORMAT_MATLAB], leading, parameters, 0, stream)
               : status;
}
