/* Heat-kernel sums whose terms may change sign: the nodes and weights for a box of indices, and the
 * whole sum for a single point. */
#include "lib/kernels/heat/mehrstellen/left_side.h"
#include "lib/kernels/heat/mehrstellen/mehrstellen_point.h"
#include "lib/kernels/heat/rules/signed_terms.h"

/* A periodic factor tends to a constant, where an open one falls as 1/sqrt(t). So its terms matter
 * for at most this many more nodes. */
enum { LATE_NODES = 3 };

static heat_rule choose_rule(const lgf_problem *problem, const heat_box *box, int *first) {
    if (!heat_has_bessel_factors(problem)) {
        return lgf_signed_rule(problem, box, first);
    }
    /* The nodes that an open third axis would need at l = 0. */
    lgf_problem open = *problem;
    open.axis[2].periodic = false;
    open.options.difference = heat_subtracts_origin(problem);
    const heat_box plane = {
        {box->near[0], box->near[1]}, {box->far[0], box->far[1]}, box->allowance};
    heat_rule rule = LGF_SIMD(lgf_heat_range)(&open, &plane, first);
    rule.end += rule.has_tail || rule.end == *first ? 0 : LATE_NODES;
    lgf_heat_weigh(&rule, problem, 1);
    return rule;
}

/* The sum of a run's terms, with the factors of the first `axes` axes. */
static double complex sum_terms(const lgf_problem *problem, const heat_rule *rule, node_run run,
                                int axes, const double *index) {
    if (heat_is_mehrstellen(problem)) {
        return LGF_SIMD(lgf_mehrstellen_terms)(problem, rule, run.t, run.real, index);
    }
    double line[(1 + HEAT_SPARE_LINES) * HEAT_PADDING];
    for (int axis = 0; axis < axes && axis < LGF_AXES_MAX; axis++) {
        const lgf_range only = {(int64_t)index[axis], (int64_t)index[axis]};
        LGF_SIMD(lgf_heat_factors)(problem, axis, rule->ray, run.t, HEAT_PADDING, only, line);
        multiply_run(&run, line, lgf_value_parts(problem));
    }
    return sum_run(&run, NULL);
}

static double complex sum_tail(const lgf_problem *problem, const heat_rule *rule,
                               const double *index) {
    const int parts = lgf_value_parts(problem);
    const lgf_range l_range = {(int64_t)index[2], (int64_t)index[2]};
    double t[SIGNED_TAIL_NODES];
    double weight[2 * SIGNED_TAIL_NODES];
    double scratch[2 * HEAT_PADDING];
    LGF_SIMD(lgf_signed_tail)(problem, rule, l_range, t, weight, 0, scratch);
    double complex sum = 0;
    for (int first = 0; first < SIGNED_TAIL_NODES; first += HEAT_PADDING) {
        node_run run;
        for (int q = 0; q < HEAT_PADDING; q++) {
            run.t[q] = t[first + q];
            run.real[q] = weight[(ptrdiff_t)(first + q) * parts];
            run.imaginary[q] = parts == 2 ? weight[2 * (first + q) + 1] : 0;
        }
        sum += sum_terms(problem, rule, run, rule->open_axes, index);
    }
    return sum;
}

/* The whole sum at one index. It takes the nodes a run at a time, so their number has no limit. */
static double complex sum_point(const lgf_problem *problem, const heat_rule *rule, int first,
                                const double *index) {
    double complex sum = 0;
    for (int end = rule->end; end > first; end -= HEAT_PADDING) {
        sum += sum_terms(problem, rule, place_run(rule, end - HEAT_PADDING), problem->axes, index);
    }
    return rule->has_tail ? sum + sum_tail(problem, rule, index) : sum;
}

/* What is added to every sum: 0, or minus the origin if heat_subtracts_origin. A rule with a tail
 * then leaves out a constant that is infinite at c = 0, so the origin must be summed by the same
 * rule. With a period and c = 0, it is the plane's origin over the period that is subtracted. */
static double complex offset(const lgf_problem *problem, const heat_rule *rule) {
    if (!heat_subtracts_origin(problem) || !rule->has_tail) {
        return problem->options.difference ? -problem->origin : 0;
    }
    static const double zeros[LGF_AXES_MAX] = {0};
    if (problem->options.difference) {
        return -sum_point(problem, rule, lgf_signed_lowest_node(rule), zeros);
    }
    lgf_problem plane = lgf_problem_mode(problem, 0);
    plane.options.difference = 1;
    return -sum_point(&plane, rule, lgf_signed_lowest_node(rule), zeros) /
           (double)problem->axis[2].length;
}

double complex LGF_SIMD(lgf_signed_point)(const lgf_problem *problem, const heat_box *box) {
    int first = 0;
    const heat_rule rule = choose_rule(problem, box, &first);
    return sum_point(problem, &rule, first, box->near) + offset(problem, &rule);
}

bool LGF_SIMD(lgf_signed_nodes)(const lgf_problem *problem, const heat_box *box, int limit,
                                heat_nodes *nodes) {
    const int parts = lgf_value_parts(problem);
    int first = 0;
    const heat_rule *rule = &nodes->rule;
    nodes->rule = choose_rule(problem, box, &first);
    const int count = rule->end > first ? rule->end - first : 0;
    nodes->count = count + (rule->has_tail ? SIGNED_TAIL_NODES : 0);
    if (nodes->count > limit) {
        return false;
    }
    memset(nodes->weight, 0,
           sizeof *nodes->weight * (size_t)heat_line_length(nodes->count) * parts);
    for (int done = 0; done < count; done += HEAT_PADDING) {
        const node_run run = place_run(rule, first + done);
        memcpy(nodes->t + done, run.t, sizeof run.t);
        for (int q = 0; q < HEAT_PADDING && done + q < count; q++) {
            nodes->weight[(done + q) * parts + parts - 1] = run.imaginary[q];
            nodes->weight[(ptrdiff_t)(done + q) * parts] = run.real[q];
        }
    }
    if (rule->has_tail) {
        double scratch[2 * HEAT_PADDING];
        LGF_SIMD(lgf_signed_tail)
        (problem, rule, (lgf_range){0, 0}, nodes->t + count,
         nodes->weight + (ptrdiff_t)count * parts, 0, scratch);
    }
    pad_times(nodes->count, nodes->t);
    nodes->offset = offset(problem, rule);
    return !heat_is_mehrstellen(problem) || lgf_mehrstellen_expand(problem, limit, nodes);
}
