#include "lib/base/control_group.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 4096 };

/* The limit that the files in one group's folder set. */
typedef double limit_reader(const char *folder);

/* Number `index` after `key`, on the first line that starts with the key. "max", -1 and a missing
 * file all mean no limit. */
static double read_number(const char *folder, const char *name, const char *key, int index) {
    char text[LINE_SIZE];
    const bool fits = snprintf(text, sizeof text, "%s/%s", folder, name) < LINE_SIZE;
    FILE *file = fits ? fopen(text, "re") : NULL;
    if (!file) {
        return INFINITY;
    }
    long long number = 0;
    while (fgets(text, sizeof text, file)) {
        if (strncmp(text, key, strlen(key)) == 0) {
            char *rest = text + strlen(key);
            for (int i = 0; i <= index; i++) {
                number = strtoll(rest, &rest, 10);
            }
            break;
        }
    }
    fclose(file);
    return number > 0 ? (double)number : INFINITY;
}

/* In version 1, memory.stat also has the limit of the groups above a container, whose folders
 * cannot be seen. */
static double bytes_in(const char *folder) {
    return fmin(read_number(folder, "memory.max", "", 0),
                fmin(read_number(folder, "memory.limit_in_bytes", "", 0),
                     read_number(folder, "memory.stat", "hierarchical_memory_limit ", 0)));
}

static double cores_from(const char *folder, const char *quota_file, const char *period_file,
                         int period_index) {
    const double quota = read_number(folder, quota_file, "", 0);
    const double cores =
        isinf(quota) ? quota : quota / read_number(folder, period_file, "", period_index);
    return cores > 0 ? cores : INFINITY;
}

static double cores_in(const char *folder) {
    return fmin(cores_from(folder, "cpu.max", "cpu.max", 1),
                cores_from(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us", 0));
}

/* Whether a list such as "rw,cpu,cpuacct" holds the word. */
static bool lists(const char *list, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = list; (at = strstr(at, word)); at += length) {
        if ((at == list || at[-1] == ',') && (at[length] == ',' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

/* The process's place in the hierarchy that has a controller. */
typedef struct membership {
    int version; /* 0 if there is none */
    char path[LINE_SIZE];
} membership;

/* Lines read "4:cpu,cpuacct:/path" in version 1. Version 2 has the other controllers: "0::/path".
 */
static void find_group(const char *controller, membership *group) {
    group->version = 0;
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file) {
        return;
    }
    char line[LINE_SIZE];
    while (group->version != 1 && fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        const char *path = strsep(&rest, "\n");
        if (path && (!*controllers || lists(controllers, controller))) {
            group->version = *controllers ? 1 : 2;
            memcpy(group->path, path, strlen(path) + 1);
        }
    }
    fclose(file);
}

/* The list of mounts writes a space or a backslash in a path as \040 or \134. */
static char *unescape(char *path) {
    for (char *at = path; (at = strchr(at, '\\')) && strspn(at + 1, "01234567") >= 3; at++) {
        *at = (char)((at[1] - '0') * 64 + (at[2] - '0') * 8 + (at[3] - '0'));
        memmove(at + 1, at + 4, strlen(at + 4) + 1);
    }
    return path;
}

/* The tightest limit from the group `path` up to the group `root`, which is mounted on the folder
 * `top`. Infinity if `path` does not lie below `root`. */
static double limit_along(const char *path, const char *root, const char *top, limit_reader *read) {
    const size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    char folder[LINE_SIZE];
    if (strncmp(path, root, hidden) != 0 || (path[hidden] != '/' && path[hidden] != '\0') ||
        strncmp(path + hidden, "/..", strlen("/..")) == 0 ||
        snprintf(folder, sizeof folder, "%s%s", top, path + hidden) >= LINE_SIZE) {
        return INFINITY;
    }
    double limit = read(folder);
    for (char *slash; (slash = strrchr(folder + strlen(top), '/'));) {
        *slash = '\0';
        limit = fmin(limit, read(folder));
    }
    return limit;
}

/* A mount reads "id parent device root top options [tags] - type source controllers". */
static double limit_in_mount(char *line, const char *controller, const membership *group,
                             limit_reader *read) {
    enum { ROOT = 3, TOP, FIELDS };
    char *rest = strstr(line, group->version == 1 ? " - cgroup " : " - cgroup2 ");
    if (!rest) {
        return INFINITY;
    }
    rest = strrchr(rest, ' ') + 1;
    if (group->version == 1 && !lists(strsep(&rest, "\n"), controller)) {
        return INFINITY;
    }
    char *fields[FIELDS];
    for (int i = 0; i < FIELDS; i++) {
        fields[i] = strsep(&line, " ");
    }
    return fields[TOP]
               ? limit_along(group->path, unescape(fields[ROOT]), unescape(fields[TOP]), read)
               : INFINITY;
}

static double group_limit(const char *controller, limit_reader *read) {
    membership group;
    find_group(controller, &group);
    FILE *mounts = group.version ? fopen("/proc/self/mountinfo", "re") : NULL;
    if (!mounts) {
        return INFINITY;
    }
    double limit = INFINITY;
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, mounts)) {
        limit = fmin(limit, limit_in_mount(line, controller, &group, read));
    }
    fclose(mounts);
    return limit;
}

double lgf_group_bytes(void) {
    return group_limit("memory", bytes_in);
}

double lgf_group_cores(void) {
    return group_limit("cpu", cores_in);
}
