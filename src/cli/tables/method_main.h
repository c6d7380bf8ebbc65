/* The whole of a method's program, such as lgf-series, whose `main` only calls method_main. */
#ifndef CLI_METHOD_MAIN_H
#define CLI_METHOD_MAIN_H

#include "cli/command/flag.h"

typedef struct method_program {
    const char *method;   /* its name in the table of methods */
    const char *example;  /* command lines for --help */
    const char *name_3d;  /* NULL, or the name of the program, which then has three axes */
    bool has_third_axis;  /* it has two axes, or three if a flag of the third is given */
    const flag *flags;    /* NULL, or its own flags, which end with a NULL name */
    const void *settings; /* what they set, for lgf_problem.settings */
} method_program;

int method_main(method_program program, int argc, char **argv);

#endif
