/* The source f from its file, and the solution u to its own. */
#ifndef LGF_SOLVE_FIELDS_H
#define LGF_SOLVE_FIELDS_H

#include "io/array.h"
#include "io/output.h"

/* NPY or a CSV grid, by its content. It must have `axes` axes. */
exit_status field_read(const char *path, int axes, array *field);

/* `format` is a file_format. CSV is a grid in two dimensions, and n,m,l,value in three. */
exit_status field_write(const output *output, int format, const array *field);

#endif
