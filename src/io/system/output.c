#include "io/system/output.h"

#include "io/system/path.h"
#include "io/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { PERMISSIONS = 0777, NEW_FILE_PERMISSIONS = 0666 };

static exit_status fail(const output *output) {
    return LGF_FAIL(STATUS_FAILURE, "cannot write %.300s: %s", output->name,
                    errno ? strerror(errno) : "a write failed");
}

/* Gives the new file the owner and permissions of the `old` one, as far as the user may. For NULL
 * it gets those of any new file. */
static void set_permissions(int descriptor, const struct stat *old) {
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old ? old->st_mode & PERMISSIONS : NEW_FILE_PERMISSIONS & ~mask;
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0) {
        mode &= ~(mask & S_IRWXG); /* another group gets no more than on a new file */
    }
    fchmod(descriptor, mode);
}

static int open_descriptor(output *output, const char *path) {
    output->target = path_follow_links(path);
    if (!output->target) {
        return -1;
    }
    if (path_descriptor(output->target) >= 0) {
        return fcntl(path_descriptor(output->target), F_DUPFD_CLOEXEC, 0);
    }
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return open(path, O_WRONLY | O_CLOEXEC);
    }
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT) {
        return -1;
    }
    char *temporary = path_beside(output->target, ".lgf-XXXXXX");
    const int descriptor = temporary ? temporary_create(temporary) : -1;
    if (descriptor < 0) {
        free(temporary);
        return -1;
    }
    output->temporary = temporary;
    set_permissions(descriptor, exists ? &old : NULL);
    return descriptor;
}

exit_status output_open(output *output, const char *path) {
    if (!path || strcmp(path, "-") == 0) {
        *output = (struct output){.stream = stdout, .name = "standard output"};
        return STATUS_DONE;
    }
    *output = (struct output){.name = path};
    const int descriptor = open_descriptor(output, path);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (output->stream) {
        return STATUS_DONE;
    }
    const exit_status status = fail(output);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return output_close(output, status);
}

exit_status output_reserve(const output *output, double bytes) {
    struct stat file;
    if (fstat(fileno(output->stream), &file) != 0 || !S_ISREG(file.st_mode)) {
        return STATUS_DONE;
    }
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
        bytes > (double)limit.rlim_cur) {
        return LGF_FAIL(STATUS_FAILURE,
                        "cannot write %.300s: it needs at least %.3g bytes, and the file-size "
                        "limit (ulimit -f) is %.3g",
                        output->name, bytes, (double)limit.rlim_cur);
    }
    struct statvfs disk;
    if (fstatvfs(fileno(output->stream), &disk) == 0 && disk.f_blocks > 0) {
        const double room = (double)disk.f_bfree * (double)disk.f_frsize;
        if (bytes > room) {
            return LGF_FAIL(STATUS_FAILURE,
                            "cannot write %.300s: it needs at least %.3g bytes, and the disk has "
                            "space for %.3g",
                            output->name, bytes, room);
        }
    }
    return STATUS_DONE;
}

exit_status output_check(const output *output) {
    return ferror(output->stream) ? fail(output) : STATUS_DONE;
}

exit_status output_close(output *output, exit_status status) {
    if (output->stream) {
        const bool failed = ferror(output->stream);
        const int ended = output->stream == stdout ? fflush(stdout) : fclose(output->stream);
        if (has_results(status) && (failed || ended != 0)) {
            status = fail(output);
        }
    }
    if (output->temporary) {
        if (has_results(status) && rename(output->temporary, output->target) != 0) {
            status = fail(output);
        }
        if (!has_results(status)) {
            unlink(output->temporary);
        }
        temporary_forget(output->temporary);
    }
    free(output->temporary);
    free(output->target);
    *output = (struct output){.name = output->name};
    return status;
}
