/* What MATLAB, Octave and netCDF declare about the datasets in their HDF5 files. To libhdf5 alone,
 * their text, their objects and their missing entries all look like numbers. */
#ifndef IO_HDF5_CONVENTIONS_H
#define IO_HDF5_CONVENTIONS_H

#include "io/binary/binary.h"

#include <hdf5.h>

typedef enum declared_content {
    CONTENT_NUMBERS,     /* no attribute says otherwise */
    CONTENT_COORDINATES, /* a dimension scale, which is how netCDF stores each axis */
    CONTENT_SPARSE,
    CONTENT_EMPTY, /* an array with no entries, whose dataset holds its shape */
    CONTENT_OTHER  /* text, a struct or an object */
} declared_content;

typedef struct declared_item {
    declared_content content;
    bool internal; /* a part of how another item is stored, such as a sparse matrix's indices */
    bool member;   /* inside a struct of MATLAB's */
    bool reversed; /* the file has the axes in reverse, as MATLAB and Octave store them */
    bool wrapped;  /* a group that holds one of Octave's variables, whose dataset is NAME/value */
} declared_item;

/* About the dataset or group at `path`, which must exist. */
declared_item hdf5_declared_item(hid_t file, const char *path);

/* Applies netCDF's attributes to the real values of a dataset, which are in the file's order. It
 * reads integers marked _Unsigned as such, and refuses an entry that is missing, with its index.
 * `name` is for the message. The rules are those of the netCDF User Guide's attribute conventions.
 */
exit_status hdf5_honour_attributes(hid_t dataset, const char *name, const binary_layout *layout,
                                   double *values);

#endif
