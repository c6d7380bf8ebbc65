/* The input and the output, which all ranks have open.
 *
 * The two calls that describe a file use no MPI, and come before MPI_Init: an HDF5 header is made
 * by a child process, and some networks do not survive a fork. Every other call is collective, and
 * gives all ranks the same status. */
#ifndef SOLVE_MPI_SHARED_FILES_H
#define SOLVE_MPI_SHARED_FILES_H

#include "cli/flags/common.h"
#include "io/array_file.h"
#include "io/system/output.h"
#include "programs/lgf-solve-mpi/portion.h"

#include <limits.h>

typedef struct shared_input {
    shared_file file;
    bool doubts_order; /* it is raw, and no flag gives its byte order */
} shared_input;

/* Finds out what the file holds. */
exit_status shared_input_describe(shared_input *input, const array_source *source);

/* Gives the portion its values, as doubles in C's order, and complex if that is asked. */
exit_status shared_input_read(shared_input *input, portion *portion, bool is_complex);

/* Rank 0 owns a temporary file, which it puts in place once every rank has stored its portion. */
typedef struct shared_output {
    shared_file file;
    output output;
    char temporary[PATH_MAX];
    char *header; /* the file.offset bytes before the values, for the caller to free */
} shared_output;

/* Makes the header. `shared` starts as zeros. `u` has the whole shape, and no values. */
exit_status shared_output_describe(shared_output *shared, const common_flags *common,
                                   const array *u);

/* Call shared_output_close whatever the status. */
exit_status shared_output_open(shared_output *output, const common_flags *common);

/* Writes the portion after work that has results, and otherwise drops the file. */
exit_status shared_output_close(shared_output *output, portion *portion, exit_status status);

#endif
