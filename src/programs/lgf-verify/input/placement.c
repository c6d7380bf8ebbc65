#include "input/placement.h"

#include "io/array_file.h"

#include <inttypes.h>
#include <string.h>

array placement_shape(const placement *flags) {
    array shape = {.axes = flags->axes == 3 ? 3 : 2};
    for (int axis = 0; axis < shape.axes; axis++) {
        if (!flags->has_range[axis]) {
            return (array){.axes = 0};
        }
        shape.shape[flags->transposed ? shape.axes - 1 - axis : axis] =
            lgf_length(flags->range[axis]);
    }
    return shape;
}

bool ranges_make_a_cube(int axes, const lgf_range *ranges) {
    return memcmp(ranges, ranges + 1, (size_t)(axes - 1) * sizeof *ranges) == 0;
}

/* The side of the square or cube that has this many entries, or whose wedge has; 0 if none does. */
static int64_t side_of(double entries, int axes, bool wedge) {
    const double volume = wedge ? entries * (axes == 2 ? 2 : 6) : entries;
    const int64_t side = (int64_t)(pow(volume, 1.0 / axes) + (wedge ? 0 : 0.5));
    return (wedge ? wedge_entries(axes, side) : pow((double)side, axes)) == entries ? side : 0;
}

shape_advice placement_advise(double entries) {
    static const char *const forms[] = {"a square", "a cube", "a triangle", "a wedge"};
    shape_advice advice = {""};
    for (int form = 0; form < 4; form++) {
        const int axes = 2 + form % 2;
        const int64_t side = side_of(entries, axes, form >= 2);
        const size_t used = strlen(advice.text);
        if (side > 1) {
            snprintf(advice.text + used, sizeof advice.text - used, "%s %s with --shape %s",
                     used > 0 ? ", or" : ". It would fill", forms[form],
                     shape_as_text(&(array){axes, .shape = {side, side, side}}).text);
        }
    }
    return advice;
}

/* Sets the ranges of an array that fills a box. Its axes are n, m and l, or the reverse if it is
 * transposed. It may lack an axis that the flags fix at one index, as a slice of a cube does. */
static exit_status place_box(const placement *flags, const char *name, const array *stored,
                             input_table *table) {
    const int axes = table->axes;
    int next = 0;
    for (int axis = 0; axis < axes; axis++) {
        const bool given = flags->has_range[axis];
        table->range[axis] = flags->range[axis];
        if (given && lgf_length(flags->range[axis]) == 1 && axes - axis > stored->axes - next) {
            continue;
        }
        const int place = flags->transposed ? stored->axes - 1 - next : next;
        if (next++ == stored->axes) {
            return LGF_FAIL(
                STATUS_BAD_INPUT,
                "%s has the shape %s, and the flags ask for three axes; give --shape N,M,L", name,
                shape_as_text(stored).text);
        }
        if (!given) {
            table->range[axis] = (lgf_range){0, stored->shape[place] - 1};
        } else if (lgf_length(flags->range[axis]) != stored->shape[place]) {
            const bool swapped =
                lgf_length(flags->range[axis]) == stored->shape[stored->axes - 1 - place];
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "%s has the shape %s, but the flags give %" PRId64 " values of %c; %s",
                            name, shape_as_text(stored).text, lgf_length(flags->range[axis]),
                            "nml"[axis],
                            !swapped            ? "give the whole range, as FIRST:LAST"
                            : flags->transposed ? "leave out --transposed"
                                                : "if it is transposed, add --transposed");
        }
    }
    return STATUS_DONE;
}

/* Sets the ranges and indices of one wedge, packed in a line or in rows of changing length. */
static exit_status place_wedge(const placement *flags, const char *name, csv_taper taper,
                               input_table *table) {
    const int64_t side = side_of((double)table->count, table->axes, true);
    const wedge_side shown = taper.step > 0   ? WEDGE_LOWER
                             : taper.step < 0 ? WEDGE_UPPER
                                              : WEDGE_NONE;
    bool fits = side > 0 && (taper.step == 0 || table->axes == 2) &&
                (!shown || !flags->wedge || flags->wedge == (int)shown);
    for (int axis = 0; axis < table->axes; axis++) {
        table->range[axis] = flags->has_range[axis] ? flags->range[axis] : (lgf_range){0, side - 1};
        fits = fits && lgf_length(table->range[axis]) == side;
    }
    if (!fits || !ranges_make_a_cube(table->axes, table->range)) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s has %zu values, which do not fill the %s that the flags give%s", name,
                        table->count, flags->wedge || shown ? "wedge" : "shape",
                        placement_advise((double)table->count).text);
    }
    table->wedge = flags->wedge ? (wedge_side)flags->wedge : shown ? shown : WEDGE_LOWER;
    return input_table_index_wedge(table);
}

/* Drops what lies outside the wedge of a whole square or cube. */
static exit_status cut_wedge(wedge_side wedge, const char *name, input_table *table) {
    if (!ranges_make_a_cube(table->axes, table->range)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is no square or cube, which --wedge needs", name);
    }
    const size_t parts = table->is_complex ? 2 : 1;
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        const point at = entry_point(table, i);
        if (wedge_holds(wedge, table->transposed ? point_reversed(at, table->axes) : at,
                        table->axes)) {
            memmove(table->values + parts * kept++, table->values + parts * i,
                    parts * sizeof(double));
        }
    }
    table->count = kept;
    table->wedge = wedge;
    table->flat = false;
    return input_table_index_wedge(table);
}

exit_status placement_apply(const placement *flags, const char *name, array *array, csv_taper taper,
                            input_table *table) {
    *table = (input_table){flags->axes        ? flags->axes
                           : array->axes == 3 ? 3
                                              : 2,
                           array_entries(array), array->is_complex, array->values,
                           .transposed = flags->transposed};
    array->values = NULL;
    const struct array shape = placement_shape(flags);
    table->flat = array_folds_into(array, &(struct array){1, .shape = {(int64_t)table->count}});
    exit_status status = STATUS_DONE;
    if (shape.axes == table->axes && taper.step == 0 && array_folds_into(array, &shape)) {
        memcpy(table->range, flags->range, sizeof table->range);
    } else if (array->axes > table->axes) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s has the shape %s, which is more than %d axes", name,
                        shape_as_text(array).text, table->axes);
    } else if (table->flat &&
               (flags->wedge || taper.step != 0 ||
                (shape.axes > 0 && (array->axes == 1 || wedge_entries(shape.axes, shape.shape[0]) ==
                                                            (double)table->count)))) {
        status = place_wedge(flags, name, taper, table);
    } else if (array->axes == 1 ||
               (table->flat && table->axes == 3 && array->axes == 2 && !flags->has_range[2])) {
        status = LGF_FAIL(STATUS_BAD_INPUT,
                          "%s has one axis of %zu values; give --shape with that product%s", name,
                          table->count, placement_advise((double)table->count).text);
    } else {
        status = place_box(flags, name, array, table);
    }
    if (status == STATUS_BAD_INPUT && taper.line > 0 && taper.step == 0) {
        return LGF_FAIL(status, "line %" PRId64 " has another length than the row before, so %s",
                        taper.line, lgf_last_error());
    }
    return status == STATUS_DONE && flags->wedge && !table->wedge
               ? cut_wedge(flags->wedge, name, table)
               : status;
}
