/* The table of methods, which the programs, the experiments, the studies and the tests all read. */
#ifndef HARNESS_METHODS_H
#define HARNESS_METHODS_H

#include "lib/plan/plan.h"

/* lgf_problem.settings of the Bessel integral. Zeros, or NULL, are the defaults. */
typedef struct bessel_settings {
    double tmax;      /* QAGS on [0, tmax] in place of QAGI */
    bool gsl_bessel;  /* GSL's scaled Bessel function in place of ours */
    bool oscillatory; /* the form over J_n J_m */
} bessel_settings;

/* One value to any number of digits, from c and alpha written as exact decimals. */
typedef struct decimal_request {
    const char *c;
    const char *alpha;
    bool difference;
    int digits;
    int64_t n;
    int64_t m;
} decimal_request;

/* On LGF_OK the caller frees both strings. `error` bounds the error of `value` as written. */
typedef lgf_status decimal_function(const decimal_request *request, char **value, char **error);

/* What all the digits of that value would cost. */
typedef lgf_cost decimal_cost_function(const decimal_request *request);

typedef struct method {
    const char *name;      /* "fft" */
    const char *program;   /* "lgf-fft" */
    const char *summary;   /* one line for --help */
    const char *size_flag; /* the flag that sets options.forced_size, or NULL */
    const lgf_method_def *def;
    decimal_function *decimal; /* NULL for a method without --digits */
    decimal_cost_function *decimal_cost;
} method;

extern const method methods[];
extern const size_t method_count;

/* By name or by program; NULL if there is none. */
const method *method_find(const char *name);

/* A plan for the lgf_plan_* calls. `settings` may be NULL, and must outlive the plan. */
lgf_status method_plan(const method *method, double c, double alpha, const lgf_options *options,
                       const bessel_settings *settings, lgf_plan **plan);

/* The methods that need GSL or Arb, and so are not in the installed library. */
extern const lgf_method_def bessel_method;
extern const lgf_method_def appell_method;
extern const lgf_method_def hyp4f3_method;
extern const lgf_method_def certified_method;
decimal_function appell_decimal, hyp4f3_decimal, certified_decimal;
decimal_cost_function appell_decimal_cost, hyp4f3_decimal_cost, certified_decimal_cost;

#endif
