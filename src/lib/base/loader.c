#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr */

#include "lib/base/loader.h"

#include <dlfcn.h>
#include <stddef.h>

/* Weak, so that no user has to link libdl, which is apart from the C library before glibc 2.34. */
#pragma weak dladdr
#pragma weak dlerror
#pragma weak dlopen
#pragma weak dlsym

/* POSIX lets a function's address pass for an object's, and ISO C has no cast for that. */
typedef union any_address {
    lgf_function *function;
    void *object;
} any_address;

/* A handle on the shared object that holds a function. It is never closed. NULL for a function in
 * the program itself. */
static void *open_object_file(lgf_function *function) {
    Dl_info object_file;
    if (!dladdr || !dlopen || !dladdr((any_address){function}.object, &object_file)) {
        return NULL;
    }
    void *handle = dlopen(object_file.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    dlerror(); /* clears a failure, which the host program would otherwise see */
    return handle;
}

void lgf_keep_loaded(lgf_function *function) {
    open_object_file(function);
}

lgf_function *lgf_function_beside(lgf_function *neighbour, const char *name) {
    void *handle = open_object_file(neighbour);
    if (!handle) {
        return NULL;
    }
    const any_address found = {.object = dlsym(handle, name)};
    dlerror();
    return found.function;
}
