/* What the lattice's kernel tends to far from the origin, if c is small: K_0(c r) / (2 pi
 * sqrt(alpha)), and at c = 0 the far-field expansion of the difference. There is no bound on the
 * error. Both are infinite at the origin, so the lattice's own closed form stands there. */
#include "lib/kernels/continuum/continuum.h"

#include "lib/base/threads.h"
#include "lib/kernels/method.h"
#include "lib/kernels/paper/bounds.h"

#include <float.h>
#include <stdlib.h>

#define EULER_GAMMA 0.57721566490153286

/* A shorter line wastes most of its vectors, however its entries lie in memory. */
enum { LINE_MIN = 8 };

static void setup(lgf_problem *problem) {
    if (problem->c > 0) {
        const lgf_means means =
            lgf_origin_means(problem->c, lgf_alpha(problem), 1 + 4 * DBL_EPSILON);
        problem->origin = 2 / (means.arithmetic + means.geometric);
    }
}

/* Sets the corrections to -ln r, for beta = 1 / alpha. The expansion diverges, so a term is left
 * out where it would exceed the one before it. Each is largest on an axis. */
static void expand(continuum_form *form, double beta) {
    double before = 0.5;
    for (int j = 0; j < CORRECTIONS; j++) {
        double parts[2] = {0, 0};
        for (int power = 0; power <= 2 * CORRECTIONS; power++) {
            double sum = 0;
            for (int b = CORRECTIONS; b >= 0; b--) {
                sum = sum * beta + far_field[j][power][b];
            }
            form->correction[j][power] = sum;
            parts[power % 2] += sum;
        }
        const double size = fabs(parts[0]) + fabs(parts[1]);
        form->from[j] = size / before;
        before = size;
    }
}

static continuum_form form_of(const lgf_problem *problem) {
    const double alpha = lgf_alpha(problem);
    continuum_form form = {problem->c, {1 / alpha, 1}, .scale = 1 / (2 * M_PI * sqrt(alpha))};
    if (problem->c == 0) {
        form.offset = -form.scale * (EULER_GAMMA + log(16 * alpha / (1 + alpha)) / 2);
        expand(&form, 1 / alpha);
    } else if (problem->options.difference) {
        form.offset = -creal(problem->origin);
    }
    return form;
}

static lgf_cost cost(const lgf_problem *problem, const lgf_range *ranges) {
    (void)problem;
    return (lgf_cost){CONTINUUM_SETUP_SECONDS + CONTINUUM_ENTRY_SECONDS * lgf_entries(2, ranges),
                      0};
}

static void fill_line(const lgf_problem *problem, const continuum_form *form,
                      const lgf_window *window, int axis, int64_t line) {
    int64_t index[2] = {window->range[0].first, window->range[1].first};
    index[!axis] += line;
    const ptrdiff_t start = line * window->stride[!axis];
    const int64_t count = lgf_length(window->range[axis]);
    continuum_line_function *fill = LGF_SIMD_SELECT(lgf_continuum_line, problem->options.isa);
    fill(form, index, axis, count, window->values + start, window->stride[axis]);
    if (index[0] == 0 && index[1] == 0) {
        window->values[0] = problem->options.difference ? 0 : creal(problem->origin);
    }
    for (int64_t i = 0; window->errors && i < count; i++) {
        window->errors[start + i * window->stride[axis]] = NAN;
    }
}

static lgf_status table(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst) {
    (void)state;
    (void)worst;
    const continuum_form form = form_of(problem);
    const int packed = llabs(window->stride[1]) <= llabs(window->stride[0]);
    const int axis = lgf_length(window->range[packed]) >= LINE_MIN ? packed : !packed;
    const int64_t lines = lgf_length(window->range[!axis]);
    const int threads = lgf_useful_threads(problem->options.threads, (double)lines,
                                           cost(problem, window->range).seconds / THREAD_SECONDS);
    if (threads == 1) {
        for (int64_t line = 0; line < lines; line++) {
            fill_line(problem, &form, window, axis, line);
        }
    } else {
#pragma omp parallel for num_threads(lgf_team_size(threads))
        for (int64_t line = 0; line < lines; line++) {
            fill_line(problem, &form, window, axis, line);
        }
    }
    return LGF_OK;
}

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    const continuum_form form = form_of(problem);
    const lgf_window window = {
        .range = {{index[0], index[0]}, {index[1], index[1]}}, .values = value, .errors = error};
    fill_line(problem, &form, &window, 1, 0);
    return LGF_OK;
}

const lgf_method_def lgf_continuum_method = {.title = "the continuum's kernel",
                                             .meets = (LGF_PLANE | LGF_UNSCREENED) & ~LGF_FAST,
                                             .setup = setup,
                                             .cost = cost,
                                             .table = table,
                                             .point = point};
