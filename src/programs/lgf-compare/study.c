#include "study.h"

#include "io/text/format.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

const char *const cell_status_words[CELL_STATUSES] = {[CELL_MET] = "met",
                                                      [CELL_MISSED] = "missed",
                                                      [CELL_REFUSED] = "refused",
                                                      [CELL_OVER_BUDGET] = "over budget",
                                                      [CELL_FAILED] = "failed"};

size_t study_find(const study *study, const char *name) {
    size_t place = 0;
    while (place < study->entrant_count && strcmp(study->entrants[place].name, name) != 0) {
        place++;
    }
    return place;
}

exit_status study_enter(study *study, const char *name, entrant entrant) {
    bool one_line = true;
    for (const char *letter = name; *letter; letter++) {
        one_line = one_line && !iscntrl((unsigned char)*letter);
    }
    if (!one_line || !*name || strlen(name) > NAME_MAX_BYTES) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "a method's name has 1 to %d bytes, and no control characters",
                        NAME_MAX_BYTES);
    }
    if (study_find(study, name) < study->entrant_count) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is entered twice; give each method its own name",
                        name);
    }
    if (study->entrant_count == ENTRANTS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "a study takes at most %d methods", ENTRANTS_MAX);
    }
    snprintf(entrant.name, sizeof entrant.name, "%s", name);
    study->entrants[study->entrant_count++] = entrant;
    return STATUS_DONE;
}

void study_set_origin(study *study, const char *version, const char *processor,
                      const char *compiler, int threads) {
    snprintf(study->origin, sizeof study->origin, "lgf %.32s, %.160s, %.160s, %d thread%s", version,
             processor, compiler, threads, threads == 1 ? "" : "s");
}

double cell_screening(const cell *cell) {
    const lgf_lattice *lattice = &cell->lattice;
    return lattice->is_complex ? sqrt(hypot(lattice->c_squared[0], lattice->c_squared[1]))
                               : lattice->c;
}

static bool same_screening(const lgf_lattice *a, const lgf_lattice *b) {
    return a->c == b->c && a->c_squared[0] == b->c_squared[0] && a->c_squared[1] == b->c_squared[1];
}

static bool same_stencil(const lgf_options *a, const lgf_options *b) {
    return a->stencil == b->stencil && a->order == b->order && a->spectral == b->spectral;
}

bool cells_alike(const cell *a, const cell *b, unsigned ignored) {
    const lgf_lattice *first = &a->lattice;
    const lgf_lattice *second = &b->lattice;
    return ((ignored & IGNORE_C) || same_screening(first, second)) &&
           ((ignored & IGNORE_TOLERANCE) || a->options.tolerance == b->options.tolerance) &&
           first->alpha == second->alpha && memcmp(a->size, b->size, sizeof a->size) == 0 &&
           first->axes == second->axes && first->is_complex == second->is_complex &&
           first->alpha3 == second->alpha3 && first->period == second->period &&
           same_stencil(&a->options, &b->options) && a->options.difference == b->options.difference;
}

__attribute__((format(printf, 3, 4))) static void append(cell_text *text, const char *separator,
                                                         const char *format, ...) {
    char part[sizeof text->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(part, sizeof part, format, arguments);
    va_end(arguments);
    const size_t length = strlen(text->text);
    snprintf(text->text + length, sizeof text->text - length, "%s%.64s", length ? separator : "",
             part);
}

cell_text cell_size_text(const cell *cell, const char *times) {
    cell_text text = {""};
    for (int axis = 0; axis < (cell->lattice.axes == 3 ? 3 : 2); axis++) {
        append(&text, times, "%" PRId64, cell->size[axis]);
    }
    return text;
}

cell_text cell_kernel_text(const cell *cell) {
    const lgf_options *options = &cell->options;
    cell_text text = {""};
    if (cell->lattice.axes == 3) {
        append(&text, ", ", "3D, alpha3 = %s", real_text(cell->lattice.alpha3).text);
    }
    if (cell->lattice.period > 0) {
        append(&text, ", ", "%speriod %" PRId64, options->spectral ? "spectral " : "",
               cell->lattice.period);
    }
    if (options->stencil != LGF_STENCIL_CENTRED) {
        append(&text, ", ", "%s stencil", lgf_stencil_names[options->stencil]);
    }
    if (options->order > 2) {
        append(&text, ", ", "order %d", (int)options->order);
    }
    if (options->difference) {
        append(&text, ", ", "difference");
    }
    return text;
}

bool study_has_fast(const study *study) {
    bool found = false;
    for (size_t i = 0; !found && i < study->cell_count; i++) {
        found = study->cells[i].outcome.was_fast;
    }
    return found;
}

bool entrant_lacks_fast(const study *study, size_t entrant) {
    bool found = false;
    for (const cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        found |= cell->entrant == entrant && outcome_has_numbers(&cell->outcome) &&
                 !cell->outcome.was_fast;
    }
    return found && study_has_fast(study);
}

bool study_mixes_kernels(const study *study) {
    const cell_text first = cell_kernel_text(study->cells);
    bool mixes = false;
    for (size_t i = 1; !mixes && i < study->cell_count; i++) {
        mixes = strcmp(first.text, cell_kernel_text(&study->cells[i]).text) != 0;
    }
    return mixes;
}
