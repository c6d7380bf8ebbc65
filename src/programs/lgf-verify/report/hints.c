#include "report/hints.h"

/* The triangular half (wedge) of the table that holds all its data: outside it an array has only 0
 * or NaN, and a list has no point. WEDGE_NONE if there is no such half, or if one is declared. */
static wedge_side only_wedge_in_use(const input_table *table) {
    bool inside[] = {[WEDGE_LOWER] = true, [WEDGE_UPPER] = true};
    for (size_t i = 0; i < table->count; i++) {
        const point at = entry_point(table, i);
        const bool used = table->listed || magnitude(entry_value(table, i)) > 0;
        for (wedge_side side = WEDGE_LOWER; used && side <= WEDGE_UPPER; side++) {
            inside[side] &= wedge_holds(
                side, table->transposed ? point_reversed(at, table->axes) : at, table->axes);
        }
    }
    const bool possible = !table->wedge && ranges_make_a_cube(table->axes, table->range);
    return !possible || inside[WEDGE_LOWER] == inside[WEDGE_UPPER] ? WEDGE_NONE
           : inside[WEDGE_LOWER]                                   ? WEDGE_LOWER
                                                                   : WEDGE_UPPER;
}

void hints_print(FILE *stream, const verification *verification) {
    const audit *audit = &verification->declared;
    const input_table *table = audit->table;
    const wedge_side side =
        (table->listed ? verification->coverage.missing > 0 : audit_failures(audit) > 0)
            ? only_wedge_in_use(table)
            : WEDGE_NONE;
    if (side != WEDGE_NONE) {
        fprintf(stream, "Only one wedge is filled in. If that is meant, add --wedge %s.\n",
                side == WEDGE_LOWER ? "lower" : "upper");
    }
    if (table->constant_rows && audit_failures(audit) > 0) {
        fputs("Most rows repeat one number, so this was read as an array. If it is a list of "
              "points, add "
              "--format points.\n",
              stream);
    }
    const bool line =
        table->flat && (lgf_length(table->range[0]) == 1 || lgf_length(table->range[1]) == 1);
    if (line && !verification->diagnosis.second.table && 2 * audit_failures(audit) > table->count) {
        fprintf(stream, "The file is one line of values, which --shape can fold%s.\n",
                placement_advise((double)table->count).text);
    }
}
