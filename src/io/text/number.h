/* Reads numbers from text. Nothing may surround them, and the locale plays no part. */
#ifndef IO_NUMBER_H
#define IO_NUMBER_H

#include "io/exit_status.h"

/* Whether `text` has the form of a real number: 12, -.5, 1e-3, Fortran's 1.0D-03 and 1.0-100, nan
 * or inf. A comma with a digit after it may stand for the point if `decimal_comma` is set. */
bool number_is_valid(const char *text, bool decimal_comma);

/* Reads a number that number_is_valid accepts, rounded to the nearest double. One that overflows is
 * refused. */
exit_status number_read_real(const char *text, bool decimal_comma, double *value);

/* Whether `text` is a complex number, and if so its two parts: 1+2i, (1+2j), 1 + 2im, 2j, (1,2). */
bool number_read_complex(const char *text, double *parts);

/* Reads a real number that is exactly an integer within [low, high]: 3, 3.0 or 1e6. */
exit_status number_read_integer(const char *text, bool decimal_comma, int64_t low, int64_t high,
                                int64_t *value);

#endif
