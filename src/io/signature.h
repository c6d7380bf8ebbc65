/* Tells what kind of file an input is, by its signature (its first bytes) and then by its name. */
#ifndef IO_SIGNATURE_H
#define IO_SIGNATURE_H

#include "io/system/input.h"

typedef enum file_kind {
    KIND_UNKNOWN,
    KIND_TEXT,
    KIND_NPY,
    KIND_RAW,
    KIND_HDF5,
    KIND_MATLAB,
    KIND_NPZ,
    KIND_FOREIGN /* a format that is known, and not read */
} file_kind;

/* `shaped`: the user has given a shape, which makes raw numbers likelier. For KIND_FOREIGN,
 * lgf_last_error names the format, and says what to do. */
file_kind signature_find(const input *input, bool shaped);

#endif
