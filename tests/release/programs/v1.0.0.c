/* A user's program for release 1.0.0. It calls every function, with every option. */
#include <lgf.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == LGF_OK)

/* Certified by Arb: B(n,m) at C and ALPHA, B(20,10) at C and 1, and G(1,2,2) at c = 0. */
static const double C = 0.5, ALPHA = 0.25;
static const double B[3][2] = {{0.5971040099755696, 0.28809390650954886},
                               {0.1316964288274371, 0.10180299164808473},
                               {0.03713277394156047, 0.03313073875471771}};
static const double B_FAR = 8.621430710847331e-07;
static const double G_ALPHA = 8.66, G_ALPHA3 = 0.142, G_122 = 0.012500910048143416;
static const double PI = 3.14159265358979323846, FULL = 2e-14;

static const lgf_range ROWS = {0, 2}, COLUMNS = {0, 1}, ZERO = {0, 0};
static const int64_t N[] = {-2, 0}, M[] = {1, 0};

static int failures;

static void check(int holds, const char *text, int line) {
    if (!holds) {
        printf("line %d: %s (%s)\n", line, text, lgf_last_error());
        failures++;
    }
}

static int near(double value, double truth, double tolerance) {
    return fabs(value - truth) <= tolerance;
}

/* B(0,0), from the arithmetic-geometric mean. */
static double origin(double c2, double alpha) {
    double a = sqrt((c2 + 4) * (c2 + 4 * alpha));
    double b = sqrt(c2 * (c2 + 4 + 4 * alpha));
    for (int step = 0; step < 12; step++) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return 1 / a;
}

/* G(0,0,1) at C, ALPHA and alpha3 = 1 with the period 2, whose modes are 0 and pi. */
static double two_modes(int spectral) {
    return (origin(C * C, ALPHA) - origin(C * C + (spectral ? PI * PI : 4), ALPHA)) / 2;
}

static int is_table(const double *values, ptrdiff_t along_n, ptrdiff_t along_m, double tolerance) {
    int all = 1;
    for (int n = 0; n < 3; n++) {
        for (int m = 0; m < 2; m++) {
            all = all && near(values[n * along_n + m * along_m], B[n][m], tolerance);
        }
    }
    return all;
}

/* Default options, followed by bytes that a library with more fields must not read. */
static lgf_options *fresh_options(void) {
    static struct {
        lgf_options options;
        unsigned char beyond[512];
    } place;
    const lgf_options defaults = LGF_OPTIONS_INIT;
    memset(&place, 0xff, sizeof place);
    place.options = defaults;
    return &place.options;
}

static void texts_and_limits(void) {
    double value = 0;
    int64_t nodes = 0;
    CHECK(LGF_VERSION_MAJOR + LGF_VERSION_MINOR + LGF_VERSION_PATCH > 0 && *lgf_version());
    for (int status = LGF_OK; status <= LGF_TOO_COSTLY; status++) {
        CHECK(*lgf_status_text((lgf_status)status));
    }
    CHECK(lgf_value(-1, 1, 0, 0, &value) == LGF_INVALID && *lgf_last_error());
    CHECK(lgf_value(0, 1, 0, 0, &value) == LGF_INVALID);
    CHECK(lgf_nodes_approximate(1e-30, 1, 0, 1e-10, &nodes) == LGF_TOO_COSTLY);
    CHECK(LGF_INACCURATE == 1 && LGF_NO_MEMORY == 3 && LGF_UNSUPPORTED == 4);

    OK(lgf_value(LGF_C_MIN, LGF_ALPHA_MIN, 0, 0, &value));
    CHECK(near(value / origin(LGF_C_MIN * LGF_C_MIN, LGF_ALPHA_MIN), 1, FULL));
    OK(lgf_value(LGF_C_MAX, LGF_ALPHA_MAX, 0, 0, &value));
    CHECK(near(value / origin(LGF_C_MAX * LGF_C_MAX, LGF_ALPHA_MAX), 1, FULL));
    OK(lgf_value(1, 1, LGF_INDEX_MAX, -LGF_INDEX_MAX, &value));
    CHECK(near(value, 0, LGF_VALUE_MIN));
}

static void tables_and_points(void) {
    double values[8] = {0};
    double errors[8] = {0};
    OK(lgf_value(C, ALPHA, 2, -1, values));
    CHECK(near(values[0], B[2][1], FULL));
    OK(lgf_table(C, ALPHA, ROWS, COLUMNS, values, NULL, NULL, NULL));
    CHECK(is_table(values, 2, 1, FULL));
    values[3] = errors[3] = 7;
    OK(lgf_table(C, ALPHA, ROWS, COLUMNS, values + 2, errors + 2, (ptrdiff_t[]){-1, 4}, NULL));
    CHECK(is_table(values + 2, -1, 4, FULL) && values[3] == 7 && errors[3] == 7);
    CHECK(errors[4] > 0 && errors[4] < FULL);
    OK(lgf_points(C, ALPHA, 2, N, M, values, errors, NULL));
    CHECK(near(values[0], B[2][1], FULL) && near(values[1], B[0][0], FULL) && errors[1] < FULL);
}

static void plans_of_each_method(void) {
    const lgf_method methods[] = {LGF_METHOD_HEAT, LGF_METHOD_FFT, LGF_METHOD_TRAPEZOID,
                                  LGF_METHOD_SERIES};
    for (int i = 0; i < 4; i++) {
        double values[6] = {0};
        double errors[6] = {0};
        lgf_options *options = fresh_options();
        options->method = methods[i];
        options->tolerance = 1e-9;
        options->threads = 1 + i % 2;
        options->planning = i == 1 ? LGF_PLANNING_MEASURE : LGF_PLANNING_QUICK;
        lgf_plan *plan = NULL;
        OK(lgf_plan_create(&plan, C, ALPHA, options));
        memset(options, 0xff, sizeof *options);
        OK(lgf_plan_prepare(plan, ROWS, COLUMNS));
        OK(lgf_plan_table(plan, ROWS, COLUMNS, values, errors, (ptrdiff_t[]){1, 3}));
        CHECK(is_table(values, 1, 3, methods[i] == LGF_METHOD_HEAT ? FULL : 1e-9));
        OK(lgf_plan_points(plan, 2, N, M, values, errors));
        CHECK(near(values[0], B[2][1], errors[0] + 1e-17) && errors[0] <= 1e-9);
        lgf_plan_destroy(plan);
    }
    lgf_plan *refused = (lgf_plan *)&failures;
    CHECK(lgf_plan_create(&refused, C, -1, NULL) == LGF_INVALID && refused == NULL);
    lgf_plan_destroy(NULL);
}

static void the_other_options(void) {
    double values[6] = {0};
    double error = 0;
    const lgf_isa sets[] = {LGF_ISA_AUTO, LGF_ISA_PORTABLE, LGF_ISA_AVX2, LGF_ISA_AVX512};
    for (int i = 0; i < 4; i++) {
        lgf_options *options = fresh_options();
        options->isa = sets[i];
        values[0] = 0;
        const lgf_status status = lgf_table(C, ALPHA, ROWS, COLUMNS, values, NULL, NULL, options);
        CHECK(status == LGF_OK ? is_table(values, 2, 1, FULL) : status == LGF_UNSUPPORTED && i > 1);
    }
    lgf_options *options = fresh_options();
    options->difference = 1;
    OK(lgf_table(0, 1, (lgf_range){1, 1}, COLUMNS, values, NULL, NULL, options));
    CHECK(near(values[0], -0.25, FULL) && near(values[1], -1 / PI, FULL));

    options = fresh_options();
    options->method = LGF_METHOD_SERIES;
    options->forced_size = 1;
    OK(lgf_table(C, ALPHA, ZERO, ZERO, values, NULL, NULL, options));
    CHECK(near(values[0], 1 / (C * C + 2 + 2 * ALPHA), FULL));

    options = fresh_options();
    options->method = LGF_METHOD_FFT;
    options->tolerance = 1e-25;
    CHECK(lgf_table(C, ALPHA, ROWS, COLUMNS, values, NULL, NULL, options) == LGF_INACCURATE);
    CHECK(is_table(values, 2, 1, FULL));

    options = fresh_options();
    options->method = LGF_METHOD_ASYMPTOTIC;
    OK(lgf_points(C, 1, 1, (int64_t[]){20}, (int64_t[]){10}, values, &error, options));
    CHECK(near(values[0] / B_FAR, 1, 0.02) && isnan(error));
    CHECK(lgf_points(C, ALPHA, 1, N, M, values, NULL, options) == LGF_UNSUPPORTED);
}

static void three_dimensions(void) {
    double values[18] = {0};
    double errors[18] = {0};
    OK(lgf_table_3d(0, G_ALPHA, G_ALPHA3, 0, COLUMNS, ROWS, ROWS, values, errors, NULL, NULL));
    CHECK(near(values[17], G_122, FULL) && errors[17] > 0 && errors[17] < FULL);
    OK(lgf_table_3d(C, ALPHA, 1, 1, ROWS, COLUMNS, ZERO, values, NULL, (ptrdiff_t[]){1, 3, 6},
                    NULL));
    CHECK(is_table(values, 1, 3, FULL));
    for (int spectral = 0; spectral < 2; spectral++) {
        lgf_options *options = fresh_options();
        options->spectral = spectral;
        OK(lgf_points_3d(C, ALPHA, 1, 2, 1, N + 1, M + 1, M, values, errors, options));
        CHECK(near(values[0], two_modes(spectral), FULL) && errors[0] < 1e-12);
    }
    /* At c = 0 the sum over a period is B(n,m) - B(0,0). */
    OK(lgf_table_3d(0, 1, 1, 2, ZERO, COLUMNS, COLUMNS, values, NULL, NULL, NULL));
    CHECK(near(values[0] + values[1], 0, FULL) && near(values[2] + values[3], -0.25, FULL));
}

/* Entry `at` of u, for a unit source in the first entry of f. */
static double solved(lgf_domain domain, const int64_t *shape, const double *spacing,
                     double screening, const lgf_options *options, int at) {
    double f[18] = {1};
    double u[18] = {0};
    lgf_solver *solver = NULL;
    OK(lgf_solver_create(&solver, domain, shape, spacing, screening, options));
    OK(lgf_solver_solve(solver, f, u));
    OK(lgf_solver_solve(solver, f, f));
    CHECK(f[at] == u[at]);
    f[0] = NAN;
    CHECK(lgf_solver_solve(solver, f, u) == LGF_INVALID);
    lgf_solver_destroy(solver);
    return u[at];
}

static void solvers(void) {
    const int64_t shape[] = {3, 2, 2};
    const double spacing[] = {1, 0.5, 0.5};
    const double unequal[] = {1 / sqrt(G_ALPHA), 1, 1 / sqrt(G_ALPHA3)};
    CHECK(near(solved(LGF_DOMAIN_2D, shape, spacing, 1, NULL, 4), B[2][0] / 4, FULL));
    CHECK(near(solved(LGF_DOMAIN_2D, shape, (double[]){1, 1}, 0, NULL, 3), -1 / PI, FULL));
    CHECK(near(solved(LGF_DOMAIN_3D, (int64_t[]){2, 3, 3}, unequal, 0, NULL, 17), G_122, FULL));
    for (int spectral = 0; spectral < 2; spectral++) {
        lgf_options *options = fresh_options();
        options->spectral = spectral;
        options->planning = spectral ? LGF_PLANNING_MEASURE : LGF_PLANNING_QUICK;
        options->threads = 2;
        CHECK(near(solved(LGF_DOMAIN_3D_PERIODIC, shape, spacing, 1, options, 1),
                   two_modes(spectral) / 4, FULL));
    }
    lgf_solver *refused = (lgf_solver *)&failures;
    CHECK(lgf_solver_create(&refused, LGF_DOMAIN_2D, shape, spacing, -1, NULL) == LGF_INVALID);
    CHECK(refused == NULL);
    lgf_solver_destroy(NULL);
}

/* p1 / p2 is ALPHA, and (1 - 2 p1 - 2 p2) / p2 is C^2. */
static void walks(void) {
    const double p1 = 1.0 / 11;
    const double p2 = 4.0 / 11;
    double values[6] = {0};
    double errors[6] = {0};
    OK(lgf_walk_table(p1, p2, ROWS, COLUMNS, values, errors, (ptrdiff_t[]){1, 3}, NULL));
    CHECK(near(values[0], 1, FULL) && near(values[2], B[2][0] / B[0][0], FULL));
    OK(lgf_walk_points(p1, p2, 2, N, M, values, errors, fresh_options()));
    CHECK(near(values[0], B[2][1] / B[0][0], FULL) && errors[0] > 0 && errors[0] < 1e-12);
}

static void bounds(void) {
    int64_t approximate = 0;
    int64_t optimal = 0;
    double bound = 0;
    /* The first row of the paper's Table 1. */
    OK(lgf_nodes_approximate(0.001, 1, 0, 1e-14, &approximate));
    OK(lgf_nodes_optimal(0.001, 1, 5, 1e-14, &optimal));
    CHECK(approximate == 41518 && optimal == 41510 + 5);
    OK(lgf_trapezoid_bound(0.001, 1, optimal, 5, &bound));
    CHECK(bound > 0.99e-14 && bound <= 1e-14);
    /* (lambda / (lambda + c^2))^N / c^2, with lambda = 2 + 2 alpha. */
    OK(lgf_series_bound(C, ALPHA, 3, &bound));
    CHECK(near(bound, 4 * pow(10.0 / 11, 3), FULL));
    OK(lgf_decay_bound(C, ALPHA, 2, -1, &bound));
    CHECK(bound >= B[2][1] && bound <= 4 * pow(10.0 / 11, 3) + FULL);
}

int main(void) {
    texts_and_limits();
    tables_and_points();
    plans_of_each_method();
    the_other_options();
    three_dimensions();
    solvers();
    walks();
    bounds();
    puts(failures ? "failed" : "passed");
    return failures > 0;
}
