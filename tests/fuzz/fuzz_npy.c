/* Any bytes through the NPY reader. What it accepts is written out, and has to read back. */
#include "../support/memory_input.h"
#include "invariant.h"

#include "io/binary/npy.h"

static exit_status read_array(const void *bytes, size_t size, bool size_is_known, array *array) {
    input input;
    require(memory_input(&input, bytes, size) == STATUS_DONE, "the input opens");
    input.size = size_is_known ? (int64_t)size : -1;
    const exit_status status = npy_read(&input, array);
    require_fair_verdict(status);
    input_close(&input);
    return status;
}

static void check_round_trip(const array *first) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    npy_write_array_header(stream, first);
    binary_write(stream, array_doubles(first), first->values);
    fclose(stream);
    array again;
    require(read_array(bytes, size, true, &again) == STATUS_DONE && again.axes == first->axes &&
                memcmp(again.shape, first->shape, sizeof again.shape) == 0 &&
                memcmp(again.values, first->values, array_doubles(first) * sizeof(double)) == 0,
            "an array that is written out reads back");
    free(again.values);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    array from_file;
    array from_pipe;
    const exit_status status = read_array(bytes, size, true, &from_file);
    require(read_array(bytes, size, false, &from_pipe) == status, "a pipe reads like a file");
    if (status == STATUS_DONE) {
        check_round_trip(&from_file);
    }
    free(from_file.values);
    free(from_pipe.values);
    return 0;
}
