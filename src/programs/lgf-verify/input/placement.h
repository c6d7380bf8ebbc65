/* Gives each value of an array its lattice point, from the array's shape and the flags. */
#ifndef VERIFY_PLACEMENT_H
#define VERIFY_PLACEMENT_H

#include "input/input_table.h"

#include "io/text/csv/csv.h"

/* What the flags say about the table's indices. */
typedef struct placement {
    int axes; /* 2 or 3, or 0 if the flags leave the number of axes to the file */
    lgf_range range[LGF_AXES_MAX];
    bool has_range[LGF_AXES_MAX];
    bool transposed;
    int wedge; /* a wedge_side */
} placement;

/* The shape that the flags give the array, in the order of storage. The result has 0 axes unless
 * the flags give the range of every index. */
array placement_shape(const placement *flags);

/* Whether all axes have the same range, which a wedge needs. */
bool ranges_make_a_cube(int axes, const lgf_range *ranges);

/* Fills the table from the array, and takes over the array's values. `name` is the file's name, for
 * messages. `taper` says whether the rows of a text file grow or shrink, as in a triangle. */
exit_status placement_apply(const placement *flags, const char *name, array *array, csv_taper taper,
                            input_table *table);

typedef struct shape_advice {
    char text[LGF_MESSAGE_SIZE / 2];
} shape_advice;

/* A sentence to end a message with: the squares, cubes and wedges that have this many entries, each
 * with its --shape. It is empty if there are none. */
shape_advice placement_advise(double entries);

#endif
