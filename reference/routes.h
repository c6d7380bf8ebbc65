/* The methods in ball arithmetic, and their values to any number of digits. It needs no header of
 * Arb. */
#ifndef REFERENCE_ROUTES_H
#define REFERENCE_ROUTES_H

#include "lib/kernels/method.h"

extern const lgf_method_def appell_method, hyp4f3_method, certified_method, certified_3d_method,
    certified_plane_method, heat_sum_method, recurrence_method;

enum { DECIMAL_DIGITS_MAX = 100000 };

/* One value, from c and alpha written as exact decimals. */
typedef struct decimal_request {
    const char *c;
    const char *alpha;
    bool difference;
    int digits;
    int64_t n;
    int64_t m;
    int order; /* 0 is 2 */
} decimal_request;

/* On LGF_OK the caller frees both strings. `error` bounds the error of `value` as written. */
lgf_status decimal_evaluate(const lgf_method_def *method, const decimal_request *request,
                            char **value, char **error);

/* What all the digits of that value would cost. A request that is not valid costs nothing, so that
 * it gets as far as the message that says what is wrong with it. */
lgf_cost decimal_cost(const lgf_method_def *method, const decimal_request *request);

/* The two calls above are for a method with `point`, and these for one with `table`. They take
 * valid ranges in place of n and m, and the threads and forced size of a plan's options. `texts`
 * has a value and an error for each entry, with m fastest. Each is NULL or a string, which is freed
 * if it is replaced. */
lgf_status decimal_fill(const lgf_method_def *method, const decimal_request *request,
                        const lgf_options *options, const lgf_range *ranges, char **texts);
lgf_cost decimal_fill_cost(const lgf_method_def *method, const decimal_request *request,
                           const lgf_options *options, const lgf_range *ranges);

#endif
