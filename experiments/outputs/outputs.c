/* A few values from every method, kernel and application, beside their references. They are large
 * enough that the drift check pins each of them to its last digits.
 *
 * This file has the plain problems, through the calls of lgf.h that take c and alpha. probes.h has
 * the options. */
#include "experiments/outputs/probes.h"
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"
#include "reference/reference.h"

#include <stdlib.h>

#define C 0.75
#define TOLERANCE 1e-13
enum { SIZE = 4, PERIOD = 3 };

/* The spacings give alpha = 1/4, alpha3 = 4 and dy = 1, all exactly. */
static const double spacing[] = {2, 1, 0.5};
#define ALPHA 0.25
#define ALPHA3 4.0

typedef struct place {
    int64_t n;
    int64_t m;
    int64_t l; /* 0 in two dimensions */
} place;

static const place places[] = {{1, 0, 0}, {0, 1, 2}, {3, 2, 1}};
static const lgf_range range = {0, SIZE - 1};

static void write_row(sheet *sheet, const char *source, place place, double value, double reference,
                      double rounding) {
    const probed_entry entry = {{place.n, place.m, place.l}, value, reference, rounding};
    probe_write(sheet, source, entry, false);
}

static double certified(double c, double alpha, bool difference, place place) {
    reference_value reference;
    require_ok(reference_certified(c, alpha, difference, place.n, place.m, &reference));
    return reference.value;
}

static void probe_method(sheet *sheet, const char *source, setup setup) {
    double *table = setup_table(&setup, SIZE);
    for (size_t i = 0; i < COUNT(places); i++) {
        const place place = {places[i].n, places[i].m, 0};
        const double reference = certified(setup.c, setup.alpha, setup.difference, place);
        write_row(sheet, source, place, table[place.n * SIZE + place.m], reference,
                  rounding_of(&setup, place.n, place.m, reference));
    }
    free(table);
}

static void probe_walk(sheet *sheet) {
    const double p1 = 0.0625;
    const double p2 = 0.25;
    const double c = sqrt((1 - 2 * p1 - 2 * p2) / p2);
    double table[SIZE][SIZE];
    require_ok(lgf_walk_table(p1, p2, range, range, &table[0][0], NULL, NULL, NULL));
    const double origin = certified(c, p1 / p2, false, (place){0, 0, 0});
    for (size_t i = 0; i < COUNT(places); i++) {
        const place place = {places[i].n, places[i].m, 0};
        const double reference = certified(c, p1 / p2, false, place) / origin;
        write_row(sheet, "walk", place, table[place.n][place.m], reference,
                  rounding_of_heat(reference));
    }
}

static double certified_kernel(lgf_domain domain, place place) {
    if (domain == LGF_DOMAIN_2D) {
        return certified(C, ALPHA, false, place);
    }
    if (domain == LGF_DOMAIN_3D) {
        reference_value reference;
        require_ok(reference_certified_3d(C, ALPHA, ALPHA3, place.n, place.m, place.l, &reference));
        return reference.value;
    }
    /* Of the three modes, the two that are not constant have the symbol 3 alpha3. */
    const double wave = certified(sqrt(C * C + 3 * ALPHA3), ALPHA, false, place);
    return (certified(C, ALPHA, false, place) + (place.l == 0 ? 2 : -1) * wave) / PERIOD;
}

/* The solver's answer to a unit source at the origin is the kernel. */
static void probe_domain(sheet *sheet, lgf_domain domain, const char *solver_name,
                         const char *kernel_name) {
    const int64_t depth = domain == LGF_DOMAIN_2D ? 1 : PERIOD;
    double solution[SIZE * SIZE * PERIOD] = {1};
    lgf_solver *solver = NULL;
    require_ok(
        lgf_solver_create(&solver, domain, (int64_t[]){SIZE, SIZE, depth}, spacing, C, NULL));
    require_ok(lgf_solver_solve(solver, solution, solution));
    lgf_solver_destroy(solver);

    double kernel[SIZE * SIZE * PERIOD] = {0};
    if (kernel_name) {
        require_ok(lgf_table_3d(C, ALPHA, ALPHA3, domain == LGF_DOMAIN_3D ? 0 : PERIOD, range,
                                range, (lgf_range){0, depth - 1}, kernel, NULL, NULL, NULL));
    }
    /* The transforms have the absolute accuracy of the largest value. */
    const double rounding = rounding_of_heat(certified(C, ALPHA, false, (place){0, 0, 0}));
    for (size_t i = 0; i < COUNT(places); i++) {
        const place place = {places[i].n, places[i].m, places[i].l % depth};
        const int64_t entry = (place.n * SIZE + place.m) * depth + place.l;
        const double reference = certified_kernel(domain, place);
        write_row(sheet, solver_name, place, solution[entry], reference, rounding);
        if (kernel_name) {
            write_row(sheet, kernel_name, place, kernel[entry], reference, rounding);
        }
    }
}

/* The calls that make a plan by themselves, at one point. */
static void probe_calls(sheet *sheet) {
    const place at = {3, 2, 0};
    const double plane = certified(C, ALPHA, false, at);
    const double rounding = rounding_of_heat(1);
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = TOLERANCE;
    double value = 0;
    require_ok(lgf_walk_points(0.0625, 0.25, 1, &at.n, &at.m, &value, NULL, &options));
    write_row(sheet, "lgf_walk_points", at, value,
              certified(sqrt(1.5), ALPHA, false, at) /
                  certified(sqrt(1.5), ALPHA, false, (place){0, 0, 0}),
              rounding);
    require_ok(lgf_value(C, ALPHA, at.n, at.m, &value));
    write_row(sheet, "lgf_value", at, value, plane, rounding);
    require_ok(lgf_points_3d(C, ALPHA, ALPHA3, PERIOD, 1, &at.n, &at.m, &at.l, &value, NULL, NULL));
    write_row(sheet, "lgf_points_3d", at, value, certified_kernel(LGF_DOMAIN_3D_PERIODIC, at),
              rounding);
    require_ok(lgf_table(C, ALPHA, (lgf_range){at.n, at.n}, (lgf_range){at.m, at.m}, &value, NULL,
                         NULL, NULL));
    write_row(sheet, "lgf_table", at, value, plane, rounding);
    options.method = LGF_METHOD_FFT;
    require_ok(lgf_points(C, ALPHA, 1, &at.n, &at.m, &value, NULL, &options));
    write_row(sheet, "lgf_points", at, value, plane, 2 * TOLERANCE);
}

static void compute(const run *run) {
    for (const method *method = methods; method < methods + method_count; method++) {
        probe_method(run->data, method->name,
                     (setup){method->name, C, method_meets(method, LGF_ANISOTROPY) ? ALPHA : 1,
                             .tolerance = method->def->full_precision ? 0 : TOLERANCE});
    }
    probe_method(run->data, "difference", (setup){"heat", 0, ALPHA, .difference = true});
    probe_walk(run->data);
    probe_domain(run->data, LGF_DOMAIN_2D, "solver_2d", NULL);
    probe_domain(run->data, LGF_DOMAIN_3D, "solver_3d", "kernel_3d");
    probe_domain(run->data, LGF_DOMAIN_3D_PERIODIC, "solver_periodic", "kernel_periodic");
    probe_calls(run->data);
    probe_kernels(run->data);
    probe_solvers(run->data);
    probe_digits(run->data);
}

const experiment outputs = {
    .name = "outputs",
    .title = "Every method, kernel and application",
    .caption = "A few values from each method, the walk and the solver, with each option that they "
               "take. They let the drift check name the part whose output moved. The references "
               "come from Arb, or from a plain sum over the modes of the grid. "
               "`experiments/outputs` lists the problems.",
    .data_header = "source,n,m,l," ABSOLUTE_COLUMNS,
    .run = compute,
};
