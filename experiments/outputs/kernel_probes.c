/* Every method on every problem below that it takes, by a table and by a list of points. So a new
 * method, or one that meets another demand, gets its rows without a change here. */
#include "experiments/outputs/probes.h"
#include "experiments/support/measure.h"
#include "experiments/support/require.h"
#include "reference/reference.h"

#include <stdlib.h>
#include <string.h>

typedef struct kernel_probe {
    const char *name;
    lgf_lattice lattice; /* alpha is 1/4 and alpha3 is 1/2, if the method and the stencil allow */
    lgf_options options;
    const char *only; /* the one method that it is for, or NULL */
    bessel_settings bessel;
    int64_t offset; /* is added to n and m */
} kernel_probe;

#define REAL .c = 1
#define COMPLEX .is_complex = 1, .c_squared = {0.5, 1}
#define FAST .fast = 1, .tolerance = 1e-12
#define SPECTRAL .stencil = LGF_STENCIL_SPECTRAL
/* Loose enough for `fast` to write a 0. */
#define LOOSE .fast = 1, .tolerance = 1e-4

/* Arb's methods are slow, and so skip the problems whose names have a plus. */
static const kernel_probe probes[] = {
    {"tolerance", {REAL}, .options = {.tolerance = 1e-12}},
    {"forced", {REAL}, .options = {.forced_size = 12}},
    {"measured", {REAL}, .options = {.planning = LGF_PLANNING_MEASURE}},
    {"fast", {REAL}, .options = {FAST}},
    {"difference", {REAL}, .options = {.difference = 1}},
    {"unscreened", .options = {.difference = 1}},
    {"order4", {REAL}, .options = {.order = 4}},
    {"complex", .lattice = {COMPLEX}},
    {"3d", .lattice = {REAL, .axes = 3}},
    {"periodic", .lattice = {REAL, .axes = 3, .period = 5}},
    {"spectral", {REAL, .axes = 3, .period = 5}, .options = {.spectral = 1}},
    {"portable+serial", {REAL}, .options = {.isa = LGF_ISA_PORTABLE, .threads = 1}},
    {"fast+loose", {.c = 3}, .options = {LOOSE}},
    {"fast+complex", {COMPLEX}, .options = {FAST}},
    {"fast+order6", {REAL}, .options = {FAST, .order = 6}},
    {"fast+unscreened", .options = {FAST, .difference = 1}},
    {"fast+3d", {REAL, .axes = 3}, .options = {FAST}},
    {"fast+periodic", {REAL, .axes = 3, .period = 5}, .options = {FAST}},
    {"complex+difference", {COMPLEX}, .options = {.difference = 1}},
    {"complex+order8", {COMPLEX}, .options = {.order = 8}},
    {"complex+3d", .lattice = {COMPLEX, .axes = 3}},
    {"complex+periodic", .lattice = {COMPLEX, .axes = 3, .period = 4}},
    {"3d+order6", {REAL, .axes = 3}, .options = {.order = 6}},
    {"3d+difference", {REAL, .axes = 3}, .options = {.difference = 1}},
    {"3d+unscreened", .lattice = {.axes = 3}},
    {"periodic+unscreened", .lattice = {.axes = 3, .period = 4}},
    {"spectral_stencil", {REAL}, .options = {SPECTRAL}},
    {"spectral_stencil+3d", {REAL, .axes = 3}, .options = {SPECTRAL}},
    {"spectral_stencil+complex", {COMPLEX}, .options = {SPECTRAL, .difference = 1}},
    {"spectral_stencil+periodic", {REAL, .axes = 3, .period = 5}, .options = {SPECTRAL}},
    {"mehrstellen", {.axes = 3}, .options = {.stencil = LGF_STENCIL_MEHRSTELLEN}},
    {"mehrstellen+order6",
     .options = {.stencil = LGF_STENCIL_MEHRSTELLEN, .order = 6, .difference = 1}},
    {"mehrstellen_left+order6",
     {.axes = 3},
     .options = {.stencil = LGF_STENCIL_MEHRSTELLEN_LEFT, .order = 6}},
    {"far", {.c = 0.01}, .only = "heat", .offset = 200},
    {"far+unscreened", .options = {.difference = 1}, .offset = 2000},
    {"cut", {REAL}, .only = "bessel", .bessel = {.tmax = 5}},
    {"gsl", {REAL}, .only = "bessel", .bessel = {.gsl_bessel = 1, .tmax = 50}},
    {"oscillatory", {REAL}, .only = "bessel", .bessel = {.oscillatory = 1, .tmax = 5}},
};

/* The table has the entries [0, SIDE) along each axis. */
enum { SIDE = 4, PLACES = 3, ARB_BITS = 128 };
static const int64_t places[PLACES][3] = {{3, 2, 1}, {0, 0, 0}, {0, 1, 2}};
#define DEFAULT_TOLERANCE 1e-13

/* The radius of a reference from Arb, which is far under the rounding of any row. */
#define REFERENCE_RADIUS 1e-18

/* The true values of one probe at `places`, which the methods share. */
typedef struct probe_truth {
    bool is_known;
    double complex values[PLACES];
} probe_truth;

static void index_of(const kernel_probe *probe, int place, int64_t *index) {
    index[0] = places[place][0] + probe->offset;
    index[1] = places[place][1] + probe->offset;
    index[2] = probe->lattice.axes == 3 ? places[place][2] : 0;
}

static double complex sum_of_modes(const lgf_lattice *lattice, const lgf_options *options,
                                   const int64_t *index) {
    const int32_t third = lattice->period > 0 ? LGF_BOUNDARY_PERIODIC : LGF_BOUNDARY_OPEN;
    const lgf_grid grid = {.axes = lattice->axes,
                           .shape[2] = lattice->period,
                           .spacing = {1 / sqrt(lattice->alpha), 1, 1 / sqrt(lattice->alpha3)},
                           .boundary[2] = {third, third},
                           .screening = lattice->c,
                           .screening_squared = {lattice->c_squared[0], lattice->c_squared[1]}};
    const int64_t origin[3] = {0};
    return mode_sum(&grid, options, origin, index) -
           (options->difference ? mode_sum(&grid, options, origin, origin) : 0);
}

/* Where mode_sum would not converge, Arb gives the values. */
static probe_truth truth_of(const kernel_probe *probe) {
    int64_t points[PLACES][3];
    for (int i = 0; i < PLACES; i++) {
        index_of(probe, i, points[i]);
    }
    const bool by_arb = !probe->lattice.is_complex && probe->lattice.c < 1;
    reference_value proved[PLACES];
    if (by_arb) {
        const reference_request request = {&probe->lattice, &probe->options, .count = PLACES,
                                           .points = points[0], .absolute = REFERENCE_RADIUS};
        require_ok(reference_prove(&request, proved));
    }
    probe_truth truth = {.is_known = true};
    for (int i = 0; i < PLACES; i++) {
        truth.values[i] =
            by_arb ? proved[i].value : sum_of_modes(&probe->lattice, &probe->options, points[i]);
    }
    return truth;
}

/* Every kernel here is of the size of 1 at most. Within its tolerance a method may be tuned. */
static double rounding_for(const method *method, const lgf_options *options) {
    const double rounding = method->errors == ERRORS_ESTIMATED ? 1e-12 : 1e-14;
    return rounding + (method->errors == ERRORS_NONE ? 0 : 2 * options->tolerance);
}

/* `parts` holds the real parts, each followed by its imaginary part if there is one. */
static double complex value_in(const double *parts, const lgf_lattice *lattice, int64_t place) {
    return lattice->is_complex ? parts[2 * place] + I * parts[2 * place + 1] : parts[place];
}

static void write_entries(sheet *sheet, const method *method, const kernel_probe *probe,
                          lgf_plan *plan, const probe_truth *truth) {
    const lgf_lattice *lattice = &probe->lattice;
    const bool slow = method->errors == ERRORS_CERTIFIED;
    const int64_t depth = lattice->axes == 3 ? SIDE : 1;
    const lgf_range side = {probe->offset, probe->offset + SIDE - 1};
    double table[2 * SIDE * SIDE * SIDE] = {0};
    if (!slow) {
        require_values(
            lgf_plan_fill(plan, (lgf_range[]){side, side, {0, depth - 1}}, table, NULL, NULL));
    }
    char *table_name = text_of("%s %s table", method->name, probe->name);
    char *point_name = text_of("%s %s point", method->name, probe->name);
    for (int i = 0; i < (slow ? 1 : PLACES); i++) {
        const int64_t *place = places[i];
        probed_entry entry = {.reference = truth->values[i],
                              .rounding = rounding_for(method, &probe->options)};
        index_of(probe, i, entry.index);
        if (!slow) {
            entry.value =
                value_in(table, lattice, (place[0] * SIDE + place[1]) * depth + entry.index[2]);
            probe_write(sheet, table_name, entry, lattice->is_complex);
        }
        if (i < 2) {
            double point[2] = {0};
            entry.index[0] = -entry.index[0];
            const int64_t *const indices[] = {entry.index, entry.index + 1, entry.index + 2};
            require_values(lgf_plan_evaluate(plan, 1, indices, point, NULL));
            entry.value = value_in(point, lattice, 0);
            probe_write(sheet, point_name, entry, lattice->is_complex);
        }
    }
    free(point_name);
    free(table_name);
}

static bool is_for(const kernel_probe *probe, const method *method) {
    return (!probe->only || strcmp(probe->only, method->name) == 0) &&
           (method->errors != ERRORS_CERTIFIED || !strchr(probe->name, '+')) &&
           (probe->options.planning == LGF_PLANNING_QUICK || method->def->uses_fftw);
}

/* `truths` has two entries: for alpha < 1, and for alpha = 1. */
static void probe_method(sheet *sheet, const method *method, kernel_probe probe,
                         probe_truth *truths) {
    lgf_lattice *lattice = &probe.lattice;
    lgf_options *options = &probe.options;
    lattice->size = sizeof *lattice;
    lattice->axes = lattice->axes ? lattice->axes : 2;
    const bool isotropic = lgf_is_mehrstellen(lgf_axis_stencil(options, false));
    lattice->alpha = method_meets(method, LGF_ANISOTROPY) && !isotropic ? 0.25 : 1;
    lattice->alpha3 = lattice->axes == 3 && !isotropic ? 0.5 : 1;
    options->size = sizeof *options;
    if (options->forced_size > 0 && method->errors == ERRORS_CERTIFIED) {
        options->forced_size = ARB_BITS;
    } else if (!options->forced_size && !options->tolerance && !method->def->full_precision) {
        options->tolerance = DEFAULT_TOLERANCE;
    }
    lgf_plan *plan = NULL;
    const lgf_status status = method_plan_on(
        method, *lattice, options, method->def == &bessel_method ? &probe.bessel : NULL, &plan);
    if (status != LGF_UNSUPPORTED) {
        require_ok(status);
        probe_truth *truth = &truths[lattice->alpha == 1];
        *truth = truth->is_known ? *truth : truth_of(&probe);
        write_entries(sheet, method, &probe, plan, truth);
    }
    lgf_plan_destroy(plan);
}

void probe_kernels(sheet *sheet) {
    probe_truth truths[COUNT(probes)][2] = {0};
    for (const method *method = methods; method < methods + method_count; method++) {
        for (size_t i = 0; i < COUNT(probes); i++) {
            if (is_for(&probes[i], method)) {
                probe_method(sheet, method, probes[i], truths[i]);
            }
        }
    }
}
