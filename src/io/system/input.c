#include "io/system/input.h"

#include "io/system/claim.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static exit_status fail(const char *name) {
    return LGF_FAIL(STATUS_FAILURE, "cannot read %.300s: %s", name, strerror(errno));
}

exit_status input_attach(input *input, FILE *stream, const char *name) {
    *input = (struct input){.stream = stream, .name = name, .size = -1};
    struct stat file;
    if (fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) && file.st_size > 0) {
        input->size = file.st_size - ftello(stream);
    }
    input->head_size = fread(input->head, 1, sizeof input->head, stream);
    if (ferror(stream)) {
        const exit_status status = fail(name);
        input_close(input);
        return status;
    }
    return STATUS_DONE;
}

exit_status input_open_in_place(input *input, const char *path) {
    if (strcmp(path, "-") == 0) {
        return input_attach(input, stdin, "standard input");
    }
    *input = (struct input){.name = path};
    FILE *stream = fopen(path, "rb");
    return stream ? input_attach(input, stream, path) : fail(path);
}

exit_status input_open(input *input, const char *path) {
    const exit_status status = input_open_in_place(input, path);
    const char *flag_name = status == STATUS_DONE ? claim_on(fileno(input->stream)) : NULL;
    if (flag_name) {
        input_close(input);
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--%s would overwrite %.300s, which is an input; name another file",
                        flag_name, input->name);
    }
    return status;
}

bool input_has(const input *input, size_t offset, const char *bytes, size_t size) {
    return offset + size <= input->head_size && memcmp(input->head + offset, bytes, size) == 0;
}

exit_status input_read(input *input, void *bytes, size_t size, size_t *count) {
    *count = 0;
    if (input->position < (int64_t)input->head_size) {
        const size_t left = input->head_size - (size_t)input->position;
        *count = left < size ? left : size;
        memcpy(bytes, input->head + input->position, *count);
    }
    if (!feof(input->stream)) {
        *count += fread((char *)bytes + *count, 1, size - *count, input->stream);
    }
    input->position += (int64_t)*count;
    return ferror(input->stream) ? fail(input->name) : STATUS_DONE;
}

void input_close(input *input) {
    if (input->stream && input->stream != stdin) {
        fclose(input->stream);
    }
    input->stream = NULL;
}
