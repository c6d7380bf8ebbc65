/* The table of methods, which the programs, the experiments, the plots, the studies and the tests
 * all read. */
#ifndef HARNESS_METHODS_H
#define HARNESS_METHODS_H

#include "lib/plan/plan.h"

/* What a method's error column is worth. */
typedef enum method_errors {
    ERRORS_BOUNDED,   /* a bound, proved or measured, that covers the true error */
    ERRORS_CERTIFIED, /* the radius of a ball. The method takes --digits, and is a reference */
    ERRORS_ESTIMATED, /* an estimate, which can be wrong */
    ERRORS_NONE       /* NaN: an approximation, which promises no tolerance */
} method_errors;

/* What the rounding of a value is a fraction of. */
typedef enum method_rounding {
    ROUNDING_OF_VALUE,
    ROUNDING_OF_ROW,   /* the largest entry of its row or column, as in a sum along one axis */
    ROUNDING_OF_ORIGIN /* B(0,0), as in a transform along both */
} method_rounding;

typedef struct method {
    const char *name;    /* "fft" */
    const char *program; /* "lgf-fft" */
    const char *label;   /* for the key of a figure */
    const char *summary; /* one line for --help */
    const lgf_method_def *def;
    method_errors errors;
    method_rounding rounding;
    bool of_paper;         /* Hou and Colonius present it */
    bool contends;         /* it is in a study by default, and in the race for the fastest method */
    const char *size_flag; /* the flag that sets options.forced_size, or NULL */
    const char *size_help; /* its help, if it is not a plain size */
} method;

extern const method methods[];
extern const size_t method_count;

/* By name or by program; NULL if there is none. */
const method *method_find(const char *name);

/* Whether a method meets all of a set of lgf_demand. */
static inline bool method_meets(const method *method, unsigned demands) {
    return (lgf_method_meets(method->def) & demands) == demands;
}

/* A plan for the lgf_plan_* calls. `settings` may be NULL, and must outlive the plan. */
lgf_status method_plan_on(const method *method, lgf_lattice lattice, const lgf_options *options,
                          const void *settings, lgf_plan **plan);

/* Makes a plan again, and keeps only its memory and FFTW's plans. A timer calls this before each
 * run, since a method may compute as its plan is made: the heat kernel finds its origin. */
lgf_status method_replan(lgf_plan *plan);

static inline lgf_status method_plan(const method *method, double c, double alpha,
                                     const lgf_options *options, const void *settings,
                                     lgf_plan **plan) {
    return method_plan_on(method, lgf_lattice_2d(c, alpha), options, settings, plan);
}

#endif
