/* Values to any number of digits, from parameters written as exact decimals. It needs no header of
 * Arb. */
#ifndef REFERENCE_DECIMAL_H
#define REFERENCE_DECIMAL_H

#include "lib/kernels/method.h"
#include "reference/ball/ball_entries.h"

enum { DECIMAL_DIGITS_MAX = 100000 };

typedef struct decimal_request {
    const char *c;
    const char *alpha;
    const char *alpha3; /* NULL in two dimensions */
    int64_t period;
    int digits;
    lgf_options options; /* its tolerance is not read */
} decimal_request;

/* `method` is one of routes.h. `texts` has two strings for each entry: the value, and a bound on
 * the error of the value as written. Each is NULL at first, or is freed when it is replaced. The
 * caller frees them whatever the status. */
lgf_status decimal_fill(const lgf_method_def *method, const decimal_request *request,
                        const ball_entries *entries, char **texts);

/* A request that is not valid costs nothing, so that it gets as far as the message that says what
 * is wrong with it. */
lgf_cost decimal_cost(const lgf_method_def *method, const decimal_request *request,
                      const ball_entries *entries);

#endif
