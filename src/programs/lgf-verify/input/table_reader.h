/* Reads the table under audit from its file, and tells a list of points from an array. */
#ifndef VERIFY_TABLE_READER_H
#define VERIFY_TABLE_READER_H

#include "input/placement.h"

#include "io/array_file.h"

typedef enum table_format {
    TABLE_DETECT,
    TABLE_POINTS, /* rows of n,m,value */
    TABLE_GRID,   /* an array, whatever its first row looks like */
    TABLE_NPY,
    TABLE_RAW
} table_format;

/* The file, and what the flags say about it. */
typedef struct table_file {
    array_source file;
    int format; /* a table_format */
    placement place;
    bool is_complex; /* the kernel is complex, so a list has two columns for a value */
    bool needs_3d;   /* the kernel exists only in three dimensions */
} table_file;

/* Call input_table_free whatever the status. */
exit_status input_table_read(const table_file *source, input_table *table);

#endif
