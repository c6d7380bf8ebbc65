#include "support/mirrors.h"

#include "support/check.h"

#include <complex.h>
#include <fftw3.h>
#include <stdlib.h>

enum { ARM_MAX = 4, TERMS_MAX = 1 + 3 * 4 * ARM_MAX };

static const long double weights[ARM_MAX][ARM_MAX] = {
    {1},
    {4.0L / 3, -1.0L / 12},
    {3.0L / 2, -3.0L / 20, 1.0L / 90},
    {8.0L / 5, -1.0L / 5, 8.0L / 315, -1.0L / 560}};

static int arm_of(const grid_problem *problem) {
    return problem->order ? problem->order / 2 : 1;
}

static long double complex screening_squared(const grid_problem *problem) {
    return (long double)problem->screening * problem->screening + problem->imaginary * I;
}

static int64_t ghosts_along(const grid_problem *problem, int axis) {
    return axis < grid_axes(problem) ? problem->ghosts : 0;
}

/* Moves an index past a wall or a period to its image, and returns the sign: 0 on an odd wall. */
static int reflect(const grid_problem *problem, int axis, int64_t *index) {
    const int64_t last = problem->shape[axis] - 1;
    const int walls[] = {grid_wall(problem, axis, 0), grid_wall(problem, axis, 1)};
    const int gap = !problem->on_nodes;
    if (grid_is_periodic(problem, axis) || (last == 0 && !gap && walls[0] && walls[1])) {
        *index = (*index % (last + 1) + last + 1) % (last + 1);
    }
    int sign = 1;
    while ((*index < 0 && walls[0]) || (*index > last && walls[1])) {
        sign *= walls[*index > 0];
        *index = *index > 0 ? 2 * last + gap - *index : -gap - *index;
    }
    return !gap && ((*index == 0 && walls[0] < 0) || (*index == last && walls[1] < 0)) ? 0 : sign;
}

/* The entry of an array with that many ghosts, or -1 outside it. */
static int64_t entry_at(const grid_problem *problem, const int64_t *index, bool has_ghosts) {
    int64_t entry = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t ghosts = has_ghosts ? ghosts_along(problem, axis) : 0;
        if (index[axis] < -ghosts || index[axis] >= problem->shape[axis] + ghosts) {
            return -1;
        }
        entry = entry * (problem->shape[axis] + 2 * ghosts) + index[axis] + ghosts;
    }
    return entry;
}

static void index_of(const grid_problem *problem, int64_t entry, int64_t *index) {
    for (int axis = 2; axis >= 0; axis--) {
        const int64_t ghosts = ghosts_along(problem, axis);
        index[axis] = entry % (problem->shape[axis] + 2 * ghosts) - ghosts;
        entry /= problem->shape[axis] + 2 * ghosts;
    }
}

static int64_t count_entries(const grid_problem *problem) {
    return grid_doubles(problem) / (problem->is_complex ? 2 : 1);
}

static double complex value_at(const grid_problem *problem, const double *array, int64_t entry) {
    return problem->is_complex ? array[2 * entry] + array[2 * entry + 1] * I : array[entry];
}

static void set_value(const grid_problem *problem, double *array, int64_t entry,
                      double complex value) {
    array[problem->is_complex ? 2 * entry + 1 : entry] = cimag(value);
    array[problem->is_complex ? 2 * entry : entry] = creal(value);
}

/* f at any node of the unbounded grid. */
static double complex source_at(const grid_problem *problem, const double *f, const int64_t *at) {
    int64_t index[] = {at[0], at[1], at[2]};
    int sign = 1;
    for (int axis = 0; axis < grid_axes(problem); axis++) {
        sign *= reflect(problem, axis, &index[axis]);
    }
    const int64_t entry = entry_at(problem, index, false);
    return entry < 0 || sign == 0 ? 0 : sign * value_at(problem, f, entry);
}

/* ---- The periodic box ---- */

/* The box starts at the node *first, and holds every image within one period. */
static int box_length(const grid_problem *problem, int axis, int64_t gap, int64_t *first) {
    const int64_t length = problem->shape[axis];
    const int walls[] = {grid_wall(problem, axis, 0), grid_wall(problem, axis, 1)};
    *first = walls[0] ? -length : 0;
    if (axis < grid_axes(problem) && grid_is_open(problem, axis)) {
        return (int)(((walls[0] || walls[1] ? 2 : 1) * length + problem->ghosts + gap + 7) / 8 * 8);
    }
    const int64_t period =
        walls[0] ? (walls[0] == walls[1] ? 2 : 4) * (length - problem->on_nodes) : length;
    return period > 0 ? (int)period : 1;
}

static double *make_symbols(const grid_problem *problem, int axis, int length) {
    double *symbols = calloc((size_t)length, sizeof *symbols);
    assert_non_null(symbols);
    for (int k = 0; k < length; k++) {
        const double theta = 2 * M_PI * fmin(k, length - k) / length;
        for (int d = 1; d <= arm_of(problem); d++) {
            symbols[k] +=
                (double)weights[arm_of(problem) - 1][d - 1] * 4 * pow(sin(d * theta / 2), 2);
        }
        if (problem->stencil == LGF_STENCIL_SPECTRAL ||
            (problem->spectral && grid_is_periodic(problem, axis))) {
            symbols[k] = theta * theta;
        }
        symbols[k] /= pow(problem->spacing[axis], 2);
    }
    return symbols;
}

static void transform(const int *lengths, double complex *box, int sign) {
    fftw_plan plan = fftw_plan_dft(3, lengths, box, box, sign, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

/* Diffuses for *time, or solves if that is NULL. */
static double *apply_on_box(const grid_problem *problem, const double *f, int64_t gap,
                            const double *time) {
    int lengths[3];
    int64_t first[3];
    double *symbols[3];
    for (int axis = 0; axis < 3; axis++) {
        lengths[axis] = box_length(problem, axis, gap, &first[axis]);
        symbols[axis] = make_symbols(problem, axis, lengths[axis]);
    }
    const int count = lengths[0] * lengths[1] * lengths[2];
    double complex *box = fftw_alloc_complex((size_t)count);
    assert_non_null(box);
    for (int i = 0; i < count; i++) {
        box[i] = source_at(problem, f,
                           (int64_t[]){first[0] + i / lengths[2] / lengths[1],
                                       first[1] + i / lengths[2] % lengths[1],
                                       first[2] + i % lengths[2]});
    }
    transform(lengths, box, FFTW_FORWARD);
    const double complex screening = (double complex)screening_squared(problem);
    for (int i = 0; i < count; i++) {
        const double complex symbol = screening + symbols[0][i / lengths[2] / lengths[1]] +
                                      symbols[1][i / lengths[2] % lengths[1]] +
                                      symbols[2][i % lengths[2]];
        box[i] = time          ? box[i] * cexp(-*time * symbol) / count
                 : symbol == 0 ? 0
                               : box[i] / (symbol * count);
    }
    transform(lengths, box, FFTW_BACKWARD);
    double *u = grid_array(problem);
    for (int64_t entry = 0; entry < count_entries(problem); entry++) {
        int64_t index[3];
        index_of(problem, entry, index);
        int64_t place = 0;
        for (int axis = 0; axis < 3; axis++) {
            place = place * lengths[axis] +
                    ((index[axis] - first[axis]) % lengths[axis] + lengths[axis]) % lengths[axis];
        }
        set_value(problem, u, entry, box[place]);
    }
    fftw_free(box);
    for (int axis = 0; axis < 3; axis++) {
        free(symbols[axis]);
    }
    return u;
}

double *mirrors_solve(const grid_problem *problem, const double *f, int64_t gap) {
    return apply_on_box(problem, f, gap, NULL);
}

double *mirrors_diffuse(const grid_problem *problem, const double *f, int64_t gap, double time) {
    return apply_on_box(problem, f, gap, &time);
}

/* ---- Direct sums ---- */

int64_t mirrors_period(const grid_problem *problem, int axis) {
    int64_t first = 0;
    const bool is_open = axis < grid_axes(problem) && grid_is_open(problem, axis);
    return is_open ? 0 : box_length(problem, axis, 0, &first);
}

/* The nodes that hold each source and mirror image once. */
static lgf_range sources_along(const grid_problem *problem, int axis) {
    const int64_t length = problem->shape[axis];
    const int64_t period = mirrors_period(problem, axis);
    return period ? (lgf_range){0, period - 1}
                  : (lgf_range){grid_wall(problem, axis, 0) ? -length : 0,
                                (grid_wall(problem, axis, 1) ? 2 : 1) * length - 1};
}

mirrors_kernel mirrors_kernel_for(const grid_problem *problem) {
    mirrors_kernel kernel;
    for (int axis = 0; axis < 3; axis++) {
        const lgf_range sources = sources_along(problem, axis);
        const int64_t period = mirrors_period(problem, axis);
        kernel.extent[axis] =
            period ? period / 2 + 1 : sources.last - sources.first + 1 + problem->ghosts;
    }
    kernel.values = calloc((size_t)(kernel.extent[0] * kernel.extent[1] * kernel.extent[2]),
                           sizeof *kernel.values);
    assert_non_null(kernel.values);
    return kernel;
}

/* Adds the response to one source to the sums, and its magnitude to the sizes. */
static void add_source(const grid_problem *problem, const mirrors_kernel *kernel, const int64_t *at,
                       double complex source, long double complex *sums, double *sizes) {
    int64_t lengths[3];
    int64_t *distances[3];
    for (int axis = 0; axis < 3; axis++) {
        const int64_t period = mirrors_period(problem, axis);
        lengths[axis] = problem->shape[axis] + 2 * ghosts_along(problem, axis);
        distances[axis] = calloc((size_t)lengths[axis], sizeof *distances[axis]);
        assert_non_null(distances[axis]);
        for (int64_t i = 0; i < lengths[axis]; i++) {
            int64_t distance = llabs(i - ghosts_along(problem, axis) - at[axis]);
            distance = period ? distance % period : distance;
            distances[axis][i] = period && 2 * distance > period ? period - distance : distance;
        }
    }
    for (int64_t i = 0; i < lengths[0]; i++) {
        for (int64_t j = 0; j < lengths[1]; j++) {
            const double complex *line =
                kernel->values +
                (distances[0][i] * kernel->extent[1] + distances[1][j]) * kernel->extent[2];
            for (int64_t k = 0; k < lengths[2]; k++) {
                const double complex term = line[distances[2][k]] * source;
                *sums++ += term;
                *sizes++ += sqrt(creal(term) * creal(term) + cimag(term) * cimag(term));
            }
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        free(distances[axis]);
    }
}

double mirrors_sum_error(const grid_problem *problem, const mirrors_kernel *kernel, const double *f,
                         const double *u) {
    const int64_t count = count_entries(problem);
    long double complex *sums = calloc((size_t)count, sizeof *sums);
    double *sizes = calloc((size_t)count, sizeof *sizes);
    assert_true(sums && sizes);
    const lgf_range range[] = {sources_along(problem, 0), sources_along(problem, 1),
                               sources_along(problem, 2)};
    int64_t at[3];
    for (at[0] = range[0].first; at[0] <= range[0].last; at[0]++) {
        for (at[1] = range[1].first; at[1] <= range[1].last; at[1]++) {
            for (at[2] = range[2].first; at[2] <= range[2].last; at[2]++) {
                add_source(problem, kernel, at, source_at(problem, f, at), sums, sizes);
            }
        }
    }
    double worst = 0;
    double largest = DBL_MIN;
    for (int64_t entry = 0; entry < count; entry++) {
        const double error = cabs((double complex)(value_at(problem, u, entry) - sums[entry]));
        assert_true(isfinite(error));
        worst = fmax(worst, error);
        largest = fmax(largest, sizes[entry]);
    }
    free(sums);
    free(sizes);
    return worst / largest;
}

/* ---- The stencil ---- */

typedef struct stencil_row {
    int count;
    int64_t entries[TERMS_MAX]; /* of u, or -1 where it ends */
    long double complex factors[TERMS_MAX];
} stencil_row;

/* The first term is the centre. With `folds`, a node past a wall or period is taken at its image
 * even where u has a ghost. */
static void find_stencil(const grid_problem *problem, int64_t entry, bool folds, stencil_row *row) {
    int64_t at[3];
    index_of(problem, entry, at);
    row->count = 1;
    row->entries[0] = entry;
    row->factors[0] = screening_squared(problem);
    for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
        for (int d = -arm_of(problem); d <= arm_of(problem); d += d == -1 ? 2 : 1) {
            const long double weight = weights[arm_of(problem) - 1][abs(d) - 1] /
                                       problem->spacing[axis] / problem->spacing[axis];
            int64_t index[] = {at[0], at[1], at[2]};
            index[axis] += d;
            const int sign = folds || entry_at(problem, index, true) < 0
                                 ? reflect(problem, axis, &index[axis])
                                 : 1;
            row->factors[0] += weight;
            row->entries[row->count] = entry_at(problem, index, true);
            row->factors[row->count++] = -weight * sign;
        }
    }
}

double mirrors_residual(const grid_problem *problem, const double *f, const double *u) {
    double worst = 0;
    double largest = DBL_MIN;
    for (int64_t entry = 0; entry < count_entries(problem); entry++) {
        int64_t index[3];
        stencil_row row;
        index_of(problem, entry, index);
        find_stencil(problem, entry, false, &row);
        long double complex sum = -source_at(problem, f, index);
        bool is_whole = true;
        for (int i = 0; i < row.count && is_whole; i++) {
            is_whole = row.entries[i] >= 0;
            sum += is_whole ? row.factors[i] * value_at(problem, u, row.entries[i]) : 0;
        }
        assert_true(isfinite(cabs(value_at(problem, u, entry))));
        worst = fmax(worst, is_whole ? cabs((double complex)sum) : 0);
        largest = fmax(largest, cabs((double complex)row.factors[0] * value_at(problem, u, entry)));
    }
    return worst / largest / DBL_EPSILON;
}

/* The matrix is definite but for rows on odd walls, which have the source 0. So no pivots. */
double *mirrors_solve_densely(const grid_problem *problem, const double *f) {
    const int64_t n = grid_nodes(problem);
    long double complex *matrix = calloc((size_t)(n * (n + 1)), sizeof *matrix);
    assert_non_null(matrix);
    for (int64_t i = 0; i < n; i++) {
        int64_t index[3];
        stencil_row row;
        index_of(problem, i, index);
        find_stencil(problem, i, true, &row);
        for (int term = 0; term < row.count; term++) {
            matrix[i * (n + 1) + row.entries[term]] += row.factors[term];
        }
        matrix[i * (n + 1) + n] = source_at(problem, f, index);
    }
    for (int64_t k = 0; k < n; k++) {
        const long double complex *pivot = matrix + k * (n + 1);
        for (int64_t i = 0; i < n; i++) {
            long double complex *row = matrix + i * (n + 1);
            const long double complex ratio = i == k ? 0 : row[k] / pivot[k];
            for (int64_t j = k; j <= n && ratio != 0; j++) {
                row[j] -= ratio * pivot[j];
            }
        }
    }
    double *u = grid_array(problem);
    for (int64_t i = 0; i < n; i++) {
        set_value(problem, u, i,
                  (double complex)(matrix[i * (n + 1) + n] / matrix[i * (n + 1) + i]));
    }
    free(matrix);
    return u;
}

double mirrors_distance(const double *values, const double *expected, int64_t count) {
    double worst = 0;
    double largest = 0;
    for (int64_t i = 0; i < count; i++) {
        worst = isfinite(values[i]) ? fmax(worst, fabs(values[i] - expected[i])) : INFINITY;
        largest = fmax(largest, fabs(expected[i]));
    }
    return worst / (largest > 0 ? largest : 1);
}
