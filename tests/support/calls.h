/* A small use of every public call that takes options, for tests that repeat them under stress. */
#ifndef TESTS_CALLS_H
#define TESTS_CALLS_H

#include <lgf.h>
#include <stdbool.h>

enum { CALL_VALUES_MAX = 2 * 200 * 200 };

/* Values and their errors. What a call does not write stays zero. */
typedef struct call_output {
    double values[CALL_VALUES_MAX];
} call_output;

typedef struct library_call library_call;
struct library_call {
    const char *name;
    lgf_status (*run)(const library_call *call, const lgf_options *options, double *values);
    double c;
    int32_t kind; /* an lgf_method, an lgf_domain or a period */
};

extern const library_call library_calls[];
extern const size_t library_call_count;

/* Clears the output and runs the call, which destroys all that it creates. */
lgf_status run_call(const library_call *call, int32_t threads, call_output *output);

bool same_output(const call_output *a, const call_output *b);

#endif
