#include "report/suggested_command.h"

#include "harness/markup.h"
#include "io/text/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CHANGES_MAX = 24, CHANGE_TEXT_SIZE = 2 * NUMBER_TEXT_SIZE };

/* Flags that take the place of those given. */
typedef struct flag_changes {
    int count;
    struct {
        const char *name;
        bool present;
        char text[CHANGE_TEXT_SIZE];
    } items[CHANGES_MAX];
} flag_changes;

/* `text` is "" for a switch, and NULL to leave the flag out. */
static void change(flag_changes *changes, const char *name, const char *text) {
    changes->items[changes->count].name = name;
    changes->items[changes->count].present = text != NULL;
    snprintf(changes->items[changes->count++].text, CHANGE_TEXT_SIZE, "%s", text ? text : "");
}

static void change_number(flag_changes *changes, const char *name, double from, double to) {
    if (from != to) {
        change(changes, name, real_text(to).text);
    }
}

static void change_switch(flag_changes *changes, const char *name, bool from, bool to) {
    if (from != to) {
        change(changes, name, to ? "" : NULL);
    }
}

static void change_kernel(flag_changes *changes, const claimed_kernel *from,
                          const claimed_kernel *to) {
    change_number(changes, "c", from->lattice.c, to->lattice.c);
    if (from->lattice.c_squared[1] != to->lattice.c_squared[1]) {
        char text[CHANGE_TEXT_SIZE];
        snprintf(text, sizeof text, "%s,%s", real_text(to->lattice.c_squared[0]).text,
                 real_text(to->lattice.c_squared[1]).text);
        change(changes, "c-squared", text);
    }
    change_number(changes, "alpha", from->lattice.alpha, to->lattice.alpha);
    change_number(changes, "alpha3", from->lattice.alpha3, to->lattice.alpha3);
    const lgf_stencil stencil = claim_stencil(to);
    if (!lgf_same_stencil(claim_stencil(from), stencil)) {
        change(changes, "stencil",
               stencil.kind == LGF_STENCIL_CENTRED ? NULL : lgf_stencil_names[stencil.kind]);
        change(changes, "order", lgf_is_spectral(stencil) ? NULL : real_text(stencil.order).text);
    }
    change_switch(changes, "difference", from->options.difference, to->options.difference);
    change_switch(changes, "spectral", from->options.spectral, to->options.spectral);
    change_number(changes, "scale", from->scale, to->scale);
    change_number(changes, "offset", from->offset, to->offset);
}

/* Adds the flags that put the entries where the convention has them. Returns false if none can:
 * no flag moves the points of a list, wraps an axis, or undoes the shape that a file declares. */
static bool change_indices(flag_changes *changes, const verification *verification) {
    static const char *const names[] = {"n", "m", "l"};
    const input_table *table = verification->declared.table;
    const input_table *moved = &verification->diagnosis.moved;
    const interpretation *interpretation = &verification->diagnosis.convention.interpretation;
    if (table->listed || interpretation->origin == ORIGIN_WRAPPED ||
        (interpretation->layout == LAYOUT_OTHER_ORDER && !table->flat) ||
        (table->wedge && !ranges_make_a_cube(moved->axes, moved->range))) {
        return false;
    }
    change_switch(changes, "transposed", table->transposed,
                  moved->transposed != (interpretation->layout == LAYOUT_TRANSPOSED));
    if (moved->wedge != table->wedge) {
        change(changes, "wedge", moved->wedge == WEDGE_LOWER ? "lower" : "upper");
    }
    if (memcmp(moved->range, table->range, sizeof table->range) != 0) {
        change(changes, "shape", NULL);
        for (int axis = 0; axis < table->axes && axis < LGF_AXES_MAX; axis++) {
            char text[CHANGE_TEXT_SIZE];
            snprintf(text, sizeof text, "%" PRId64 ":%" PRId64, moved->range[axis].first,
                     moved->range[axis].last);
            change(changes, names[axis], text);
        }
    }
    return true;
}

static void write_word(FILE *stream, const char *word) {
    fputc(' ', stream);
    markup_shell_word(stream, word);
}

/* Writes a flag as it was given, or as `changes` has it. */
static void write_flag(FILE *stream, const flag *flag, const flag_changes *changes) {
    const char *text = flag->given;
    for (int i = 0; i < changes->count; i++) {
        if (strcmp(changes->items[i].name, flag->name) == 0) {
            text = changes->items[i].present ? changes->items[i].text : NULL;
        }
    }
    if (text) {
        fprintf(stream, " --%s", flag->name);
    }
    if (text && flag->placeholder) {
        write_word(stream, text);
    }
}

char *suggest_command(const verification *verification, const command *given) {
    const audit_request *second = &verification->diagnosis.second.request;
    flag_changes changes = {0};
    if (!verification->diagnosis.second.table ||
        (verification->diagnosis.moved.count > 0 && !change_indices(&changes, verification))) {
        return NULL;
    }
    change_kernel(&changes, &verification->declared.request.claim, &second->claim);
    if (verification->diagnosis.precision.kind != PRECISION_FULL) {
        change(&changes, "rtol", real_text(second->tolerance.relative).text);
        change(&changes, "atol", real_text(second->tolerance.absolute).text);
    }
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        return NULL;
    }
    fputs(given->name, stream);
    for (const flag *flag = given->flags; flag->name; flag++) {
        write_flag(stream, flag, &changes);
    }
    const char *path = given->operands[0];
    fputs(path[0] == '-' && path[1] ? " --" : "", stream);
    write_word(stream, path);
    fclose(stream);
    return text;
}
