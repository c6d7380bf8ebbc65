/* lgf-appell against mpmath's appellf4, and what the certified values cost. */
#include "harness/methods.h"
#include "reference/reference.h"
#include "support/bench.h"

enum { SIDE = 10 };

typedef struct appell_job {
    const char *method;
    double c;
    double alpha;
    lgf_range n;
    lgf_range m;
    lgf_status status;
} appell_job;

static void run_table(void *context) {
    appell_job *job = context;
    double values[SIDE * SIDE];
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 1;
    lgf_plan *plan = NULL;
    job->status = method_plan(method_find(job->method), job->c, job->alpha, &options, NULL, &plan);
    if (job->status == LGF_OK) {
        job->status = lgf_plan_table(plan, job->n, job->m, values, NULL, NULL);
    }
    lgf_plan_destroy(plan);
}

static timing measure(appell_job job) {
    const timing time = timing_measure(run_table, &job, 3, 0.3);
    return bench_ok(job.status) ? time : (timing){NAN, NAN, NAN, 0};
}

BENCH_TOPIC(appell) {
    const lgf_range square = {0, SIDE - 1};
    const lgf_range n = {3, 3};
    const lgf_range m = {5, 5};
    bench_heading("Appell's F4 at full precision, alpha = 0.5", "mpmath", "lgf-appell");
    const timing baseline = bench_python("mpmath_appell.py", "0.3 0.5 %d", SIDE);
    bench_ratio(baseline, measure((appell_job){"appell", 0.3, 0.5, square, square, LGF_OK}),
                BENCH_AT_LEAST(50), "[0,9]^2 at c = 0.3");
    bench_figure(measure((appell_job){"appell", 0.01, 0.5, n, m, LGF_OK}).best, " s",
                 BENCH_AT_MOST(10), "one point at c = 0.01");

    bench_heading("Arb's quadrature, one point, alpha = 0.5", "", "");
    const double cs[] = {0.3, 0.01, LGF_C_MIN};
    for (size_t i = 0; i < sizeof cs / sizeof cs[0]; i++) {
        bench_figure(1e3 * measure((appell_job){"certified", cs[i], 0.5, n, m, LGF_OK}).best, " ms",
                     BENCH_NO_TARGET, "c = %g", cs[i]);
    }
}
