#include "standings.h"

#include "sample.h"
#include "speedup.h"

#include "io/text/format.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *const key_names[KEYS] = {"method", "c", "alpha", "size", "tol", "kernel"};

static cell_text key_text(const study *study, const cell *cell, int key) {
    const lgf_lattice *lattice = &cell->lattice;
    cell_text text = key == KEY_KERNEL ? cell_kernel_text(cell) : cell_size_text(cell, "x");
    if (key == KEY_METHOD) {
        snprintf(text.text, sizeof text.text, "%s", study->entrants[cell->entrant].name);
    } else if (key == KEY_C && lattice->is_complex) {
        snprintf(text.text, sizeof text.text, "sqrt(%g%+gi)", lattice->c_squared[0],
                 lattice->c_squared[1]);
    } else if (key != KEY_KERNEL && key != KEY_SIZE) {
        format_real(text.text, key == KEY_C       ? lattice->c
                               : key == KEY_ALPHA ? lattice->alpha
                                                  : cell->options.tolerance);
    }
    return text;
}

/* Characters of UTF-8. */
static int text_width(const char *text) {
    int width = 0;
    for (; *text; text++) {
        width += ((unsigned char)*text & 0xc0) != 0x80;
    }
    return width;
}

key_widths standings_widths(const study *study) {
    key_widths widths;
    for (int key = 0; key < KEYS; key++) {
        widths.of[key] = text_width(key_names[key]);
        for (size_t i = 0; i < study->cell_count; i++) {
            const int width = text_width(key_text(study, &study->cells[i], key).text);
            widths.of[key] = width > widths.of[key] ? width : widths.of[key];
        }
    }
    widths.of[KEY_KERNEL] *= study_mixes_kernels(study);
    return widths;
}

/* The names of the columns if `cell` is NULL. */
static void print_keys(const study *study, const key_widths *widths, const cell *cell) {
    for (int key = 0; key < KEYS && widths->of[key] > 0; key++) {
        const cell_text own = cell ? key_text(study, cell, key) : (cell_text){""};
        const char *text = cell ? own.text : key_names[key];
        printf("%s%*s  ", text, widths->of[key] - text_width(text), "");
    }
}

static void print_sample(const cell *cell) {
    const sample sample = sample_of(cell);
    printf(sample_is_whole(&sample) ? "  every entry" : "  a sample: every combination of");
    for (int axis = 0; !sample_is_whole(&sample) && axis < (cell->lattice.axes == 3 ? 3 : 2);
         axis++) {
        printf("%s %c =", axis == 0 ? "" : " and", "nml"[axis]);
        for (size_t i = 0; i < sample.axis[axis].count; i++) {
            printf("%s%" PRId64, i == 0 ? " " : ",", sample_index(&sample.axis[axis], i));
        }
    }
    printf(" for %s", cell_size_text(cell, "x").text);
}

static bool same_size(const cell *a, const cell *b) {
    return memcmp(a->size, b->size, sizeof a->size) == 0;
}

static bool same_sample(const cell *a, const cell *b) {
    return a->axis_sample == b->axis_sample && a->relative_floor == b->relative_floor;
}

/* One line for each size, or for each c and alpha of a size at which they differ. */
static void print_samples(const study *study) {
    const cell *const end = study->cells + study->cell_count;
    for (const cell *cell = study->cells; cell < end; cell++) {
        if (cell > study->cells && cells_alike(cell, cell - 1, IGNORE_TOLERANCE)) {
            continue;
        }
        bool is_first = true;
        bool differs = false;
        for (const struct cell *other = study->cells; other < end; other++) {
            is_first &= other >= cell || !same_size(cell, other);
            differs |= same_size(cell, other) && !same_sample(cell, other);
        }
        if (!is_first && !differs) {
            continue;
        }
        print_sample(cell);
        if (differs) {
            printf(" at c = %s and alpha = %g", key_text(study, cell, KEY_C).text,
                   cell->lattice.alpha);
        }
        if (cell->relative_floor > LGF_VALUE_MIN) {
            printf(", with relative errors of values over %g", cell->relative_floor);
        }
        printf("\n");
    }
}

void standings_plan(const study *study, double budget) {
    const cell_text kernel = cell_kernel_text(study->cells);
    printf("Cells: %zu. Threads: %d. Budget: %g s each. Times are in seconds.\n", study->cell_count,
           (int)study->cells->options.threads, budget);
    printf("Errors are against Arb's kernel (%s), at\n", *kernel.text ? kernel.text : "order 2");
    print_samples(study);
}

void standings_origin(const study *study) {
    const cell_text kernel = cell_kernel_text(study->cells);
    printf("Cells: %zu. Times are in seconds.\n", study->cell_count);
    if (*study->origin) {
        printf("Timed with %s.\n", study->origin);
    }
    if (*kernel.text && !study_mixes_kernels(study)) {
        printf("Kernel: %s.\n", kernel.text);
    }
    size_t sampled = 0;
    for (size_t i = 0; i < study->cell_count; i++) {
        sampled += cell_is_sampled(&study->cells[i]);
    }
    if (sampled > 0) {
        printf("In %zu of the cells, errors were measured at a sample of the entries.\n", sampled);
    }
}

void standings_heading(const key_widths *widths) {
    printf("\n");
    print_keys(NULL, widths, NULL);
    printf("%8s  %6s  %8s  %9s  %9s  status\n", "median", "spread", "setup", "abs error",
           "rel error");
    fflush(stdout);
}

static void print_number(int width, int decimals, double value) {
    if (isnan(value)) {
        printf("%*s  ", width, "-");
    } else {
        printf("%*.*e  ", width, decimals, value);
    }
}

void standings_row(const study *study, const key_widths *widths, const cell *cell) {
    const outcome *outcome = &cell->outcome;
    const bool known = outcome_has_numbers(outcome);
    print_keys(study, widths, cell);
    print_number(8, 2, known ? outcome->time.median : NAN);
    if (known && outcome->time.samples > 1) {
        printf("%5.0f%%  ", 100 * outcome->time.spread);
    } else {
        printf("%6s  ", known ? "1 run" : "-");
    }
    print_number(8, 2, known ? outcome->setup : NAN);
    print_number(9, 1, known ? outcome->absolute_error : NAN);
    print_number(9, 1, known ? outcome->relative_error : NAN);
    printf("%s%s%s\n", cell_status_words[outcome->status], outcome->note[0] ? ": " : "",
           outcome->note);
    fflush(stdout);
}

static void print_speedups(const study *study, const key_widths *widths, const entrant *baseline) {
    printf("\nSpeedups over %s:\n", baseline->name);
    print_keys(study, widths, NULL);
    printf("%10s\n", "speedup");
    for (const cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        const speedup speedup = speedup_of(study, cell, baseline);
        if (!speedup.base || speedup.base == cell || !outcome_has_numbers(&cell->outcome)) {
            continue;
        }
        print_keys(study, widths, cell);
        if (isnan(speedup.factor)) {
            printf("%10s", "-");
        } else {
            printf("%10.*f", speedup_decimals(speedup.factor), speedup.factor);
        }
        printf("%s%s", speedup.is_tie ? "  (a tie)" : "",
               cell->outcome.status == CELL_MET ? "" : "  (missed)");
        if (speedup.base->outcome.status != CELL_MET) {
            printf("  (the baseline: %s)", cell_status_words[speedup.base->outcome.status]);
        }
        printf("\n");
    }
}

void standings_summary(const study *study, const key_widths *widths, const entrant *baseline) {
    if (baseline) {
        print_speedups(study, widths, baseline);
    }
    const char *separator = "\nTimed without --fast, which others took: ";
    for (size_t i = 0; i < study->entrant_count; i++) {
        if (entrant_lacks_fast(study, i)) {
            printf("%s%s", separator, study->entrants[i].name);
            separator = ", ";
        }
    }
    fputs(*separator == ',' ? ".\n" : "", stdout);
    for (cell_status status = CELL_MET; status < CELL_STATUSES; status++) {
        size_t count = 0;
        for (size_t i = 0; i < study->cell_count; i++) {
            count += study->cells[i].outcome.status == status;
        }
        printf("%s%zu %s", status == CELL_MET ? "\n" : ", ", count, cell_status_words[status]);
    }
    printf(".\n");
}
