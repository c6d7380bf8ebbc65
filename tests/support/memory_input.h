/* Bytes in memory as an input of unknown size, like a pipe. */
#ifndef TESTS_MEMORY_INPUT_H
#define TESTS_MEMORY_INPUT_H

#include "io/system/input.h"

/* `bytes` must outlive the input. */
static inline exit_status memory_input(input *input, const void *bytes, size_t size) {
    FILE *stream = size > 0 ? fmemopen((void *)bytes, size, "rb") : fopen("/dev/null", "rb");
    *input = (struct input){.stream = NULL};
    return stream ? input_attach(input, stream, "sample") : STATUS_FAILURE;
}

#endif
