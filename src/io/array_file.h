/* Reads an array, or a list of points, from a file in any format. This is the way into src/io for
 * every program. docs/files.md lists the formats. */
#ifndef IO_ARRAY_FILE_H
#define IO_ARRAY_FILE_H

#include "io/binary/raw.h"
#include "io/signature.h"
#include "io/text/csv/csv.h"

/* A file, and what the flags say about it. Start from zeros. */
typedef struct array_source {
    const char *path;    /* "-" is standard input */
    file_kind kind;      /* KIND_UNKNOWN lets the content decide */
    const char *dataset; /* which array of several */
    array shape;         /* from --shape: it has no values, and no axes without that flag */
    raw_format raw;      /* its count of entries comes from the shape */
    csv_hints hints;
    bool in_place; /* the program's output may replace this file */
} array_source;

/* Reads the array, and gives it source->shape if that has axes. A text file must hold finite
 * values, and must not be a list of points. */
exit_status array_read(const array_source *source, array *array);

/* Reads a list with one row of indices for each point. With two columns, a file that also has the
 * third index l is refused. */
exit_status array_read_points(const array_source *source, csv_column *columns, size_t count,
                              size_t *rows);

/* ---- The separate steps, for a caller that takes either an array or a list ---- */

typedef struct array_file {
    const array_source *source;
    input input;
    file_kind kind;
    csv_reader *text; /* NULL for the binary kinds */
} array_file;

/* Finds the kind of file->input, which is open already; array_file_open opens it first. `columns`
 * are as for csv_open. Both refuse a flag that the kind of file has no use for. Call
 * array_file_close whatever the status. */
exit_status array_file_start(array_file *file, const array_source *source,
                             const csv_column *columns, size_t count);
exit_status array_file_open(array_file *file, const array_source *source, const csv_column *columns,
                            size_t count);
void array_file_close(array_file *file);

/* Reads the array in the shape that the file gives it, which for raw numbers is one axis. `taper`
 * is as for csv_read_grid. */
exit_status array_file_read(array_file *file, array *array, csv_taper *taper);

/* Whether the array can take this shape: it is one long line, or differs only by axes of length 1,
 * or has some of the leading axes run together. */
bool array_folds_into(const array *stored, const array *shape);

/* For an array from array_file_read that is taken as a grid: gives csv_question_grid's warning,
 * unless the source's shape confirms what was read. */
void array_file_question(const array_file *file, const array *array);

/* Gives the array the shape of the file's source, or refuses it. */
exit_status array_take_shape(const array_file *file, array *array);

/* Copies the first `count` columns of a matrix, as csv_read_columns would. `name` is the file's. */
exit_status array_split(const char *name, const array *matrix, csv_column *columns, size_t count);

#endif
