/* Figure 2: the error of the N-term series against its bound. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"
#include "harness/random.h"

#define ALPHA 0.75
enum { SEED = 1, POINT_COUNT = 5, INDEX_MAX = 9 };

/* N runs over 10, 15 ... 50 times the factor. */
static const struct {
    double c;
    int64_t factor;
} panels[] = {{0.5, 4}, {0.75, 4}, {1, 2}, {1.5, 1}};

static void compute(const run *run) {
    random_state random = {SEED};
    points points = {0};
    for (int i = 0; i < POINT_COUNT; i++) {
        const int64_t n = random_integer(&random, 0, INDEX_MAX);
        points_add(&points, n, random_integer(&random, 0, INDEX_MAX));
    }
    for (size_t panel = 0; panel < COUNT(panels); panel++) {
        const double c = panels[panel].c;
        double references[POINT_COUNT];
        points_evaluate(&points, &(setup){"appell", .c = c, .alpha = ALPHA}, references);
        for (int64_t step = 10; step <= 50; step += 5) {
            const setup series = {"series", c, ALPHA, .size = step * panels[panel].factor};
            double values[POINT_COUNT];
            double bound = 0;
            points_evaluate(&points, &series, values);
            require_ok(lgf_series_bound(c, ALPHA, series.size, &bound));
            for (int i = 0; i < POINT_COUNT; i++) {
                SHEET_NUMBERS(run->data, c, series.size, points.n[i], points.m[i], i + 1, bound);
                sheet_absolute(run->data, values[i], references[i],
                               rounding_of(&series, points.n[i], points.m[i], references[i]));
            }
        }
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const double fraction = largest_ratio(data, "error", "bound");
    claims_add(claims,
               (claim){"fig02_bound", "The series' error stays under its bound", "always",
                       "no error exceeds its bound.", .verdict = reproduced_if(fraction <= 1)},
               "at most %.2g of the bound, in %zu cases", fraction, count_of(data));
}

const experiment fig02_series = {
    .name = "fig02_series",
    .title = "Figure 2: the series",
    .caption = "The error of the N-term series against Appell's F4, at α = 0.75 and a sample of "
               "five seeded points in [0,10)², with the bound (λ/(λ+c²))^N / c², where λ = 2 + 2α. "
               "[All 100 points](#whole_squares) are judged below.",
    .data_header = "c,terms,n,m,point,bound," ABSOLUTE_COLUMNS,
    .run = compute,
    .judge = judge,
};
