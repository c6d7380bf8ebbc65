/* What a study asks for, and what is found in each of its cells. */
#ifndef COMPARE_STUDY_H
#define COMPARE_STUDY_H

#include "cli/command/flag.h"
#include "harness/methods.h"
#include "harness/timing.h"

enum { ENTRANTS_MAX = 32, AXIS_SAMPLE_USUAL = 8, AXIS_SAMPLE_MAX = 32 };

/* A method of the table of methods, or a shell command. */
typedef struct entrant {
    const char *name;
    const method *method;
    const char *command;
    bool is_guest; /* an approximation that was not asked for, which --strict passes over */
} entrant;

/* The table [0, n) x [0, m). */
typedef struct table_size {
    int64_t n;
    int64_t m;
} table_size;

typedef struct size_list {
    size_t count;
    table_size items[LIST_MAX];
} size_list;

typedef struct study {
    size_t entrant_count;
    entrant entrants[ENTRANTS_MAX];
    real_list c;
    real_list alpha;
    size_list sizes;
    real_list tolerances;
    bool difference;
    int32_t order;
    bool fast;
    double budget; /* seconds for each cell */
    int64_t threads;
    int64_t axis_sample; /* the indices on each axis at which errors are measured; 0 if not given */
    int64_t axis_samples[LIST_MAX]; /* as chosen for each size */
    const entrant *baseline;        /* of the speedups, or NULL */
    const char *output;
    const char *image_format; /* NULL for no plots */
    bool lists;               /* only the methods are wanted */
    bool strict;
} study;

/* From the command line, over the defaults. */
exit_status study_read(study *study, int argc, char **argv);

/* Cells are numbered with the entrant fastest, then the tolerance, c, the size and alpha. */
typedef struct cell {
    size_t entrant; /* places in the study's lists */
    size_t tolerance;
    size_t c;
    size_t size;
    size_t alpha;
} cell;

size_t study_cell_count(const study *study);
cell study_cell(const study *study, size_t number);

/* Whether an entrant gets the fast option. */
static inline bool study_hurries(const study *study, const entrant *entrant) {
    return study->fast && entrant->method && method_meets(entrant->method, LGF_FAST);
}

typedef enum cell_status {
    CELL_MET,
    CELL_MISSED,
    CELL_REFUSED,
    CELL_OVER_BUDGET,
    CELL_FAILED
} cell_status;

/* The numbers are for a cell that is met or missed. */
typedef struct outcome {
    cell_status status;
    timing time;
    double setup; /* NaN if it cannot be told apart */
    double absolute_error;
    double relative_error;
    int64_t worst_n; /* where the absolute error is largest */
    int64_t worst_m;
    size_t sample_size;
    char note[LGF_MESSAGE_SIZE];
} outcome;

static inline bool outcome_has_numbers(const outcome *outcome) {
    return outcome->status == CELL_MET || outcome->status == CELL_MISSED;
}

#endif
