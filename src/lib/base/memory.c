#include "lib/base/memory.h"

#include "lib/base/control_group.h"
#include "lib/base/status.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum { CACHE_LINE = 64 };

void *lgf_allocate(size_t count, size_t size) {
    void *memory = NULL;
    if (size == 0 || count <= (PTRDIFF_MAX - CACHE_LINE) / size) {
        memory = aligned_alloc(CACHE_LINE, (count * size / CACHE_LINE + 1) * CACHE_LINE);
    }
    if (!memory) {
        lgf_set_error("out of memory: %.3g bytes could not be allocated",
                      (double)count * (double)size);
    }
    return memory;
}

double lgf_memory_limit(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    return fmin(pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY,
                lgf_group_bytes());
}
