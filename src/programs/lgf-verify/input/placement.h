/* Gives each value of an array its indices, by its shape and the flags. */
#ifndef VERIFY_PLACEMENT_H
#define VERIFY_PLACEMENT_H

#include "input/input_table.h"

#include "io/text/csv/csv.h"

/* What the flags say about the table's indices. */
typedef struct placement {
    int axes; /* 0 if they leave that to the file */
    lgf_range range[LGF_AXES_MAX];
    bool has_range[LGF_AXES_MAX];
    bool transposed;
    int wedge; /* a wedge_side */
} placement;

/* The shape, in the order of storage, if every range is given. Otherwise it has no axes. */
array placement_shape(const placement *flags);

/* Whether a wedge can be cut from these ranges: they are all the same. */
bool ranges_make_a_cube(int axes, const lgf_range *ranges);

/* Takes over the array's values. `name` is the file's. */
exit_status placement_apply(const placement *flags, const char *name, array *array, csv_taper taper,
                            input_table *table);

/* For a message: the squares, cubes and wedges that have this many entries, or "". */
typedef struct shape_advice {
    char text[LGF_MESSAGE_SIZE / 2];
} shape_advice;

shape_advice placement_advise(double entries);

#endif
