#include "io/system/path.h"

#include "io/text/number.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINKS_MAX = 40 };

char *path_beside(const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    const int folder = slash && name[0] != '/' ? (int)(slash + 1 - path) : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined) {
        snprintf(joined, size, "%.*s%s", folder, path, name);
    }
    return joined;
}

int path_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    int64_t descriptor = -1;
    for (size_t i = 0; i < sizeof folders / sizeof folders[0]; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) == 0) {
            number_read_integer(path + strlen(folders[i]), false, 0, INT_MAX, &descriptor);
        }
    }
    return (int)descriptor;
}

char *path_follow_links(const char *path) {
    char *current = strdup(path);
    for (int links = 0; current && links < LINKS_MAX; links++) {
        char link[PATH_MAX] = "";
        if (path_descriptor(current) >= 0 || readlink(current, link, sizeof link - 1) < 0) {
            return current;
        }
        char *next = path_beside(current, link);
        free(current);
        current = next;
    }
    errno = current ? ELOOP : ENOMEM;
    free(current);
    return NULL;
}
