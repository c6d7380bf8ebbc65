/* The method of the periodic box: one FFT of 1/symbol on N by M points. That gives B summed over
 * the images (n + jN, m + kM). Its error is the aliases, which are the images with j or k not 0. */
#ifndef LGF_BOX_H
#define LGF_BOX_H

#include "lib/base/fftw.h"
#include "lib/kernels/method.h"

/* One axis of the box. Along it, |B| and its sum over the images in the other axis are at most
 * amplitude exp(-rate |index|). */
typedef struct box_axis {
    double size; /* a whole number, and at the smallest c far past any integer type */
    double rate;
    double amplitude;
    lgf_range near; /* the wanted indices at which |B| may exceed the tolerance; may be empty */
} box_axis;

typedef struct box_design {
    box_axis axis[2];
    double rounding; /* an empirical bound on the rounding error of any entry */
} box_design;

/* Whether every wanted entry is left as 0. */
static inline bool box_is_empty(const box_design *design) {
    return lgf_length(design->axis[0].near) < 1 || lgf_length(design->axis[1].near) < 1;
}

/* The least box that meets the tolerance, or the one of the forced size. */
box_design lgf_box_design(const lgf_problem *problem, const lgf_range *ranges);

/* A bound on the aliases along an axis, or for an index past `near` on the value itself. */
double lgf_box_truncation(const box_axis *axis, int64_t index);

/* The first pass runs along the inner axis, and the second along the outer one. */
enum { INNER, OUTER };

typedef struct box_state {
    box_design design;
    int axis[2];     /* of each pass */
    int64_t size[2]; /* along it */
    int64_t kept;    /* the doubles that the first pass keeps for each outer angle, padded */
    int64_t line;    /* the doubles of a complex line of either pass, padded */
    int threads;
    double *memory;
    size_t capacity;
    double *symbols[2]; /* times the coupling, at the angles from 0 to pi */
    double *middle;     /* between the passes */
    double *lines;      /* a line in and a line out, for each thread */
    double *truncation; /* for each m of the window */
    fftw_plan transforms[2];
    int64_t planned[2];
} box_state;

/* The `table` of lgf_method_def. `kept` is a prepared box_state. */
lgf_status lgf_box_table(const lgf_problem *problem, void *kept, const lgf_window *window,
                         lgf_worst *worst);

#endif
