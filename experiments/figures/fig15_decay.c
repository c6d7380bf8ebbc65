/* Figure 15: B along the axes and the diagonal, against the decay bound. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

#define ALPHA 0.5
enum { DISTANCE_MAX = 100, DISTANCE_STEP = 4, SIZE = DISTANCE_MAX + 1 };
static const double cs[] = {0.3, 1, 3};

/* The fraction of the distance n + m that lies along n, in halves. */
static const struct {
    const char *name;
    int64_t halves;
} lines[] = {{"n_axis", 2}, {"m_axis", 0}, {"diagonal", 1}};

static void measure_line(sheet *sheet, double c, size_t line, const double *certified) {
    points points = {0};
    for (int64_t distance = 0; distance <= DISTANCE_MAX; distance += DISTANCE_STEP) {
        const int64_t n = distance * lines[line].halves / 2;
        points_add(&points, n, distance - n);
    }
    double values[POINTS_MAX];
    double references[POINTS_MAX];
    points_evaluate(&points, &(setup){"heat", .c = c, .alpha = ALPHA}, values);
    points_pick(&points, certified, SIZE, references);
    for (size_t i = 0; i < points.count; i++) {
        double bound = 0;
        require_ok(lgf_decay_bound(c, ALPHA, points.n[i], points.m[i], &bound));
        sheet_text(sheet, lines[line].name);
        SHEET_NUMBERS(sheet, c, points.n[i], points.m[i], points.n[i] + points.m[i], bound);
        sheet_relative(sheet, values[i], references[i], rounding_of_heat(references[i]));
    }
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        double *certified = table_certify(cs[i], ALPHA, (table_shape){SIZE, SIZE});
        for (size_t line = 0; line < COUNT(lines); line++) {
            measure_line(run->data, cs[i], line, certified);
        }
        free(certified);
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const double fraction = largest_ratio(data, "reference", "bound");
    claims_add(claims,
               (claim){"fig15_bound", "B stays under the decay bound", "always",
                       "no certified value exceeds the bound.",
                       .verdict = reproduced_if(fraction <= 1)},
               "at most %.2g of the bound, in %zu cases", fraction, count_of(data));
}

const experiment fig15_decay = {
    .name = "fig15_decay",
    .title = "Figure 15 (added): the decay bound",
    .caption = "B at α = 0.5 against the bound (λ/(λ+c²))^(n+m) / c², where λ = 2 + 2α, sampled on "
               "three lines. [Every entry](#whole_squares) is judged below. The bound is loose: at "
               "small c its rate is of order c², and that of B is of order c.",
    .data_header = "line,c,n,m,distance,bound," RELATIVE_COLUMNS,
    .run = compute,
    .judge = judge,
};
