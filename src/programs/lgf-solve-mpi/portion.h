/* The part of an array that one rank has, and its way to or from a file. */
#ifndef SOLVE_MPI_PORTION_H
#define SOLVE_MPI_PORTION_H

#include "io/binary/binary.h"

#include <mpi.h>

typedef struct portion {
    array held;                    /* what is in memory, in the order of the file */
    int64_t start[ARRAY_AXES_MAX]; /* where its first entry is in the whole */
    int64_t first[ARRAY_AXES_MAX]; /* the box within that which goes to or from the file */
    int64_t count[ARRAY_AXES_MAX];
} portion;

/* This rank's part of f, with no values yet. It has all of a stack's sources. */
portion portion_of_source(const binary_layout *f, bool stacked);

/* The same part of u. It holds ghost nodes on every side, and writes those outside the grid. */
portion portion_of_result(const portion *source, const array *u, bool stacked, int64_t ghosts);

/* A file that is open, with the numbers of `layout` from the byte `offset` on. */
typedef struct shared_file {
    const char *name;
    MPI_File handle;
    int64_t offset;
    binary_layout layout;
} shared_file;

/* Records an error of MPI-IO, where this rank tried to `verb` the file. */
exit_status shared_file_fail(const shared_file *file, const char *verb, int mpi_error);

/* The bytes as they are, to or from those at held.values. */
exit_status portion_read(const portion *portion, const shared_file *file);
exit_status portion_write(const portion *portion, const shared_file *file);

#endif
