/* The library's one way to allocate. */
#ifndef LGF_MEMORY_H
#define LGF_MEMORY_H

#include <stddef.h>

/* count * size uninitialised bytes on a cache line, to be released with free. On failure, overflow
 * included, it sets the message for LGF_NO_MEMORY and returns NULL. */
void *lgf_allocate(size_t count, size_t size) __attribute__((malloc));

/* The machine's memory in bytes, or the control group's if that is less. Infinity if unknown. */
double lgf_memory_limit(void);

#endif
