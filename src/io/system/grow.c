#include "io/system/grow.h"

#include "lib/base/status.h"

#include <stdint.h>
#include <stdlib.h>

void *grow(void *items, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity) {
        return items;
    }
    const size_t ample = *capacity + *capacity / 2;
    *capacity = needed > ample ? needed : ample;
    void *moved = *capacity <= PTRDIFF_MAX / size ? realloc(items, *capacity * size) : NULL;
    if (!moved) {
        lgf_set_error("out of memory: %.3g bytes could not be allocated",
                      (double)*capacity * (double)size);
        *capacity = 0;
        free(items);
    }
    return moved;
}
