/* The rows of outputs.csv that pin each option of each method and of the solver.
 *
 * To cover a new option, add a line to the table in one of the files *_probes.c. A test
 * fails while a demand, or a field, constant or function of lgf.h, has none. A released row keeps
 * its name and its problem. */
#ifndef EXPERIMENTS_PROBES_H
#define EXPERIMENTS_PROBES_H

#include "experiments/support/sheet.h"

#include <complex.h>
#include <lgf.h>
#include <stdbool.h>

void probe_kernels(sheet *sheet);
void probe_solvers(sheet *sheet);
void probe_digits(sheet *sheet);

/* One entry of an output. */
typedef struct probed_entry {
    int64_t index[3]; /* the third is 0 in two dimensions */
    double complex value;
    double complex reference;
    double rounding; /* how far the value may move without any drift */
} probed_entry;

/* A row named `source`. A complex entry has a second one, with " imag" after that name. */
void probe_write(sheet *sheet, const char *source, probed_entry entry, bool is_complex);

/* The response at `index` to a unit source at the node `source`, from a plain sum over the
 * eigenfunctions of the grid, which owes nothing to the library. Of the options it reads the
 * stencil. An open axis is cut to 64 nodes, so the response must decay by 0.7 a node along it. */
double complex mode_sum(const lgf_grid *grid, const lgf_options *options, const int64_t *source,
                        const int64_t *index);

/* The same for diffusion over a time that is short enough for those 64 nodes. */
double complex diffused_mode_sum(const lgf_grid *grid, const lgf_options *options,
                                 const int64_t *source, const int64_t *index, double time);

#endif
