/* Figure 16: from what distance the continuum's kernel can stand in for B. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

static const double cs[] = {0,    1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4,
                            1e-3, 3e-3, 0.01, 0.03, 0.1,  0.3,  1,    3,    10};
static const double tolerances[] = {1e-6, 1e-12};
static const double curve_cs[] = {1e-4, 1e-3, 0.01, 0.1, 1};

/* A miss within MARGIN of the table's edge may not be the last one. */
enum { SIZE = 128, MARGIN = 8, RAYS = 3 };
#define RADIUS_MAX 1e6
#define BRACKET 1.01

/* The curves end at c r = 300, where B is 1e-132. */
#define DECAY_MAX 300

static setup continuum(double c) {
    return (setup){"continuum", c, 1, .difference = c == 0};
}

/* The distance of the farthest entry that misses the tolerance. */
static double last_miss(const double *values, const double *references, double tolerance) {
    double distance = 0;
    for (int n = 0; n < SIZE; n++) {
        for (int m = 0; m < SIZE; m++) {
            if (!(fabs(values[n * SIZE + m] - references[n * SIZE + m]) <= tolerance)) {
                distance = fmax(distance, hypot(n, m));
            }
        }
    }
    return distance;
}

/* Far out the error is a + b cos(4 theta), so it is largest on the axis or on the diagonal. */
static bool misses_on_rays(const setup *setup, double radius, double tolerance) {
    points points = {0};
    for (int ray = 0; ray < RAYS; ray++) {
        const double angle = M_PI / 4 * ray / (RAYS - 1);
        points_add(&points, llround(radius * cos(angle)), llround(radius * sin(angle)));
    }
    double values[RAYS];
    double references[RAYS];
    points_evaluate(&points, setup, values);
    points_certify(&points, setup->c, setup->alpha, references);
    return !(worst_of(values, references, (table_shape){RAYS, 1}).error <= tolerance);
}

static double search_rays(const setup *setup, double tolerance) {
    double near = SIZE - MARGIN;
    double far = RADIUS_MAX;
    while (far > BRACKET * near) {
        const double middle = sqrt(near * far);
        *(misses_on_rays(setup, middle, tolerance) ? &near : &far) = middle;
    }
    /* Up to the three digits that the search is good for. */
    double unit = 1;
    while (far > 1000 * unit) {
        unit *= 10;
    }
    return far < RADIUS_MAX ? unit * ceil(far / unit) : NAN;
}

static void write_distances(sheet *sheet, double c) {
    const setup setup = continuum(c);
    double *values = setup_table(&setup, SIZE);
    double *references = table_certify(c, 1, (table_shape){SIZE, SIZE});
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        const double miss = last_miss(values, references, tolerances[k]);
        const bool inside = miss < SIZE - MARGIN;
        SHEET_NUMBERS(sheet, c, tolerances[k]);
        sheet_text(sheet, inside ? "table" : "rays");
        SHEET_NUMBERS(sheet, inside ? floor(miss) + 1 : search_rays(&setup, tolerances[k]));
    }
    free(references);
    free(values);
}

static void write_curve(sheet *sheet, double c) {
    points axis = {0};
    for (int64_t n = 1; c * (double)n <= DECAY_MAX; n *= 2) {
        points_add(&axis, n, 0);
    }
    const setup setup = continuum(c);
    double values[POINTS_MAX];
    double references[POINTS_MAX];
    points_evaluate(&axis, &setup, values);
    points_certify(&axis, c, 1, references);
    for (size_t i = 0; i < axis.count; i++) {
        SHEET_NUMBERS(sheet, c, axis.n[i]);
        sheet_relative(sheet, values[i], references[i], rounding_of_heat(values[i]));
    }
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        write_distances(run->data, cs[i]);
    }
    for (size_t i = 0; i < COUNT(curve_cs); i++) {
        write_curve(run->extra, curve_cs[i]);
    }
}

static void write_markdown(rows data, FILE *stream) {
    fputs("| c | right to 1e-6 from r = | right to 1e-12 from r = |\n| --- | ---: | ---: |\n",
          stream);
    for (size_t i = 0; i < COUNT(cs); i++) {
        fprintf(stream, "| %g |", cs[i]);
        for (size_t k = 0; k < COUNT(tolerances); k++) {
            const rows cell = where(where(data, "c", cs[i]), "tol", tolerances[k]);
            fprintf(stream, " %.0f |", number_at(cell, 0, "distance"));
        }
        fputc('\n', stream);
    }
}

static void judge(evidence files, claims *claims) {
    const rows fine = above(where(files.data, "tol", 1e-12), "c", 0);
    const rows weak = within(fine, "c", 0, 0.01);
    const double least = smallest(weak, "distance");
    claims_add(claims,
               (claim){"fig16_reach", "K₀ needs a large near table for 1e-12 if c is small",
                       .rule = "for every c up to 0.01, the distance is over 1000.",
                       .verdict = found_if(least > 1000)},
               "it is right from r = %.0f to %.0f; and to 1e-6 from r = %.0f at most", least,
               largest(weak, "distance"), largest(where(files.data, "tol", 1e-6), "distance"));
}

const experiment fig16_continuum = {
    .name = "fig16_continuum",
    .title = "Figure 16 (added): where the continuum's kernel is right",
    .caption =
        "K₀(cr)/2π against B at α = 1. (a) The distance r from which its absolute error is within "
        "1e-6, and within 1e-12. At c = 0 it is the far-field expansion of B − B(0,0), which has "
        "terms for the lattice. Distances up to 120 come from every entry of [0,127]². Larger ones "
        "(hollow marks) are found to 1% by sampling the axis, the diagonal and the ray between "
        "them. (b) The relative error at n = 1, 2, 4 … on the axis. It falls only as far as "
        "r ≈ 1/c and then grows as c³r/24, since the lattice's rate of decay is not c. So past "
        "1/c the kernel becomes right in (a) only because both values vanish.",
    .data_header = "c,tol,searched,distance",
    .extra_header = "c,n," RELATIVE_COLUMNS,
    .run = compute,
    .renderings = (const rendering[]){{".md", write_markdown}, {NULL, NULL}},
    .judge = judge,
};
