#include "io/system/resources.h"

#include "lib/base/status.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

/* The path of the running program. Links are resolved, so that a link to it from another folder
 * works too. */
static char *executable_path(void) {
#ifdef __APPLE__
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) == 0 ? realpath(path, NULL) : NULL;
#else
    return realpath("/proc/self/exe", NULL);
#endif
}

static char *find_beside(const char *folder, const char *name) {
    char *executable = executable_path();
    if (!executable) {
        lgf_set_error("cannot tell where this program is installed: %s", strerror(errno));
        return NULL;
    }
    char path[2 * PATH_MAX];
    const int folder_length = (int)(strrchr(executable, '/') - executable);
    snprintf(path, sizeof path, "%.*s/../%s/%s", folder_length, executable, folder, name);
    free(executable);
    char *found = realpath(path, NULL);
    if (!found) {
        lgf_set_error("%s: %s; keep %s beside the folder of the programs", path, strerror(errno),
                      folder);
    }
    return found;
}

char *resources_find(const char *name) {
    return find_beside("share/lgf", name);
}

char *resources_find_helper(const char *name) {
    return find_beside("libexec/lgf", name);
}
