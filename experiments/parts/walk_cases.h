/* The paper's random walk: p1 = 0.2 (1 - p_k) and p2 = 0.3 (1 - p_k), out to 99 steps. */
#ifndef EXPERIMENTS_WALK_CASES_H
#define EXPERIMENTS_WALK_CASES_H

#include "experiments/support/measure.h"

enum { WALK_SIZE = 100, WALK_ENTRIES = WALK_SIZE * WALK_SIZE };
#define WALK_SHAPE ((table_shape){WALK_SIZE, WALK_SIZE})

typedef struct walk_case {
    double killing; /* p_k */
    double p1;
    double p2;
    double c;
    double alpha;
} walk_case;

/* p_k = 10^(-halves / 2). */
walk_case walk_of(int halves);

/* The chance of reaching the origin from each point, with m fastest, by lgf_walk_table and by Arb.
 */
typedef struct walk_tables {
    double *values;
    double *references;
} walk_tables;

walk_tables walk_tabulate(walk_case walk);
void walk_tables_free(walk_tables tables);

/* The place of (slope * m, m) in them. */
static inline int64_t walk_entry(int64_t slope, int64_t m) {
    return slope * m * WALK_SIZE + m;
}

#endif
