#include "study_csv.h"

#include "attempt.h"

#include "io/text/csv/csv.h"
#include "io/text/format.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_COLUMNS                                                                              \
    "method,c,alpha,size_n,size_m,tol,status,seconds,spread,runs,setup,abs_error,rel_error,"       \
    "worst_n,worst_m,sample,note"
#define KERNEL_COLUMNS                                                                             \
    "size_l,worst_l,alpha3,period,spectral,c_squared_real,c_squared_imag,stencil,difference"

enum { TIME_DIGITS = 4, SPREAD_DIGITS = 3 };

static double rounded(double number, int digits) {
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*g", digits, number);
    return strtod(text, NULL);
}

void study_csv_round(outcome *outcome) {
    outcome->time.median = rounded(outcome->time.median, TIME_DIGITS);
    outcome->time.spread = rounded(outcome->time.spread, SPREAD_DIGITS);
    outcome->setup = rounded(outcome->setup, TIME_DIGITS);
}

/* A comma, and then the number if the cell has such a thing. */
static void write_number(FILE *stream, bool is_there, double number) {
    fprintf(stream, ",%s", is_there ? real_text(number).text : "");
}

static void write_numbers(FILE *stream, bool are_there, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        write_number(stream, are_there, numbers[i]);
    }
}

#define WRITE_NUMBERS(stream, are_there, ...)                                                      \
    write_numbers(stream, are_there, (double[]){__VA_ARGS__},                                      \
                  sizeof((double[]){__VA_ARGS__}) / sizeof(double))

static void write_text(FILE *stream, const char *text) {
    fputc(',', stream);
    format_csv_field(stream, text);
}

static void write_row(FILE *stream, const entrant *entrant, const cell *cell,
                      const provenance *provenance) {
    const lgf_lattice *lattice = &cell->lattice;
    const lgf_options *options = &cell->options;
    const outcome *outcome = &cell->outcome;
    const bool measured = outcome_has_numbers(outcome);
    const bool deep = lattice->axes == 3;
    format_csv_field(stream, entrant->name);
    WRITE_NUMBERS(stream, true, cell_screening(cell), lattice->alpha, cell->size[0], cell->size[1],
                  options->tolerance);
    write_text(stream, cell_status_words[outcome->status]);
    WRITE_NUMBERS(stream, measured, outcome->time.median, outcome->time.spread,
                  outcome->time.samples, outcome->setup, outcome->absolute_error,
                  outcome->relative_error, outcome->worst[0], outcome->worst[1],
                  outcome->sample_size);
    write_text(stream, outcome->note);
    WRITE_NUMBERS(stream, true, options->order, outcome->was_fast);

    write_number(stream, deep, (double)cell->size[2]);
    write_number(stream, deep && measured, (double)outcome->worst[2]);
    WRITE_NUMBERS(stream, deep, lattice->alpha3, lattice->period, options->spectral);
    write_numbers(stream, lattice->is_complex, lattice->c_squared, 2);
    write_text(stream, lgf_stencil_names[options->stencil]);
    write_number(stream, true, options->difference);

    write_number(stream, measured, cell->relative_floor);
    fputc(',', stream);
    provenance_write_csv(stream, provenance);
    char *external = entrant->command ? external_command(entrant, cell, outcome->was_fast) : NULL;
    write_text(stream, external ? external : "");
    free(external);
    fputc('\n', stream);
}

void study_csv_write(FILE *stream, const study *study, const provenance *provenance, size_t first,
                     size_t last) {
    if (first == 0) {
        fputs(FIRST_COLUMNS ",order,fast," KERNEL_COLUMNS ",rel_floor," PROVENANCE_COLUMNS
                            ",external\n",
              stream);
    }
    for (const cell *cell = study->cells + first; cell <= study->cells + last; cell++) {
        write_row(stream, &study->entrants[cell->entrant], cell, provenance);
    }
}

/* ---- Reading ---- */

/* The current row. After the first failure, the functions below leave the message alone. */
typedef struct study_reader {
    csv_reader *reader;
    const char *path;
    exit_status status;
} study_reader;

static const char *text_in(const study_reader *row, const char *column) {
    const int field = csv_find(row->reader, column);
    return field < 0 ? "" : csv_text(row->reader, field);
}

static void refuse(study_reader *row, const char *column, const char *why) {
    if (row->status == STATUS_DONE) {
        row->status = LGF_FAIL(STATUS_BAD_INPUT, "%s: line %" PRId64 ": %s %s", row->path,
                               csv_line(row->reader), column, why);
    }
}

/* The default of a column that must have a number. */
#define REQUIRED (-1.0)

/* A number that is not negative, unless it is a part of c^2. */
static double number_in(study_reader *row, const char *column, double absent) {
    double number = absent;
    if (*text_in(row, column) && row->status == STATUS_DONE) {
        row->status = csv_real(row->reader, csv_find(row->reader, column), &number);
    }
    if (number < 0 && strcmp(column, "c_squared_imag") != 0) {
        refuse(row, column, "is missing or negative");
    }
    return number;
}

static int32_t count_in(study_reader *row, const char *column, double absent) {
    const double number = number_in(row, column, absent);
    if (!(number >= 0 && number <= LGF_INDEX_MAX && number == floor(number))) {
        refuse(row, column, "is no count");
        return 0;
    }
    return (int32_t)number;
}

static int word_in(study_reader *row, const char *column, const char *const *words, int count) {
    for (int i = 0; i < count && words[i]; i++) {
        if (strcmp(text_in(row, column), words[i]) == 0) {
            return i;
        }
    }
    refuse(row, column, "has a word that this release does not know");
    return 0;
}

static void read_kernel(study_reader *row, cell *cell) {
    lgf_lattice *lattice = &cell->lattice;
    lattice->axes = *text_in(row, "size_l") ? 3 : 2;
    lattice->is_complex = *text_in(row, "c_squared_real") != '\0';
    lattice->c = lattice->is_complex ? 0 : number_in(row, "c", REQUIRED);
    lattice->c_squared[0] = number_in(row, "c_squared_real", 0);
    lattice->c_squared[1] = number_in(row, "c_squared_imag", 0);
    lattice->alpha = number_in(row, "alpha", REQUIRED);
    lattice->alpha3 = number_in(row, "alpha3", 1);
    lattice->period = count_in(row, "period", 0);
    cell->size[0] = count_in(row, "size_n", REQUIRED);
    cell->size[1] = count_in(row, "size_m", REQUIRED);
    cell->size[2] = count_in(row, "size_l", 1);
    cell->options.tolerance = number_in(row, "tol", REQUIRED);
    cell->options.order = count_in(row, "order", 2);
    cell->options.spectral = count_in(row, "spectral", 0);
    /* The releases without this column could study the plane at c = 0 only as a difference. */
    cell->options.difference =
        count_in(row, "difference", cell_screening(cell) == 0 && lattice->axes == 2);
    if (*text_in(row, "stencil")) {
        cell->options.stencil = word_in(row, "stencil", lgf_stencil_names, INT32_MAX);
    }
}

static void read_outcome(study_reader *row, outcome *outcome) {
    outcome->status = (cell_status)word_in(row, "status", cell_status_words, CELL_STATUSES);
    snprintf(outcome->note, sizeof outcome->note, "%s", text_in(row, "note"));
    format_make_printable(outcome->note);
    outcome->was_fast = count_in(row, "fast", 0) != 0;
    if (outcome_has_numbers(outcome)) {
        outcome->time.median = number_in(row, "seconds", REQUIRED);
        outcome->time.spread = number_in(row, "spread", NAN);
        outcome->time.samples = count_in(row, "runs", REQUIRED);
        outcome->setup = number_in(row, "setup", NAN);
        outcome->absolute_error = number_in(row, "abs_error", REQUIRED);
        outcome->relative_error = number_in(row, "rel_error", REQUIRED);
        outcome->sample_size = (size_t)count_in(row, "sample", 0);
    }
}

/* A file that joins studies from several machines names none. */
static void read_origin(study_reader *row, study *study) {
    char before[ORIGIN_SIZE];
    memcpy(before, study->origin, sizeof before);
    if (*text_in(row, "version")) {
        study_set_origin(study, text_in(row, "version"), text_in(row, "processor"),
                         text_in(row, "compiler"), count_in(row, "threads", 1));
        format_make_printable(study->origin);
    }
    if (study->cell_count > 0 && strcmp(before, study->origin) != 0) {
        study->origin[0] = '\0';
    }
}

static bool is_listed(const text_list *methods, const char *name) {
    bool found = methods->count == 0;
    for (size_t i = 0; i < methods->count; i++) {
        found |= strcmp(methods->items[i], name) == 0 || strcmp(methods->items[i], "all") == 0;
    }
    return found;
}

static exit_status read_cell(study_reader *row, study *study) {
    if (study->cell_count == CELLS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s has over %d cells", row->path, CELLS_MAX);
    }
    const char *name = text_in(row, "method");
    cell *cell = &study->cells[study->cell_count];
    cell->entrant = study_find(study, name);
    if (cell->entrant == study->entrant_count) {
        row->status = study_enter(study, name, (entrant){.method = NULL});
    }
    read_kernel(row, cell);
    read_outcome(row, &cell->outcome);
    read_origin(row, study);
    study->cell_count++;
    return row->status;
}

static exit_status read_cells(study_reader *row, study *study, const text_list *methods) {
    if (csv_find(row->reader, "method") < 0 || csv_find(row->reader, "abs_error") < 0) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is not a study: it lacks the columns method and abs_error", row->path);
    }
    exit_status status = STATUS_DONE;
    for (bool found = true; status == STATUS_DONE && found;) {
        status = csv_next(row->reader, &found);
        if (status == STATUS_DONE && found && is_listed(methods, text_in(row, "method"))) {
            status = read_cell(row, study);
        }
    }
    for (size_t i = 0; status == STATUS_DONE && i < methods->count; i++) {
        const char *name = methods->items[i];
        if (study_find(study, name) == study->entrant_count && strcmp(name, "all") != 0) {
            status = LGF_FAIL(STATUS_BAD_INPUT, "--methods: '%s' is not in %s", name, row->path);
        }
    }
    return status == STATUS_DONE && study->cell_count == 0
               ? LGF_FAIL(STATUS_BAD_INPUT, "%s has no rows", row->path)
               : status;
}

exit_status study_csv_read(study *study, const char *path, const text_list *methods) {
    study->cells = calloc(CELLS_MAX, sizeof *study->cells);
    if (!study->cells) {
        return LGF_FAIL(STATUS_FAILURE, "there is no memory for the study");
    }
    input input;
    study_reader row = {NULL, path, STATUS_DONE};
    exit_status status = input_open(&input, path);
    status = status == STATUS_DONE ? csv_open_headed(&row.reader, &input) : status;
    status = status == STATUS_DONE ? read_cells(&row, study, methods) : status;
    csv_close(row.reader);
    input_close(&input);
    return status;
}
