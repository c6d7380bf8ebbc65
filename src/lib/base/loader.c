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

/* The handle is never closed. NULL for a function in the program itself. */
static void *open_holder(lgf_function *function) {
    Dl_info holder;
    if (!dladdr || !dlopen || !dladdr((any_address){function}.object, &holder)) {
        return NULL;
    }
    void *handle = dlopen(holder.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    dlerror(); /* which would otherwise tell the host of our failure */
    return handle;
}

void lgf_keep_loaded(lgf_function *function) {
    open_holder(function);
}

lgf_function *lgf_function_beside(lgf_function *neighbour, const char *name) {
    void *handle = open_holder(neighbour);
    if (!handle) {
        return NULL;
    }
    const any_address found = {.object = dlsym(handle, name)};
    dlerror();
    return found.function;
}
