#include "reference/stored_row.h"

#include "reference/decimal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS_MAX = 6, READING_BITS = 128 };

static bool read_text(stored_row *row) {
    arb_t value;
    arb_t unit;
    arb_init(value);
    arb_init(unit);
    const bool valid = arb_set_str(value, *row->text ? row->text : "nan", READING_BITS) == 0;
    arb_ui_pow_ui(unit, 10, STORED_DIGITS - 1, READING_BITS);
    arb_div(unit, value, unit, READING_BITS);
    arb_add_error(value, unit);
    row->reference = ball_round(value);
    arb_clear(value);
    arb_clear(unit);
    return valid;
}

bool stored_row_parse(const char *line, int axes, stored_row *row) {
    double field[FIELDS_MAX] = {0};
    for (int i = 0; i < 2 * axes; i++) {
        char *end = NULL;
        field[i] = strtod(line, &end);
        if (end == line || *end != ',' || !(fabs(field[i]) <= LGF_INDEX_MAX)) {
            return false;
        }
        line = end + 1;
    }
    *row = (stored_row){.c = field[0],
                        .alpha = field[1],
                        .alpha3 = axes == 3 ? field[2] : 0,
                        .n = (int64_t)field[axes],
                        .m = (int64_t)field[axes + 1],
                        .l = axes == 3 ? (int64_t)field[5] : 0,
                        .difference = axes == 2 && field[0] == 0};
    const int length = (int)strcspn(line, "\r\n");
    return snprintf(row->text, sizeof row->text, "%.*s", length, line) < STORED_TEXT_SIZE &&
           read_text(row);
}

lgf_status stored_row_compute(stored_row *row) {
    const ball_route *route = &certified_route;
    const lgf_lattice lattice = row->alpha3 == 0
                                    ? lgf_lattice_2d(row->c, row->alpha)
                                    : lgf_lattice_3d(row->c, row->alpha, row->alpha3, 0);
    ball_goal goal;
    const lgf_options options = {sizeof options, .difference = row->difference};
    lgf_status status =
        ball_read_goal(&route, lattice, &options, (int64_t[]){row->n, row->m, row->l}, &goal);
    if (status != LGF_OK) {
        return status;
    }
    decimal_aim(&goal, STORED_DIGITS);
    ball_task task;
    char *value = NULL;
    char *error = NULL;
    ball_task_init(&task, &goal);
    status = decimal_refine(route, &task, STORED_DIGITS, &value, &error);
    if (status == LGF_OK) {
        snprintf(row->text, sizeof row->text, "%s", value);
        read_text(row);
    }
    free(value);
    free(error);
    ball_task_clear(&task);
    return status;
}
