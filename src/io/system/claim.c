#include "io/system/claim.h"

#include "io/system/path.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CLAIMS_MAX = 32 };

/* A file that exists is known by its inode, and a new one by its folder's inode and its name. */
typedef struct output_claim {
    const char *flag_name;
    struct stat node;
    char new_name[NAME_MAX + 1]; /* empty if the file exists */
    int descriptor;              /* for an output such as "-" or /dev/fd/3, and otherwise -1 */
} output_claim;

static output_claim claims[CLAIMS_MAX];
static int claim_count;

/* False if the path leads nowhere. Opening the output will then say why. */
static bool identify(const char *path, output_claim *claim) {
    char *target = path_follow_links(strcmp(path, "-") == 0 ? "/dev/fd/1" : path);
    if (!target) {
        return false;
    }
    claim->descriptor = path_descriptor(target);
    bool found = (claim->descriptor >= 0 ? fstat(claim->descriptor, &claim->node)
                                         : stat(target, &claim->node)) == 0;
    if (!found) {
        const char *slash = strrchr(target, '/');
        char *folder = path_beside(target, ".");
        snprintf(claim->new_name, sizeof claim->new_name, "%s", slash ? slash + 1 : target);
        found = folder && stat(folder, &claim->node) == 0;
        free(folder);
    }
    free(target);
    return found;
}

static bool is_same_node(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* Two descriptors are written directly, so neither replaces the other, even after the shell's 2>&1.
 * A device such as /dev/null or a terminal takes any number of outputs that name it. */
static bool collide(const output_claim *one, const output_claim *other) {
    if (one->descriptor >= 0 && other->descriptor >= 0) {
        return one->descriptor == other->descriptor;
    }
    return !S_ISCHR(one->node.st_mode) && is_same_node(&one->node, &other->node) &&
           strcmp(one->new_name, other->new_name) == 0;
}

exit_status claim_output(const char *path, const char *flag_name) {
    output_claim claim = {.flag_name = flag_name};
    if (!identify(path, &claim)) {
        return STATUS_DONE;
    }
    for (int i = 0; i < claim_count; i++) {
        if (collide(&claim, &claims[i])) {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "%.300s is also where --%s writes; the two need a file each", path,
                            claims[i].flag_name);
        }
    }
    if (claim_count == CLAIMS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "there are more than %d outputs", CLAIMS_MAX);
    }
    claims[claim_count++] = claim;
    return STATUS_DONE;
}

const char *claim_on(int descriptor) {
    struct stat node;
    if (fstat(descriptor, &node) != 0 || !S_ISREG(node.st_mode)) {
        return NULL;
    }
    for (int i = 0; i < claim_count; i++) {
        if (is_same_node(&node, &claims[i].node)) {
            return claims[i].flag_name;
        }
    }
    return NULL;
}
