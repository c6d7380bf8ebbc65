/* Reads tables of numbers from text: CSV and its relatives, and arrays in brackets. A caller opens
 * a reader, and takes the table row by row, as named columns, or as a grid. docs/files.md lists the
 * forms that it accepts. Its messages name the file and the line. */
#ifndef IO_CSV_H
#define IO_CSV_H

#include "io/array.h"
#include "io/system/input.h"

typedef struct csv_reader csv_reader;

typedef enum csv_type {
    CSV_REAL,  /* double; nan and inf are values like any other */
    CSV_INDEX, /* int64_t within the index limits */
    CSV_TEXT   /* not loaded; read it row by row, with csv_text */
} csv_type;

/* A column that the caller wants. */
typedef struct csv_column {
    const char *name;
    csv_type type;
    bool optional; /* optional columns come after the others */
    bool any_name; /* if the header lacks the name, the only column left over will do */

    int field;        /* set by csv_bind: its place in a row, or -1 */
    double *reals;    /* set by csv_read_columns; freed by csv_free_columns */
    int64_t *indices; /* in place of `reals`, for CSV_INDEX */
} csv_column;

typedef enum csv_answer { CSV_AUTO, CSV_YES, CSV_NO } csv_answer;

/* What the user says where a file leaves room for doubt, and how to tell them of such a doubt. */
typedef struct csv_hints {
    int header;     /* a csv_answer: the first row names the columns, though it is all numbers */
    int row_labels; /* a csv_answer: the first column names the rows */
    void (*warn)(const char *format, ...) __attribute__((format(printf, 1, 2))); /* may be NULL */
} csv_hints;

/* Works out the encoding and the separator, and stops before the first row of data. `columns`
 * (NULL for a grid) tell a header from a title. `input` must outlive the reader. */
exit_status csv_open(csv_reader **reader, input *input, const csv_column *columns, size_t count);
exit_status csv_open_with(csv_reader **reader, input *input, const csv_column *columns,
                          size_t count, csv_hints hints);

/* For a file known to start with a header, whose columns may all be text. */
exit_status csv_open_headed(csv_reader **reader, input *input);

/* Frees the reader, which may be NULL. */
void csv_close(csv_reader *reader);

/* The number of fields in a row. */
int csv_width(const csv_reader *reader);

/* A field's name in the header, or NULL if there is no header. */
const char *csv_name(const csv_reader *reader, int field);

/* The field with this name in any letter case, or -1. */
int csv_find(const csv_reader *reader, const char *name);

/* Whether the numbers are in nested brackets. Only csv_read_grid reads those. */
bool csv_is_nested(const csv_reader *reader);

/* Finds the columns by name, or in their order if the header names none of them. */
exit_status csv_bind(const csv_reader *reader, csv_column *columns, size_t count);

/* ---- Row by row ---- */

/* Moves to the next row; *found is false at the end. Heed the status there too: only the whole
 * file shows whether 1,234 is ambiguous. */
exit_status csv_next(csv_reader *reader, bool *found);

/* The line on which the row starts, from 1. */
int64_t csv_line(const csv_reader *reader);

/* A field of the current row. Its text has no quotes or surrounding blanks, and is valid until the
 * next row. */
const char *csv_text(const csv_reader *reader, int field);
exit_status csv_real(csv_reader *reader, int field, double *value);
exit_status csv_index(csv_reader *reader, int field, int64_t *value);

/* ---- All at once. A file with no rows is refused. ---- */

/* Binds the columns and reads them. After a failure there is nothing to free. */
exit_status csv_read_columns(csv_reader *reader, csv_column *columns, size_t count, size_t *rows);
void csv_free_columns(csv_column *columns, size_t count);

/* How the rows of a grid differ in length, as those of a triangular table do. Start from zeros. */
typedef struct csv_taper {
    int64_t line; /* the first row that differs from the one before, or 0 */
    int step;     /* 1 for rows of 1, 2, 3 ... values, -1 for the reverse, and otherwise 0 */
} csv_taper;

/* Row i of the file is grid[i]. With `taper` the values may be nan or inf, and the rows may differ
 * in length: the grid then has one axis. */
exit_status csv_read_grid(csv_reader *reader, array *grid, csv_taper *taper);

/* After csv_read_grid with no `taper`: refuses a grid whose header shows it to be a list of points.
 */
exit_status csv_refuse_list(const csv_reader *reader, const array *grid);

/* After csv_read_grid, for a caller that takes the numbers as a grid: warns, through the hints, if
 * something among them was dropped or looks like coordinates or a size. */
void csv_question_grid(const csv_reader *reader, const array *grid);

#endif
