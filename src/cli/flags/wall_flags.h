/* The flag --wall-values of lgf-solve and lgf-solve-mpi, and the files that it names. */
#ifndef CLI_WALL_FLAGS_H
#define CLI_WALL_FLAGS_H

#include "cli/command/flag.h"
#include "io/array.h"

typedef struct wall_value {
    const char *text; /* a number or a path, or NULL for a side with no values */
    double number[2];
    array file; /* with no values unless the text is a path */
} wall_value;

/* In the order of lgf_side. Start from zeros. */
typedef struct wall_values {
    wall_value side[LGF_SIDES];
} wall_values;

/* Adds SIDE=V[,SIDE=V...] to a target of the type wall_values, and splits the argument in place. */
flag_parser flag_wall_values;

/* Reads the numbers and the files for a grid whose shape is known, and makes the grid complex if
 * any of them is. `sources` is the count of a stack, or 0. */
exit_status wall_values_load(wall_values *walls, lgf_grid *grid, int64_t sources);

/* What lgf_solver_apply_walls takes. `faces` points into `strides`, and into the wall_values. */
typedef struct wall_faces {
    lgf_face faces[LGF_SIDES];
    ptrdiff_t strides[LGF_SIDES][3];
} wall_faces;

/* Fills in the faces of the block that has shape[a] nodes from first[a] on, along each axis a. */
void wall_values_of_block(const wall_values *walls, const lgf_grid *grid, const int64_t *first,
                          const int64_t *shape, wall_faces *block);

void wall_values_free(wall_values *walls);

#endif
