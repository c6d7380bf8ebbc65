#include "io/system/scratch.h"

#include "io/system/temporary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

exit_status scratch_fail(void) {
    return LGF_FAIL(STATUS_FAILURE, "cannot write a temporary file: %s; TMPDIR chooses its folder",
                    strerror(errno));
}

void scratch_close(scratch_file *scratch) {
    if (scratch->path[0]) {
        unlink(scratch->path);
        temporary_forget(scratch->path);
    }
    if (scratch->stream) {
        fclose(scratch->stream);
    }
}

exit_status scratch_open(scratch_file *scratch) {
    const char *folder = getenv("TMPDIR");
    snprintf(scratch->path, sizeof scratch->path, "%s/lgf-XXXXXX",
             folder && *folder ? folder : "/tmp");
    const int descriptor = temporary_create(scratch->path);
    if (descriptor < 0) {
        scratch->path[0] = '\0';
        return scratch_fail();
    }
    scratch->stream = fdopen(descriptor, "w+b");
    if (!scratch->stream) {
        close(descriptor);
    }
    return scratch->stream ? STATUS_DONE : scratch_fail();
}

exit_status scratch_flush(const scratch_file *scratch) {
    return fflush(scratch->stream) != 0 || ferror(scratch->stream) ? scratch_fail() : STATUS_DONE;
}
