#include "experiments/parts/walk_cases.h"

#include "experiments/support/require.h"

#include <stdlib.h>

walk_case walk_of(int halves) {
    /* Without pow, whose last bit depends on the libm: 1 - 2 p1 - 2 p2 would magnify it. */
    double power = 1;
    for (int i = 0; i < halves; i++) {
        power *= 10;
    }
    walk_case walk = {.killing = 1 / sqrt(power)};
    walk.p1 = 0.2 * (1 - walk.killing);
    walk.p2 = 0.3 * (1 - walk.killing);
    /* What the rounded p1 and p2 leave for killing. Both subtractions are exact. */
    walk.c = sqrt((1 - 2 * walk.p2 - 2 * walk.p1) / walk.p2);
    walk.alpha = walk.p1 / walk.p2;
    return walk;
}

walk_tables walk_tabulate(walk_case walk) {
    const lgf_range range = {0, WALK_SIZE - 1};
    const walk_tables tables = {table_allocate(WALK_SHAPE),
                                table_certify(walk.c, walk.alpha, WALK_SHAPE)};
    require_ok(lgf_walk_table(walk.p1, walk.p2, range, range, tables.values, NULL, NULL, NULL));
    const double origin = tables.references[0];
    for (int i = 0; i < WALK_ENTRIES; i++) {
        tables.references[i] /= origin;
    }
    return tables;
}

void walk_tables_free(walk_tables tables) {
    free(tables.values);
    free(tables.references);
}
