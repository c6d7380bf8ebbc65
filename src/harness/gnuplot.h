/* Runs a script from plots/ with variables. Whatever they hold stays text. */
#ifndef HARNESS_GNUPLOT_H
#define HARNESS_GNUPLOT_H

#include "io/exit_status.h"

#include <stddef.h>
#include <stdio.h>

typedef enum gnuplot_kind {
    GNUPLOT_TEXT,  /* to draw with `noenhanced`; what is not printable becomes '?' */
    GNUPLOT_PATH,  /* a file or folder, made absolute so that "<x", "|x" and "-" name files */
    GNUPLOT_NUMBER /* `number`, as a floating-point value */
} gnuplot_kind;

typedef struct gnuplot_variable {
    const char *name;
    gnuplot_kind kind;
    const char *text;
    double number;
} gnuplot_variable;

/* Runs style.gp and then `script`, such as "verify_map.gp", with plots/ as the working directory
 * and without the user's start-up files. Both also get the names and labels of the methods. The
 * image, which is gnuplot's standard output, goes to `output`. On failure the cause is in
 * lgf_last_error. */
bool gnuplot_run(const char *script, const gnuplot_variable *variables, size_t count, FILE *output);

/* Whether it can be started. */
bool gnuplot_is_installed(void);

/* "svg", "pdf" or "png", by the extension of `path`; NULL for any other. */
const char *gnuplot_image_format(const char *path);

/* gnuplot_run into a file that appears whole or not at all, and whose extension is one of those.
 * The script also gets `data`: the name of a file, to be read once, that write_data has filled. */
exit_status gnuplot_draw(const char *script, const gnuplot_variable *variables, size_t count,
                         void (*write_data)(FILE *stream, const void *context), const void *context,
                         const char *path);

#endif
