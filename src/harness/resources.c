#include "harness/resources.h"

#include "lib/base/status.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

/* With links resolved, so that a link to a program from another folder works too. */
static char *executable_path(void) {
#ifdef __APPLE__
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) == 0 ? realpath(path, NULL) : NULL;
#else
    return realpath("/proc/self/exe", NULL);
#endif
}

char *resources_find(const char *name) {
    char *executable = executable_path();
    if (!executable) {
        lgf_set_error("cannot tell where this program is installed: %s", strerror(errno));
        return NULL;
    }
    char path[2 * PATH_MAX];
    const int folder_length = (int)(strrchr(executable, '/') - executable);
    snprintf(path, sizeof path, "%.*s/../share/lgf/%s", folder_length, executable, name);
    free(executable);
    char *found = realpath(path, NULL);
    if (!found) {
        lgf_set_error("%s: %s; keep share/lgf beside the folder of the programs", path,
                      strerror(errno));
    }
    return found;
}
