/* The paper's random walk: p1 = 0.2 (1 - p_k) and p2 = 0.3 (1 - p_k), out to 99 steps. */
#ifndef EXPERIMENTS_WALK_CASES_H
#define EXPERIMENTS_WALK_CASES_H

#include "experiments/support/measure.h"

enum { WALK_SIZE = 100 };

typedef struct walk_case {
    double killing; /* p_k */
    double p1;
    double p2;
    double c;
    double alpha;
} walk_case;

/* p_k = 10^(-halves / 2). */
walk_case walk_of(int halves);

/* The chance of reaching the origin from (slope * m, m) for each m < WALK_SIZE, by lgf_walk_table
 * and by Arb. */
typedef struct walk_line {
    double values[WALK_SIZE];
    double references[WALK_SIZE];
} walk_line;

walk_line walk_along(walk_case walk, int64_t slope);

#endif
