#include "reference/stored/stored_row.h"

#include "reference/ball/ball.h"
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
    enum { EXACT_DIGITS = 200 }; /* enough to write any double within the limits exactly */
    const double parameters[] = {row->c, row->alpha, row->alpha3};
    char exact[3][EXACT_DIGITS + 16];
    for (int i = 0; i < 3; i++) {
        snprintf(exact[i], sizeof exact[i], "%.*e", EXACT_DIGITS, parameters[i]);
    }
    const decimal_request request = {
        exact[0], exact[1], row->alpha3 == 0 ? NULL : exact[2], .digits = STORED_DIGITS,
        .options = {sizeof(lgf_options), .threads = 1, .difference = row->difference}};
    const ball_entries point = {.points = (int64_t[]){row->n, row->m, row->l}, .count = 1};
    char *texts[2] = {NULL};
    const lgf_status status = decimal_fill(&certified_method, &request, &point, texts);
    if (status == LGF_OK) {
        snprintf(row->text, sizeof row->text, "%s", texts[0]);
        read_text(row);
    }
    free(texts[0]);
    free(texts[1]);
    return status;
}
