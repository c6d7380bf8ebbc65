#include "experiments/support/walk_cases.h"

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

walk_line walk_along(walk_case walk, int64_t slope) {
    const lgf_range range = {0, WALK_SIZE - 1};
    double *table = allocate((size_t)WALK_SIZE * WALK_SIZE, sizeof *table);
    require_ok(lgf_walk_table(walk.p1, walk.p2, range, range, table, NULL, NULL, NULL));
    points points = {0};
    for (int64_t m = 0; m < WALK_SIZE; m++) {
        points_add(&points, slope * m, m);
    }
    double certified[WALK_SIZE];
    points_certify(&points, walk.c, walk.alpha, certified);

    walk_line line;
    for (int64_t m = 0; m < WALK_SIZE; m++) {
        line.values[m] = table[slope * m * WALK_SIZE + m];
        line.references[m] = certified[m] / certified[0];
    }
    free(table);
    return line;
}
