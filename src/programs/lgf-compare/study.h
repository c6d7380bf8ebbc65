/* A study: methods, and the cells in which they are timed. It comes from the command line
 * (study_flags.h) or from a stored file (study_csv.h), and the tables and plots read only this. */
#ifndef COMPARE_STUDY_H
#define COMPARE_STUDY_H

#include "harness/methods.h"
#include "harness/timing.h"
#include "io/exit_status.h"

enum { ENTRANTS_MAX = 32, CELLS_MAX = 10000, NAME_MAX_BYTES = 60, ORIGIN_SIZE = 512 };

/* A method of the table of methods, or a shell command. In a stored study it is only a name. */
typedef struct entrant {
    char name[NAME_MAX_BYTES + 1];
    const method *method;
    const char *command;
    bool is_guest; /* an approximation that was not asked for, which --strict passes over */
} entrant;

typedef enum cell_status {
    CELL_MET,
    CELL_MISSED,
    CELL_REFUSED,
    CELL_OVER_BUDGET,
    CELL_FAILED,
    CELL_STATUSES
} cell_status;

extern const char *const cell_status_words[CELL_STATUSES];

/* The numbers are for a cell that is met or missed. */
typedef struct outcome {
    cell_status status;
    timing time;  /* the spread of one run is NaN */
    double setup; /* NaN if it cannot be told apart */
    double absolute_error;
    double relative_error;
    int64_t worst[LGF_AXES_MAX]; /* where the absolute error is largest */
    size_t sample_size;
    bool was_fast; /* the method took the fast option */
    char note[LGF_MESSAGE_SIZE];
} outcome;

static inline bool outcome_has_numbers(const outcome *outcome) {
    return outcome->status == CELL_MET || outcome->status == CELL_MISSED;
}

/* One method at one kernel, size and tolerance. */
typedef struct cell {
    size_t entrant;
    lgf_lattice lattice;
    lgf_options options;        /* the stencil, difference, tolerance, fast option and threads */
    int64_t size[LGF_AXES_MAX]; /* of the table, from the origin. The third is 1 in the plane */
    int64_t axis_sample;        /* errors are measured at that many indices of each axis */
    double relative_floor;      /* relative errors leave out the true values under this */
    outcome outcome;
} cell;

typedef struct study {
    size_t entrant_count;
    entrant entrants[ENTRANTS_MAX];
    size_t cell_count;
    cell *cells;
    char origin[ORIGIN_SIZE]; /* the version and the machine in words, or "" if unknown */
} study;

/* The place of the entrant with that name, or entrant_count. */
size_t study_find(const study *study, const char *name);

/* Refuses a name that is taken, or that is not one short line of text. */
exit_status study_enter(study *study, const char *name, entrant entrant);

void study_set_origin(study *study, const char *version, const char *processor,
                      const char *compiler, int threads);

/* The modulus of c, which may be complex. */
double cell_screening(const cell *cell);

static inline double cell_entries(const cell *cell) {
    return (double)cell->size[0] * (double)cell->size[1] * (double)cell->size[2];
}

/* Whether two cells ask for the same table, but for the parts that are set in `ignored`. */
enum { IGNORE_C = 1, IGNORE_TOLERANCE = 2 };
bool cells_alike(const cell *a, const cell *b, unsigned ignored);

/* Such as "32x32" and "3D, alpha3 = 2, period 16, order 4". The second is empty for B of order 2.
 * Neither holds a character that a table or a plot would have to escape. */
typedef struct cell_text {
    char text[160];
} cell_text;

cell_text cell_size_text(const cell *cell, const char *times);
cell_text cell_kernel_text(const cell *cell);

bool study_has_fast(const study *study);

/* Whether the entrant was timed without the fast option, although the study has it. It then
 * computed more entries than its rivals did. */
bool entrant_lacks_fast(const study *study, size_t entrant);

static inline bool cell_is_sampled(const cell *cell) {
    return outcome_has_numbers(&cell->outcome) && cell->outcome.sample_size > 0 &&
           (double)cell->outcome.sample_size < cell_entries(cell);
}

/* Whether cell_kernel_text differs among the cells, as in a file that joins several studies. */
bool study_mixes_kernels(const study *study);

#endif
