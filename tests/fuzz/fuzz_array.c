/* Any bytes as a file of unknown kind, with a shape that would suit raw numbers. */
#include "../support/memory_input.h"
#include "invariant.h"

#include "io/array_file.h"
#include "io/converters/converter.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size < 2) {
        return 0;
    }
    const array_source source = {.shape = {2, {bytes[0] % 8 + 1, bytes[0] / 8 % 8 + 1}},
                                 .raw = {.type = bytes[1] % 5, .order = bytes[1] / 5 % 3}};
    array_file file = {0};
    array read = {0};
    require(memory_input(&file.input, bytes + 2, size - 2) == STATUS_DONE, "the input opens");
    exit_status status = array_file_start(&file, &source, NULL, 0);
    if (status == STATUS_DONE && !converter_reads(file.kind)) {
        status = array_file_read(&file, &read, NULL);
    }
    require_fair_verdict(status);
    require(status != STATUS_DONE || file.kind != KIND_RAW ||
                array_folds_into(&read, &source.shape),
            "a raw file fills its shape");
    free(read.values);
    array_file_close(&file);
    return 0;
}
