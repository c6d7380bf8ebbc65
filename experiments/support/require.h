/* An experiment cannot go on after a failure, so these end the program with its message. A file
 * that is being written is dropped, and the old one stays. */
#ifndef EXPERIMENTS_REQUIRE_H
#define EXPERIMENTS_REQUIRE_H

#include "io/exit_status.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

void require(exit_status status);

/* A call of the library must have succeeded. */
void require_ok(lgf_status status);

/* It must have written its values. Whether they are accurate is for the experiment to measure. */
void require_values(lgf_status status);

/* The caller frees what these three return. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#endif
