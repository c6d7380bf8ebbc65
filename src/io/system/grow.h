/* Arrays that grow as a file is read. */
#ifndef IO_GROW_H
#define IO_GROW_H

#include <stddef.h>

/* `items`, moved if need be to hold at least `needed` >= 1 items of `size` bytes. On failure it
 * sets the message, frees `items`, and returns NULL. */
void *grow(void *items, size_t *capacity, size_t needed, size_t size);

#endif
