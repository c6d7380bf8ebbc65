/* Finds which nodes of the quadrature rule matter, for a kernel whose terms are all positive. It
 * evaluates the terms outwards from their peak in t until they are negligible. For a single point,
 * those terms are the answer.
 *
 * I_(n+1)(x) / I_n(x) grows with x. So of all the entries of a box, the near corner reaches
 * furthest down in t, and the far corner furthest up. */
#include "lib/kernels/heat/rules/terms.h"

#include <float.h>

/* Nodes evaluated together. The first batch is one side of a typical peak. */
enum { FIRST_BATCH = 16, LATER_BATCH = HEAT_PADDING };

/* Making the tail of a rule (tail_simd.c) costs about as much as this many nodes at one point. It
 * pays sooner for a box, all of whose entries gain from it. */
enum { POINT_TAIL_WORTH = 48, BOX_TAIL_WORTH = 10 };

/* The terms of one lattice point: the largest and the sum of those evaluated so far. */
typedef struct point_terms {
    const lgf_problem *problem;
    const heat_rule *rule;
    const double *index;
    double largest;
    double sum;
} point_terms;

static void add_terms(point_terms *terms, int count, const double *t, double *term) {
    terms->sum += LGF_SIMD(lgf_heat_terms)(terms->problem, terms->index, count, t, term);
    for (int q = 0; q < count; q++) {
        terms->largest = term[q] > terms->largest ? term[q] : terms->largest;
    }
}

static bool matters(const point_terms *terms, double term) {
    return term > terms->rule->negligible * terms->largest;
}

/* Adds the terms below node `end`, and returns the lowest node that matters. */
static int descend(point_terms *terms, int end) {
    double t[FIRST_BATCH];
    double term[FIRST_BATCH];
    for (int count = FIRST_BATCH;; count = LATER_BATCH) {
        end -= count;
        place_nodes(terms->rule, end, count, t, term);
        add_terms(terms, count, t, term);
        if (!matters(terms, term[0])) {
            int q = 1;
            while (q < count && !matters(terms, term[q])) {
                q++;
            }
            return end + q;
        }
    }
}

/* Adds the terms from node `first` up, and returns the end of those that matter. */
static int ascend(point_terms *terms, int first) {
    double t[FIRST_BATCH];
    double term[FIRST_BATCH];
    for (int count = FIRST_BATCH;; first += count, count = LATER_BATCH) {
        place_nodes(terms->rule, first, count, t, term);
        add_terms(terms, count, t, term);
        if (!matters(terms, term[count - 1])) {
            int q = count - 1;
            while (q > 0 && !matters(terms, term[q - 1])) {
                q--;
            }
            return first + q;
        }
    }
}

/* The whole sum for a rule that has a tail. */
static double sum_with_tail(point_terms *terms, heat_tail tail) {
    pad_nodes(tail.count, tail.t, tail.weight);
    add_terms(terms, HEAT_PADDING, tail.t, tail.weight);
    descend(terms, terms->rule->end);
    return terms->sum;
}

/* What is added to every sum: 0, or for a difference minus B(0,0). The tail of a difference leaves
 * out a constant that is infinite at c = 0, so the origin must then be summed by the same rule. */
static double offset(const lgf_problem *problem, const heat_rule *rule, const heat_tail *tail) {
    if (!problem->options.difference) {
        return 0;
    }
    static const double zeros[LGF_AXES_MAX] = {0};
    point_terms origin = {.problem = problem, .rule = rule, .index = zeros};
    return tail->count > 0 ? -sum_with_tail(&origin, *tail) : -creal(problem->origin);
}

static heat_tail tail_of(const lgf_problem *problem, const heat_rule *rule) {
    return rule->has_tail ? LGF_SIMD(lgf_heat_tail)(problem, rule) : (heat_tail){0};
}

double LGF_SIMD(lgf_heat_point)(const lgf_problem *problem, const heat_box *box) {
    const heat_rule rule = lgf_heat_rule(problem, box, POINT_TAIL_WORTH);
    const heat_tail tail = tail_of(problem, &rule);
    point_terms point = {.problem = problem, .rule = &rule, .index = box->near};
    if (tail.count > 0) {
        sum_with_tail(&point, tail);
    } else {
        ascend(&point, rule.far_peak);
        descend(&point, rule.far_peak);
    }
    return (point.largest < HEAT_UNDERFLOW ? 0 : point.sum) + offset(problem, &rule, &tail);
}

heat_rule LGF_SIMD(lgf_heat_range)(const lgf_problem *problem, const heat_box *box, int *first) {
    heat_rule rule = lgf_heat_rule(problem, box, BOX_TAIL_WORTH);
    point_terms near = {.problem = problem, .rule = &rule, .index = box->near};
    *first = descend(&near, rule.near_peak);
    if (near.largest < HEAT_UNDERFLOW) {
        rule.end = *first;
    } else if (!rule.has_tail) {
        point_terms far = {.problem = problem, .rule = &rule, .index = box->far};
        const int far_end = ascend(&far, rule.far_peak);
        rule.end = far.largest * HEAT_NEGLIGIBLE > DBL_MIN ? far_end : rule.end;
    }
    return rule;
}

bool LGF_SIMD(lgf_heat_nodes)(const lgf_problem *problem, const heat_box *box, int limit,
                              heat_nodes *nodes) {
    int first = 0;
    const heat_rule rule = nodes->rule = LGF_SIMD(lgf_heat_range)(problem, box, &first);
    const int count = rule.end - first;
    if (count + (rule.has_tail ? HEAT_TAIL_NODES : 0) > limit) {
        return false;
    }
    const heat_tail tail = tail_of(problem, &rule);
    place_nodes(&rule, first, count, nodes->t, nodes->weight);
    memcpy(nodes->t + count, tail.t, tail.count * sizeof *tail.t);
    memcpy(nodes->weight + count, tail.weight, tail.count * sizeof *tail.weight);
    nodes->count = count + tail.count;
    nodes->offset = offset(problem, &rule, &tail);
    pad_nodes(nodes->count, nodes->t, nodes->weight);
    return true;
}
