#include "support/calls.h"

#include <math.h>
#include <string.h>

#define ALPHA 0.5
#define ALPHA3 2.0
#define ERRORS(values) ((values) + CALL_VALUES_MAX / 2)

enum { POINTS = 64 };

static const lgf_range across = {-3, 12};
static const lgf_range away = {5, 22};

/* Points close together are picked from a table; points far apart are computed one by one. */
static void make_points(int64_t *indices, int64_t step, int64_t modulus) {
    for (int64_t i = 0; i < POINTS; i++) {
        indices[i] = step * (i % modulus - 2);
    }
}

static lgf_options with_method(const library_call *call, const lgf_options *options) {
    lgf_options chosen = *options;
    chosen.method = call->kind;
    chosen.difference = call->c == 0;
    return chosen;
}

static double alpha_for(const library_call *call) {
    return call->kind == LGF_METHOD_ASYMPTOTIC ? 1 : ALPHA;
}

static lgf_status value(const library_call *call, const lgf_options *options, double *values) {
    (void)options;
    return lgf_value(call->c, ALPHA, 3, -4, values);
}

static lgf_status table(const library_call *call, const lgf_options *options, double *values) {
    const lgf_options chosen = with_method(call, options);
    return lgf_table(call->c, alpha_for(call), across, away, values, ERRORS(values), NULL, &chosen);
}

/* Large enough for threads, and transposed. */
static lgf_status large_table(const library_call *call, const lgf_options *options,
                              double *values) {
    const lgf_options chosen = with_method(call, options);
    return lgf_table(call->c, ALPHA, (lgf_range){0, 199}, (lgf_range){0, 199}, values,
                     ERRORS(values), (ptrdiff_t[]){1, 200}, &chosen);
}

static lgf_status points_by(int64_t step, const library_call *call, const lgf_options *options,
                            double *values) {
    const lgf_options chosen = with_method(call, options);
    int64_t n[POINTS];
    int64_t m[POINTS];
    make_points(n, step, 8);
    make_points(m, step, 9);
    return lgf_points(call->c, ALPHA, step == 1 ? POINTS : 4, n, m, values, ERRORS(values),
                      &chosen);
}

static lgf_status near_points(const library_call *call, const lgf_options *options,
                              double *values) {
    return points_by(1, call, options, values);
}

static lgf_status far_points(const library_call *call, const lgf_options *options, double *values) {
    return points_by(1500, call, options, values);
}

/* The second table is larger, so the plan has to grow. */
static lgf_status plan(const library_call *call, const lgf_options *options, double *values) {
    const lgf_options chosen = with_method(call, options);
    lgf_plan *made = NULL;
    lgf_status status = lgf_plan_create(&made, call->c, ALPHA, &chosen);
    if (status == LGF_OK) {
        status = lgf_plan_prepare(made, across, across);
    }
    if (status == LGF_OK) {
        status = lgf_plan_table(made, across, across, values, NULL, NULL);
    }
    if (status == LGF_OK) {
        status = lgf_plan_table(made, (lgf_range){0, 150}, away, values + 1000, NULL, NULL);
    }
    if (status == LGF_OK) {
        status = lgf_plan_points(made, 2, (int64_t[]){1, 40}, (int64_t[]){7, -2}, ERRORS(values),
                                 ERRORS(values) + 2);
    }
    lgf_plan_destroy(made);
    return status;
}

static lgf_status table_3d(const library_call *call, const lgf_options *options, double *values) {
    return lgf_table_3d(call->c, ALPHA, ALPHA3, call->kind, across, away, (lgf_range){-1, 6},
                        values, ERRORS(values), NULL, options);
}

static lgf_status by_modes(const library_call *call, const lgf_options *options, double *values) {
    lgf_options chosen = *options;
    chosen.method = call->kind;
    return lgf_table_3d(call->c, ALPHA, ALPHA3, 5, across, away, (lgf_range){-1, 6}, values,
                        ERRORS(values), NULL, &chosen);
}

static lgf_status points_3d(const library_call *call, const lgf_options *options, double *values) {
    return lgf_points_3d(call->c, ALPHA, ALPHA3, call->kind, 3, (int64_t[]){0, 3, -900},
                         (int64_t[]){0, -2, 7000}, (int64_t[]){0, 1, 4}, values, ERRORS(values),
                         options);
}

static lgf_status solver(const library_call *call, const lgf_options *options, double *values) {
    const int64_t shape[] = {19, 12, 5};
    const double spacing[] = {1, 0.5, 2};
    const int64_t entries = shape[0] * shape[1] * (call->kind == LGF_DOMAIN_2D ? 1 : shape[2]);
    for (int64_t i = 0; i < entries; i++) {
        values[i] = sin((double)i);
    }
    lgf_solver *made = NULL;
    lgf_status status = lgf_solver_create(&made, call->kind, shape, spacing, call->c, options);
    if (status == LGF_OK) {
        status = lgf_solver_solve(made, values, values);
    }
    if (status == LGF_OK) {
        status = lgf_solver_diffuse(made, 1e-3, 1, values, NULL, values, NULL);
    }
    lgf_solver_destroy(made);
    return status;
}

static lgf_status walk_table(const library_call *call, const lgf_options *options, double *values) {
    (void)call;
    return lgf_walk_table(0.2, 0.29, across, away, values, ERRORS(values), NULL, options);
}

static lgf_status walk_points(const library_call *call, const lgf_options *options,
                              double *values) {
    (void)call;
    return lgf_walk_points(0.2, 0.29, 2, (int64_t[]){0, 30}, (int64_t[]){1, -8}, values,
                           ERRORS(values), options);
}

const library_call library_calls[] = {
    {"value", value, 0.3, 0},
    {"heat table", table, 0.3, LGF_METHOD_HEAT},
    {"heat table at c = 0", table, 0, LGF_METHOD_HEAT},
    {"FFT table", table, 0.3, LGF_METHOD_FFT},
    {"trapezoid table", table, 0.3, LGF_METHOD_TRAPEZOID},
    {"series table", table, 2, LGF_METHOD_SERIES},
    {"asymptotic table", table, 0.3, LGF_METHOD_ASYMPTOTIC},
    {"box table", table, 0.3, LGF_METHOD_BOX},
    {"continuum table", table, 0, LGF_METHOD_CONTINUUM},
    {"large heat table", large_table, 0.01, LGF_METHOD_HEAT},
    {"large FFT table", large_table, 0.1, LGF_METHOD_FFT},
    {"near heat points", near_points, 0.3, LGF_METHOD_HEAT},
    {"far heat points", far_points, 0.01, LGF_METHOD_HEAT},
    {"far heat points at c = 0", far_points, 0, LGF_METHOD_HEAT},
    {"near FFT points", near_points, 0.3, LGF_METHOD_FFT},
    {"far FFT points", far_points, 0.3, LGF_METHOD_FFT},
    {"far trapezoid points", far_points, 0.3, LGF_METHOD_TRAPEZOID},
    {"near series points", near_points, 2, LGF_METHOD_SERIES},
    {"heat plan", plan, 0.3, LGF_METHOD_HEAT},
    {"FFT plan", plan, 0.3, LGF_METHOD_FFT},
    {"trapezoid plan", plan, 0.3, LGF_METHOD_TRAPEZOID},
    {"series plan", plan, 2, LGF_METHOD_SERIES},
    {"3D table", table_3d, 0, 0},
    {"periodic table", table_3d, 0, 7},
    {"periodic FFT table", by_modes, 0, LGF_METHOD_FFT},
    {"periodic box table", by_modes, 0.3, LGF_METHOD_BOX},
    {"3D points", points_3d, 0.01, 0},
    {"periodic points", points_3d, 0, 6},
    {"2D solver", solver, 0, LGF_DOMAIN_2D},
    {"screened 2D solver", solver, 30, LGF_DOMAIN_2D},
    {"3D solver", solver, 0.3, LGF_DOMAIN_3D},
    {"periodic solver", solver, 0, LGF_DOMAIN_3D_PERIODIC},
    {"walk table", walk_table, 0, 0},
    {"walk points", walk_points, 0, 0},
};
const size_t library_call_count = sizeof library_calls / sizeof library_calls[0];

lgf_status run_call(const library_call *call, int32_t threads, call_output *output) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = threads;
    memset(output, 0, sizeof *output);
    return call->run(call, &options, output->values);
}

bool same_output(const call_output *a, const call_output *b) {
    for (size_t i = 0; i < CALL_VALUES_MAX; i++) {
        if (a->values[i] != b->values[i] && !(isnan(a->values[i]) && isnan(b->values[i]))) {
            return false;
        }
    }
    return true;
}
