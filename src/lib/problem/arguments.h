/* Checks of what callers pass in. Each sets the message when it fails. */
#ifndef LGF_ARGUMENTS_H
#define LGF_ARGUMENTS_H

#include <lgf.h>

enum { LGF_THREADS_MAX = 1024 };

/* c is 0 or within its limits. */
lgf_status lgf_check_c(double c);

/* `name` is what the message calls the argument. */
lgf_status lgf_check_alpha(const char *name, double alpha);
lgf_status lgf_check_range(const char *name, lgf_range range);

/* Checks `count` indices, and finds the range of their absolute values. */
lgf_status lgf_check_indices(const char *name, size_t count, const int64_t *indices,
                             lgf_range *extent);

/* Copies the caller's options, which may be NULL or from another release, and checks them. In
 * `options`, threads and isa are no longer 0. */
lgf_status lgf_read_options(const lgf_options *given, lgf_options *options);

/* What a piece of work needs on one thread, roughly. The output is not among the bytes. */
typedef struct lgf_cost {
    double seconds;
    double bytes;
} lgf_cost;

/* Refuses work of more than an hour or more than the machine's memory. The message reads
 * "`who` would need ...; `advice`". */
lgf_status lgf_check_cost(lgf_cost cost, const char *who, const char *advice);

/* LGF_INACCURATE if there is a tolerance and `error`, the bound at `index`, exceeds it. */
lgf_status lgf_check_tolerance(double tolerance, double error, const char *who, int axes,
                               const int64_t *index);

#endif
