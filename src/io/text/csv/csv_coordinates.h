/* Recognises the rows and columns of a grid that hold coordinates or indices in place of values.
 * csv_refuse_list of csv.h is defined with these. */
#ifndef IO_CSV_COORDINATES_H
#define IO_CSV_COORDINATES_H

#include "io/text/csv/csv_reader.h"

/* Refuses a grid whose header names a column of indices, unless --row-labels is given. */
exit_status csv_refuse_indices(const csv_reader *reader, const array *grid);

/* Whether the grid looks like a list, with a point's coordinates and its value on each line. */
bool csv_resembles_list(const csv_reader *reader, const array *grid);

/* Which edges of a grid look like the coordinates of the values beside them. */
typedef struct csv_edges {
    bool first_row;
    bool first_column;
} csv_edges;

csv_edges csv_coordinate_edges(const csv_reader *reader, const array *grid);

/* Whether the last column is headed like a coordinate, and is evenly spaced. */
bool csv_ends_with_coordinates(const csv_reader *reader, const array *grid);

#endif
