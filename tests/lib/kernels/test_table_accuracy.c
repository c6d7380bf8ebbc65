/* Every entry of random tables of every kernel against its proved value, on every instruction set.
 * LGF_SWEEP multiplies the number of tables, LGF_ENTRIES sets the size of the largest, and LGF_SEED
 * picks other ones. */
#include "lib/problem/problem.h"
#include "reference/ball/ball_entries.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TABLE_ENTRIES = 1 << 21, /* the most that LGF_ENTRIES may ask for */
    SHORT_ENTRIES = 1 << 14, /* its default */
    LIST_FROM =
        1 << 18,   /* a larger table is proved as a list, whose pieces fraction more factors */
    FAMILIES = 20, /* the tables of the short sweep */
    RADIUS_DIVISOR = 200 /* a proved value's radius is under the promise over this */
};

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

/* The rows of docs/accuracy.md. A kernel belongs to the last that describes it. */
typedef enum promise {
    RELATIVE,
    PERIODIC,
    OF_ORIGIN,
    SPECTRAL,
    MEHRSTELLEN,
    UNSCREENED_PERIOD,
    DIFFERENCE,
    PROMISES
} promise;

static const char *const promise_names[PROMISES] = {
    "order 2 in 3D",        "order 2 with a period",    "orders 4 to 8, or a complex c^2",
    "the spectral stencil", "the Mehrstellen stencils", "a period at c = 0",
    "a difference"};

static promise promise_of(const test_kernel *kernel) {
    const lgf_options *options = &kernel->options;
    const bool periodic = kernel->lattice.period > 0;
    if (options->difference || (periodic && kernel_c_squared(kernel) == 0)) {
        return options->difference ? DIFFERENCE : UNSCREENED_PERIOD;
    }
    if (options->stencil != LGF_STENCIL_CENTRED) {
        return options->stencil == LGF_STENCIL_SPECTRAL ? SPECTRAL : MEHRSTELLEN;
    }
    return options->order > 2 || kernel->lattice.is_complex ? OF_ORIGIN
           : periodic                                       ? PERIODIC
                                                            : RELATIVE;
}

/* Order 2 in the plane has a sweep of its own, in test_heat_accuracy.c. */
static test_kernel draw_kernel(random_state *random, int family) {
    test_kernel kernel = random_bits(random) % 2
                             ? kernel_random(random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX)
                             : kernel_random(random, 1e-5, 10, 20);
    lgf_lattice *lattice = &kernel.lattice;
    lgf_options *options = &kernel.options;
    if (family == 0) {
        kernel = kernel_with((int)random_integer(random, 2, 3),
                             2 * (int)random_integer(random, 2, 3), 0);
        options->stencil =
            (int32_t)random_integer(random, LGF_STENCIL_MEHRSTELLEN, LGF_STENCIL_MEHRSTELLEN_LEFT);
        options->difference = lattice->axes == 2 || random_bits(random) % 4 == 0;
    } else if (family <= 3) {
        options->stencil = LGF_STENCIL_SPECTRAL;
        options->order = 0;
    } else if (family <= 8) {
        const double c = family == 8 ? 0 : sqrt(cabs(kernel_c_squared(&kernel)));
        const int64_t period = (int64_t)random_log_uniform(random, 1, family == 6 ? 1e9 : 1e3);
        *lattice = (lgf_lattice){sizeof *lattice,
                                 .axes = 3,
                                 .c = c,
                                 .alpha = lattice->alpha,
                                 .alpha3 = lattice->alpha3,
                                 .period = family <= 5 ? 0 : period};
        options->order = family == 8 ? options->order : 2;
        options->difference = false;
    } else if (lattice->axes == 2 && options->order == 2 && !lattice->is_complex) {
        options->order = 4;
    }
    options->spectral = lattice->period > 0 && family > 3 && random_bits(random) % 3 == 0;
    if (lattice->period > 0 && (options->spectral || options->stencil == LGF_STENCIL_SPECTRAL)) {
        lattice->period = 1 + (lattice->period - 1) % 1000; /* the proof sums all its modes */
    }
    return kernel;
}

/* Mostly where the kernel is above its error, and a third of the axes start at the origin. */
static void draw_window(const test_kernel *kernel, random_state *random, lgf_range *ranges) {
    const lgf_lattice *lattice = &kernel->lattice;
    const heat_case lengths = {.c = sqrt(cabs(kernel_c_squared(kernel))),
                               .alpha = {lattice->alpha, 1, lattice->alpha3}};
    const double depth = promise_of(kernel) <= PERIODIC ? 0.3 : 0.05; /* of the way to underflow */
    const double most = fmin(TABLE_ENTRIES, (double)setting("LGF_ENTRIES", SHORT_ENTRIES));
    double entries = random_log_uniform(random, most / 6, most);
    ranges[2] = (lgf_range){0, 0};
    for (int axis = lattice->axes - 1; axis >= 0; axis--) {
        double reach = 8 + depth * heat_case_reach(&lengths, axis);
        reach = axis == 2 && lattice->period ? fmin(reach, (double)lattice->period / 2) + 1 : reach;
        const double even = pow(entries, 1.0 / (axis + 1));
        const double wanted = axis == 0 ? entries : even * random_log_uniform(random, 0.3, 3);
        const int64_t length = (int64_t)fmax(1, fmin(fmin(reach, 500), fmin(wanted, entries)));
        const double first =
            random_log_uniform(random, 1, random_bits(random) % 2 ? reach : fmin(reach, 100));
        ranges[axis].first = random_bits(random) % 3 == 0 ? 0 : (int64_t)first;
        ranges[axis].last = ranges[axis].first + length - 1;
        entries /= (double)length;
    }
}

static void prove(const test_kernel *kernel, const lgf_range *ranges, double absolute,
                  double relative, reference_value *values) {
    reference_request request = {&kernel->lattice, &kernel->options, ranges,
                                 .absolute = absolute / RADIUS_DIVISOR,
                                 .relative = relative / RADIUS_DIVISOR};
    static int64_t points[TABLE_ENTRIES][LGF_AXES_MAX];
    const ball_entries window = ball_entries_window(LGF_AXES_MAX, ranges);
    if (ball_entries_count(&window) > LIST_FROM) {
        request.ranges = NULL;
        request.points = points[0];
        for (; (double)request.count < ball_entries_count(&window); request.count++) {
            ball_entries_index(&window, request.count, points[request.count]);
        }
    }
    assert_ok(reference_prove(&request, values));
}

/* A table's proved values, and the error that each entry is promised. */
typedef struct proved_table {
    test_kernel kernel;
    lgf_range ranges[LGF_AXES_MAX];
    size_t count;
    reference_value values[2 * TABLE_ENTRIES];
    double limits[TABLE_ENTRIES];
} proved_table;

static double relative_limit(double value) {
    return heat_case_limit(&(heat_case){.difference = false}, value);
}

/* The promise for every l is that of G(n,m,0). */
static void prove_periodic(proved_table *table) {
    const lgf_range plane[] = {table->ranges[0], table->ranges[1], {0, 0}};
    const size_t length = (size_t)lgf_length(table->ranges[2]);
    prove(&table->kernel, plane, LGF_VALUE_MIN, 1e-3, table->values);
    double least = INFINITY;
    for (size_t i = 0; i < table->count; i++) {
        table->limits[i] = relative_limit(table->values[i / length].value);
        least = fmin(least, table->limits[i]);
    }
    prove(&table->kernel, table->ranges, least, 1e-14, table->values);
}

static void prove_table(proved_table *table) {
    const test_kernel *kernel = &table->kernel;
    const promise promise = promise_of(kernel);
    const size_t parts = kernel->lattice.is_complex ? 2 : 1;
    reference_value *values = table->values;
    if (promise == PERIODIC) {
        prove_periodic(table);
        return;
    }
    const double of_difference = fmax(1, 1 / sqrt(kernel->lattice.alpha));
    double scale = promise == RELATIVE ? LGF_VALUE_MIN : of_difference;
    if (promise != RELATIVE && promise != DIFFERENCE) {
        prove(kernel, (lgf_range[LGF_AXES_MAX]){{0, 0}}, 0, 1e-3, values);
        scale = hypot(values[0].value, parts == 2 ? values[1].value : 0);
        scale += promise == UNSCREENED_PERIOD ? of_difference / (double)kernel->lattice.period : 0;
    }
    prove(kernel, table->ranges, 2e-14 * scale, 1e-14, values);
    for (size_t i = 0; i < table->count; i++) {
        const double size =
            hypot(values[parts * i].value, parts == 2 ? values[2 * i + 1].value : 0);
        table->limits[i] = promise == RELATIVE            ? relative_limit(size)
                           : promise >= UNSCREENED_PERIOD ? 2e-14 * fmax(scale, size)
                                                          : 2e-14 * scale;
    }
}

/* The worst entry under one promise. */
typedef struct promise_record {
    double entries;
    double fraction;
    char where[400];
} promise_record;

static void describe(char *text, size_t size, const proved_table *table, size_t entry) {
    const lgf_lattice *lattice = &table->kernel.lattice;
    const lgf_options *options = &table->kernel.options;
    const lgf_range *ranges = table->ranges;
    const double complex c_squared = kernel_c_squared(&table->kernel);
    snprintf(
        text, size,
        "entry %zu of %" PRId64 ":%" PRId64 ", %" PRId64 ":%" PRId64 ", %" PRId64 ":%" PRId64
        " in %dD, c = %.17g, c^2 = %.17g%+.17gi, alpha = %.17g, alpha3 = %.17g, period %" PRId64
        ", stencil %d, order %d, spectral %d, isa %d",
        entry, ranges[0].first, ranges[0].last, ranges[1].first, ranges[1].last, ranges[2].first,
        ranges[2].last, lattice->axes, lattice->c, creal(c_squared), cimag(c_squared),
        lattice->alpha, lattice->alpha3, lattice->period, options->stencil, options->order,
        options->spectral, options->isa);
}

/* Returns how many entries are further off than their error column says. */
static int compare(const proved_table *table, promise_record *record) {
    static double complex values[TABLE_ENTRIES];
    static double errors[TABLE_ENTRIES];
    const size_t parts = table->kernel.lattice.is_complex ? 2 : 1;
    kernel_table(&table->kernel, table->ranges, values, errors);
    int uncovered = 0;
    for (size_t i = 0; i < table->count; i++) {
        const reference_value *truth = table->values + parts * i;
        const double error = hypot(reference_error(truth[0], creal(values[i])),
                                   parts == 2 ? reference_error(truth[1], cimag(values[i])) : 0);
        const double fraction =
            isnan(error) ? INFINITY : (error + truth->radius) / table->limits[i];
        if (fraction > record->fraction) {
            record->fraction = fraction;
            describe(record->where, sizeof record->where, table, i);
        }
        if (!(error <= errors[i] + 2 * truth->radius) && uncovered++ == 0) {
            char where[sizeof record->where];
            describe(where, sizeof where, table, i);
            print_message("off by %.3g, with an error of %.3g, at %s\n", error, errors[i], where);
        }
    }
    return uncovered;
}

/* Proves a table that has its kernel and ranges, and compares it on every instruction set. */
static int check_table(proved_table *table, promise_record *record) {
    lgf_options *options = &table->kernel.options;
    table->count = (size_t)lgf_entries(LGF_AXES_MAX, table->ranges);
    record->entries += (double)table->count;
    prove_table(table);
    int uncovered = 0;
    for (options->isa = LGF_ISA_PORTABLE; options->isa <= widest_test_isa(); options->isa++) {
        uncovered += compare(table, record);
    }
    return uncovered;
}

static proved_table table;

static void every_entry_keeps_its_promise(void **state) {
    (void)state;
    random_state random = {setting("LGF_SEED", 1)};
    promise_record records[PROMISES] = {{0}};
    double entries = 0;
    int tables = 0;
    int uncovered = 0;
    for (; tables < heat_sweep_size(FAMILIES); tables++) {
        table.kernel = draw_kernel(&random, tables % FAMILIES);
        draw_window(&table.kernel, &random, table.ranges);
        uncovered += check_table(&table, &records[promise_of(&table.kernel)]);
        entries += (double)table.count;
    }
    print_message("%d tables, with %.0f entries\n", tables, entries);
    double worst = 0;
    for (int i = 0; i < PROMISES; i++) {
        print_message("%s: %.0f entries, at worst %.2f of the bound, at %s\n", promise_names[i],
                      records[i].entries, records[i].fraction, records[i].where);
        worst = fmax(worst, records[i].fraction);
    }
    assert_at_most(worst, 1);
    assert_int_equal(uncovered, 0);
}

/* Each window has a block whose compressed rule breaks the promise without one of the guards in
 * compress_simd.c. Such blocks are too rare for a short random sweep. */
static void each_guard_of_the_compression_is_needed(void **state) {
    (void)state;
    static const struct {
        const char *guard;
        double c;
        double alpha;
        double alpha3;
        lgf_range ranges[LGF_AXES_MAX];
    } cases[] = {{"the poles",
                  0.14886947791640179,
                  77532.177221884296,
                  299920.76188297948,
                  {{0, 26}, {0, 65}, {0, 42}}},
                 {"the conditioning",
                  0.00011804933919897905,
                  0.0048042257142644164,
                  2.3616966131769754e-07,
                  {{1420, 1489}, {0, 45}, {0, 77}}}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        table.kernel = kernel_with(3, 2, 0);
        table.kernel.lattice = lgf_lattice_3d(cases[i].c, cases[i].alpha, cases[i].alpha3, 0);
        memcpy(table.ranges, cases[i].ranges, sizeof table.ranges);
        promise_record record = {0};
        assert_int_equal(check_table(&table, &record), 0);
        print_message("%s: %.2f of the bound\n", cases[i].guard, record.fraction);
        assert_at_most(record.fraction, 0.5);
    }
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_entry_keeps_its_promise),
                                       cmocka_unit_test(each_guard_of_the_compression_is_needed)};
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
