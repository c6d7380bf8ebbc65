/* Checks that a MATLAB file of version 5 to 7 is whole, which matio does not: it fills what is
 * missing with zeros, and stops before the checksum of compressed data.
 *
 * After a header of 128 bytes, each variable is one data element: a tag of its type and its size,
 * and then that many bytes. A compressed element holds a zlib stream of another element. The layout
 * is that of MathWorks' "MAT-File Format". */
#ifndef IO_MATLAB_ELEMENTS_H
#define IO_MATLAB_ELEMENTS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether every element is whole, and the one at `place`, from 0, has the size for an array of
 * that many `entries`. *arrays is then the number of variables that are full or sparse arrays. */
bool matlab_is_whole(const char *path, size_t place, double entries, size_t *arrays);

#endif
