/* The trapezoid method: one sum over the nodes for each entry. The number of nodes N is the paper's
 * N_ap at the last n of the entry's tile. With a forced N the rule runs along n, and its values
 * have the period N. */
#include "lib/base/stop.h"
#include "lib/base/threads.h"
#include "lib/base/vector/underflow.h"
#include "lib/kernels/paper/tile.h"

#include <math.h>
#include <pthread.h>

static double nodes_for(const lgf_problem *problem, const lgf_rule *rule, double n) {
    const int64_t forced = problem->options.forced_size;
    return forced > 0 ? (double)forced : n + rule->margin;
}

static double tiles_along(lgf_range range, int tile_length) {
    return ceil((double)lgf_length(range) / tile_length);
}

/* The fraction of the nodes that is summed, on average over the rows. The rows are sampled in steps
 * that double. */
static double mean_reach(const lgf_rule *rule, lgf_range m) {
    double sum = 0;
    for (int64_t first = m.first, next = 0; first <= m.last; first = next) {
        next = 2 * first + LGF_TRAPEZOID_ROWS;
        sum += lgf_rule_reach(rule, first) * (double)((next <= m.last ? next : m.last + 1) - first);
    }
    return sum / (double)lgf_length(m);
}

/* The rule along one of the two axes, with its cost. */
typedef struct approach {
    lgf_rule rule;
    double seconds;
} approach;

static approach try_axis(const lgf_problem *problem, bool swapped, lgf_range n, lgf_range m) {
    const lgf_rule rule = lgf_rule_make(problem, swapped);
    const double nodes = nodes_for(problem, &rule, (double)(n.first + n.last) / 2);
    const bool countable = nodes + LGF_INDEX_MAX <= LGF_NODES_MAX;
    const double summed = countable ? nodes * mean_reach(&rule, m) : nodes / 2;
    const double bands = tiles_along(m, LGF_TRAPEZOID_ROWS);
    const double tiles = bands * tiles_along(n, LGF_TRAPEZOID_COLUMNS);
    const double columns = (double)lgf_length(n);
    const double entries = columns * (double)lgf_length(m);
    const double node_seconds = tiles * TRAPEZOID_SAMPLE_SECONDS +
                                bands * columns * TRAPEZOID_COSINE_SECONDS +
                                entries * TRAPEZOID_PRODUCT_SECONDS;
    return (approach){rule, tiles * TRAPEZOID_TILE_SECONDS + entries * TRAPEZOID_ENTRY_SECONDS +
                                summed * node_seconds};
}

static approach choose_axis(const lgf_problem *problem, lgf_range n, lgf_range m) {
    const approach straight = try_axis(problem, false, n, m);
    if (problem->options.forced_size > 0) {
        return straight;
    }
    const approach swapped = try_axis(problem, true, m, n);
    return swapped.seconds < straight.seconds ? swapped : straight;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    return (lgf_cost){choose_axis(problem, ranges[0], ranges[1]).seconds, 0};
}

static void fill_tile(const lgf_problem *problem, const lgf_rule *rule, const lgf_window *tile,
                      lgf_worst *worst) {
    const int64_t nodes = (int64_t)nodes_for(problem, rule, (double)tile->range[0].last);
    const unsigned mode = lgf_underflow_flush();
    LGF_SIMD_SELECT(lgf_trapezoid_tile, problem->options.isa)(rule, nodes, tile);
    lgf_rule_bound_errors(rule, nodes, tile, worst);
    lgf_underflow_restore(mode);
}

static int team_size(const lgf_problem *problem, int64_t tiles, double seconds) {
    return lgf_team_size(
        lgf_useful_threads(problem->options.threads, (double)tiles, seconds / THREAD_SECONDS));
}

static lgf_status table(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst) {
    (void)state;
    const approach chosen = choose_axis(problem, window->range[0], window->range[1]);
    const lgf_window view = lgf_rule_view(&chosen.rule, window);
    const int64_t across = (int64_t)tiles_along(view.range[0], LGF_TRAPEZOID_COLUMNS);
    const int64_t tiles = across * (int64_t)tiles_along(view.range[1], LGF_TRAPEZOID_ROWS);
    const atomic_int *stop = lgf_stop_flag();
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel num_threads(team_size(problem, tiles, chosen.seconds))
    {
        lgf_worst mine = {0};
#pragma omp for schedule(dynamic) nowait
        for (int64_t i = 0; i < tiles; i++) {
            if (lgf_is_stopped(stop)) {
                continue;
            }
            const int64_t n = view.range[0].first + i % across * LGF_TRAPEZOID_COLUMNS;
            const int64_t m = view.range[1].first + i / across * LGF_TRAPEZOID_ROWS;
            const lgf_window tile = lgf_window_part(
                &view, n, m, (int64_t[]){LGF_TRAPEZOID_COLUMNS, LGF_TRAPEZOID_ROWS});
            fill_tile(problem, &chosen.rule, &tile, &mine);
        }
        pthread_mutex_lock(&lock);
        lgf_worst_note(worst, mine);
        pthread_mutex_unlock(&lock);
    }
    return lgf_stop_status(stop);
}

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    lgf_window entry = {
        .axes = 2, .parts = 1, .range = {{index[0], index[0]}, {index[1], index[1]}}};
    entry.values = value;
    const lgf_rule rule = choose_axis(problem, entry.range[0], entry.range[1]).rule;
    const lgf_window view = lgf_rule_view(&rule, &entry);
    lgf_worst worst = {0};
    fill_tile(problem, &rule, &view, &worst);
    *error = worst.error;
    return LGF_OK;
}

const lgf_method_def lgf_trapezoid_method = {.title = "the trapezoid rule",
                                             .meets = LGF_PLANE | LGF_FORCED_SIZE,
                                             .cost = cost,
                                             .table = table,
                                             .point = point};
