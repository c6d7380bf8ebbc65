/* Runs a child process with a time limit, and leaves none of its descendants behind. */
#ifndef IO_PROCESS_H
#define IO_PROCESS_H

#include <stdbool.h>
#include <stdio.h>

enum { PROCESS_TEXT_SIZE = 2048 };

/* Give `arguments` or `function`. Zero is the default of every other field. */
typedef struct process_request {
    const char *const *arguments; /* a program, looked for on PATH, its arguments and NULL */
    /* Runs in a copy of this process and returns its exit status. OpenMP does not survive the
     * copy: the caller must not have started threads if the function starts any. */
    int (*function)(void *context);
    void *context;
    const char *directory; /* the child's working directory */
    FILE *output;          /* takes its standard output, which is otherwise dropped */
    double output_bytes;   /* a limit on the size of that file; none by default */
    double seconds;        /* the time limit; none by default */
} process_request;

typedef enum process_end {
    PROCESS_EXITED,     /* `code` is the exit status */
    PROCESS_SIGNALLED,  /* `code` is the signal */
    PROCESS_TIMED_OUT,  /* it was killed at the time limit */
    PROCESS_FLOODED,    /* it was killed for passing output_bytes */
    PROCESS_NOT_STARTED /* `code` is errno */
} process_end;

typedef struct process_result {
    process_end end;
    int code;
    double seconds;                 /* on the wall clock, from start to end */
    char errors[PROCESS_TEXT_SIZE]; /* the end of its standard error */
} process_result;

/* Waits for the child, whose standard input is empty. A signal that ends this process, such as
 * Ctrl-C, kills the child and its descendants first. For one thread at a time. */
process_result process_run(const process_request *request);

static inline bool process_succeeded(const process_result *result) {
    return result->end == PROCESS_EXITED && result->code == 0;
}

/* One line on how the child ended, with the last line of its standard error. */
void process_describe(const process_result *result, char *text, size_t size);

#endif
