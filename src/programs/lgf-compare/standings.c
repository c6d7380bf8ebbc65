#include "standings.h"

#include "sample.h"

#include "io/text/format.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *const status_words[] = {[CELL_MET] = "met",
                                           [CELL_MISSED] = "missed",
                                           [CELL_REFUSED] = "refused",
                                           [CELL_OVER_BUDGET] = "over budget",
                                           [CELL_FAILED] = "failed"};

/* The columns that say which cell a row is. They are as wide as the study needs. */
enum { KEY_METHOD, KEY_C, KEY_ALPHA, KEY_SIZE, KEY_TOLERANCE, KEYS };
static const char *const key_names[KEYS] = {"method", "c", "alpha", "size", "tol"};

static size_t key_count(const study *study, int key) {
    const size_t counts[KEYS] = {study->entrant_count, study->c.count, study->alpha.count,
                                 study->sizes.count, study->tolerances.count};
    return counts[key];
}

/* Item i of a key's list. The text may be in `room`. */
static const char *key_text(const study *study, int key, size_t i, number_text *room) {
    if (key == KEY_METHOD) {
        return study->entrants[i].name;
    }
    if (key == KEY_SIZE) {
        snprintf(room->text, sizeof room->text, "%" PRId64 "x%" PRId64, study->sizes.items[i].n,
                 study->sizes.items[i].m);
    } else {
        const real_list *list = key == KEY_C       ? &study->c
                                : key == KEY_ALPHA ? &study->alpha
                                                   : &study->tolerances;
        *room = real_text(list->items[i]);
    }
    return room->text;
}

/* Characters of UTF-8. */
static int text_width(const char *text) {
    int width = 0;
    for (; *text; text++) {
        width += ((unsigned char)*text & 0xc0) != 0x80;
    }
    return width;
}

static void print_key(const study *study, int key, const char *text) {
    int width = text_width(key_names[key]);
    for (size_t i = 0; i < key_count(study, key); i++) {
        number_text room;
        const int other = text_width(key_text(study, key, i, &room));
        width = other > width ? other : width;
    }
    printf("%s%*s  ", text, width - text_width(text), "");
}

static void print_axis(const char *name, const axis_sample *axis) {
    printf(" %s =", name);
    for (size_t i = 0; i < axis->count; i++) {
        printf("%s%" PRId64, i == 0 ? " " : ",", sample_index(axis, i));
    }
}

void table_heading(const study *study) {
    printf("Cells: %zu. Threads: %" PRId64 ". Budget: %g s each. Times are in seconds.\n",
           study_cell_count(study), study->threads, study->budget);
    printf("Errors are against Arb's %s of order %d, at\n",
           study->difference ? "B(n,m) - B(0,0)" : "B(n,m)", (int)study->order);
    for (size_t i = 0; i < study->sizes.count; i++) {
        const sample sample = sample_of(study, (cell){.size = i});
        number_text room;
        if (sample.n.whole && sample.m.whole) {
            printf("  every entry");
        } else {
            printf("  a sample: every pair of");
            print_axis("n", &sample.n);
            printf(" and");
            print_axis("m", &sample.m);
        }
        printf(" for %s\n", key_text(study, KEY_SIZE, i, &room));
    }
    printf("\n");
    for (int key = 0; key < KEYS; key++) {
        print_key(study, key, key_names[key]);
    }
    printf("%8s  %6s  %8s  %9s  %9s  status\n", "median", "spread", "setup", "abs error",
           "rel error");
    fflush(stdout);
}

/* One run has no spread. */
static double spread_of(const outcome *outcome) {
    return outcome->time.samples > 1 ? outcome->time.spread : NAN;
}

static void print_number(int width, int decimals, double value) {
    if (isnan(value)) {
        printf("%*s  ", width, "-");
    } else {
        printf("%*.*e  ", width, decimals, value);
    }
}

static void print_cell(const study *study, size_t number) {
    const cell cell = study_cell(study, number);
    const size_t places[KEYS] = {cell.entrant, cell.c, cell.alpha, cell.size, cell.tolerance};
    for (int key = 0; key < KEYS; key++) {
        number_text room;
        print_key(study, key, key_text(study, key, places[key], &room));
    }
}

void table_row(const study *study, size_t number, const outcome *outcome) {
    print_cell(study, number);
    const bool known = outcome_has_numbers(outcome);
    print_number(8, 2, known ? outcome->time.median : NAN);
    if (known && !isnan(spread_of(outcome))) {
        printf("%5.0f%%  ", 100 * spread_of(outcome));
    } else {
        print_number(6, 0, NAN);
    }
    print_number(8, 2, known ? outcome->setup : NAN);
    print_number(9, 1, known ? outcome->absolute_error : NAN);
    print_number(9, 1, known ? outcome->relative_error : NAN);
    printf("%s%s%s\n", status_words[outcome->status], outcome->note[0] ? ": " : "", outcome->note);
    fflush(stdout);
}

/* The baseline's cell for the same problem. */
static size_t baseline_of(const study *study, size_t number) {
    return number - study_cell(study, number).entrant + (size_t)(study->baseline - study->entrants);
}

static void print_speedups(const study *study, const outcome *outcomes) {
    printf("\nSpeedups over %s:\n", study->baseline->name);
    for (size_t i = 0; i < study_cell_count(study); i++) {
        const outcome *base = &outcomes[baseline_of(study, i)];
        if (base == &outcomes[i] || !outcome_has_numbers(&outcomes[i])) {
            continue;
        }
        print_cell(study, i);
        if (outcome_has_numbers(base)) {
            const double speedup = base->time.median / outcomes[i].time.median;
            printf("%10.*f", speedup < 1 ? 4 : speedup < 100, speedup);
        }
        printf("%s", outcomes[i].status == CELL_MET ? "" : "  (missed)");
        if (base->status != CELL_MET) {
            printf("  (the baseline: %s)", status_words[base->status]);
        }
        printf("\n");
    }
}

void table_summary(const study *study, const outcome *outcomes) {
    if (study->baseline) {
        print_speedups(study, outcomes);
    }
    for (cell_status status = CELL_MET; status <= CELL_FAILED; status++) {
        size_t count = 0;
        for (size_t i = 0; i < study_cell_count(study); i++) {
            count += outcomes[i].status == status;
        }
        printf("%s%zu %s", status == CELL_MET ? "\n" : ", ", count, status_words[status]);
    }
    printf(".\n");
}

static void write_header(FILE *stream) {
    fputs("method,c,alpha,size_n,size_m,tol,status,seconds,spread,runs,setup,abs_error,rel_error,"
          "worst_n,worst_m,sample,note,order,fast\n",
          stream);
}

static void write_row(FILE *stream, const study *study, size_t number, const outcome *outcome) {
    const cell cell = study_cell(study, number);
    const table_size size = study->sizes.items[cell.size];
    format_csv_field(stream, study->entrants[cell.entrant].name);
    fprintf(stream, ",%s,%s,%" PRId64 ",%" PRId64 ",%s,%s,", real_text(study->c.items[cell.c]).text,
            real_text(study->alpha.items[cell.alpha]).text, size.n, size.m,
            real_text(study->tolerances.items[cell.tolerance]).text, status_words[outcome->status]);
    if (outcome_has_numbers(outcome)) {
        fprintf(stream, "%.4g,%.3g,%d,%.4g,%s,%s,%" PRId64 ",%" PRId64 ",%zu,",
                outcome->time.median, spread_of(outcome), outcome->time.samples, outcome->setup,
                real_text(outcome->absolute_error).text, real_text(outcome->relative_error).text,
                outcome->worst_n, outcome->worst_m, outcome->sample_size);
    } else {
        fputs(",,,,,,,,,", stream);
    }
    if (outcome->note[0]) {
        format_csv_field(stream, outcome->note);
    }
    fprintf(stream, ",%d,%d\n", (int)study->order,
            study_hurries(study, &study->entrants[cell.entrant]));
}

void write_rows(FILE *stream, const study *study, const outcome *outcomes, size_t first,
                size_t last) {
    if (first == 0) {
        write_header(stream);
    }
    for (size_t number = first; number <= last; number++) {
        write_row(stream, study, number, &outcomes[number]);
    }
}
