#include "lib/plan/pointwise.h"

#include "lib/base/status.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* About the least work that repays waking a thread or taking a share from the queue. */
#define SHARE_SECONDS 5e-5

/* The entries of `window`, or if that is NULL the points (n[i], m[i]). */
typedef struct job {
    const lgf_window *window;
    const int64_t *n;
    const int64_t *m;
    int64_t count;
    double *values;
    double *errors;
} job;

typedef struct outcome {
    lgf_worst worst;
    lgf_status status;
    int64_t position; /* in the job, of the point with that status */
    char message[LGF_MESSAGE_SIZE];
} outcome;

static bool outranks(lgf_status status, int64_t position, const outcome *other) {
    return status > other->status ||
           (status != LGF_OK && status == other->status && position < other->position);
}

static void evaluate(const lgf_plan *plan, const job *job, int64_t position, outcome *outcome) {
    int64_t n = 0;
    int64_t m = 0;
    ptrdiff_t offset = position;
    if (job->window) {
        int64_t columns = lgf_length(job->window->range[1]);
        n = job->window->range[0].first + position / columns;
        m = job->window->range[1].first + position % columns;
        offset = lgf_window_offset(job->window, n, m);
    } else {
        n = job->n[position];
        m = job->m[position];
    }
    double error = NAN;
    lgf_status status =
        plan->method->point(&plan->problem, llabs(n), llabs(m), &job->values[offset], &error);
    if (job->errors) {
        job->errors[offset] = error;
    }
    lgf_worst_note(&outcome->worst, error, n, m);
    if (outranks(status, position, outcome)) {
        outcome->status = status;
        outcome->position = position;
        snprintf(outcome->message, sizeof outcome->message, "at (%" PRId64 ", %" PRId64 "): %s", n,
                 m, lgf_last_error());
    }
}

static lgf_status run(lgf_plan *plan, const job *job, double seconds) {
    const double shares = fmax(1, fmin(seconds / SHARE_SECONDS, (double)job->count));
    const int threads = (int)fmin(shares, plan->problem.options.threads);
    outcome all = {.status = LGF_OK};
    if (threads == 1) {
        for (int64_t position = 0; position < job->count; position++) {
            evaluate(plan, job, position, &all);
        }
        plan->worst = all.worst;
    } else {
#pragma omp parallel num_threads(threads)
        {
            outcome mine = {.status = LGF_OK};
#pragma omp for schedule(dynamic, job->count / (int64_t)shares) nowait
            for (int64_t position = 0; position < job->count; position++) {
                evaluate(plan, job, position, &mine);
            }
#pragma omp critical(lgf_pointwise)
            {
                lgf_worst_note(&plan->worst, mine.worst.error, mine.worst.n, mine.worst.m);
                if (outranks(mine.status, mine.position, &all)) {
                    all = mine;
                }
            }
        }
    }
    return all.status == LGF_OK ? LGF_OK : LGF_FAIL(all.status, "%s", all.message);
}

lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds) {
    job job = {.window = window,
               .count = lgf_length(window->range[0]) * lgf_length(window->range[1]),
               .values = window->values,
               .errors = window->errors};
    return run(plan, &job, seconds);
}

lgf_status lgf_pointwise_list(lgf_plan *plan, size_t count, const int64_t *n, const int64_t *m,
                              double *values, double *errors, double seconds) {
    job job = {.n = n, .m = m, .count = (int64_t)count};
    job.values = values;
    job.errors = errors;
    return run(plan, &job, seconds);
}
