/* How a converter talks to the program that runs it: the parameters that it is given to store
 * beside an array, and how it reports its end. io/converters/converter.h is the other side. */
#ifndef IO_PROTOCOL_H
#define IO_PROTOCOL_H

#include "io/exit_status.h"

enum { PARAMETER_NUMBERS_MAX = 8 };

/* One argument of the form TYPE:NAME=VALUE. */
typedef struct stored_parameter {
    char type; /* 'i' for integers, 'f' for reals, 's' for text */
    const char *name;
    char *text; /* for the type 's' */
    size_t count;
    double numbers[PARAMETER_NUMBERS_MAX]; /* for the others, from a list with commas */
} stored_parameter;

/* Cuts up `argument` in place. False if it has another form. */
bool parameter_parse(char *argument, stored_parameter *parameter);

/* Reads a list with commas, which it cuts up in place, and returns how many numbers it has. */
size_t parameter_read_numbers(char *list, double numbers[PARAMETER_NUMBERS_MAX]);

/* What a converter's `main` returns. It flushes standard output, and puts the message of a failure
 * on the last line of standard error. */
int converter_finish(exit_status status);

#endif
