/* One two-dimensional FFT of 1/symbol on a periodic box.
 *
 * The symbol is even in both angles, so only a quarter of the samples differ, and the transform of
 * a real line is real. So two real lines travel as one complex line, and need no untangling. The
 * first pass keeps only the wanted indices, and the second transforms only those. */
#include "lib/base/threads.h"
#include "lib/kernels/box/box.h"

#include <omp.h>

/* Completes an even line from its first half, transforms it, and returns the result. */
static const double *transform_even(const box_state *state, int pass, double *line) {
    const int64_t size = state->size[pass];
    for (int64_t k = 1; 2 * k < size; k++) {
        line[2 * (size - k)] = line[2 * k];
        line[2 * (size - k) + 1] = line[2 * k + 1];
    }
    fftw_execute_dft(state->transforms[pass], (fftw_complex *)line,
                     (fftw_complex *)(line + state->line));
    return line + state->line;
}

/* Transforms 1/symbol along the inner axis, at the outer angles `first` and `last`. A complex c^2
 * fills both parts of the line, and then first = last. */
static void first_pass(const lgf_problem *problem, const box_state *state, int64_t first,
                       int64_t last, double *line) {
    const int64_t size = state->size[INNER];
    const double *symbols = state->symbols[INNER];
    const double shifts[] = {creal(problem->c_squared) + state->symbols[OUTER][first],
                             creal(problem->c_squared) + state->symbols[OUTER][last]};
    const double scale = 1 / ((double)size * (double)state->size[OUTER]);
    const double imaginary = cimag(problem->c_squared);
    /* Each loop makes one division serve both parts. */
    if (problem->is_complex) {
        for (int64_t k = 0; k <= size / 2; k++) {
            const double real = shifts[0] + symbols[k];
            const double factor = scale / (real * real + imaginary * imaginary);
            line[2 * k] = factor * real;
            line[2 * k + 1] = -factor * imaginary;
        }
    } else {
        for (int64_t k = 0; k <= size / 2; k++) {
            const double both[] = {shifts[0] + symbols[k], shifts[1] + symbols[k]};
            const double factor = scale / (both[0] * both[1]);
            line[2 * k] = factor * both[1];
            line[2 * k + 1] = factor * both[0];
        }
    }
    const double *result = transform_even(state, INNER, line);
    const lgf_range near = state->design.axis[state->axis[INNER]].near;
    const int parts = lgf_value_parts(problem);
    double *rows[] = {state->middle + first * state->kept,
                      state->middle + last * state->kept + parts - 1};
    rows[0][state->kept - 1] = state->middle[(last + 1) * state->kept - 1] = 0;
    for (int64_t i = 0, k = near.first % size; i < lgf_length(near);
         i++, k = k + 1 < size ? k + 1 : 0) {
        rows[1][i * parts] = result[2 * k + 1];
        rows[0][i * parts] = result[2 * k];
    }
}

/* Transforms the columns `column` and `column` + 1 of state->middle along the outer axis, into the
 * window. */
static void second_pass(const box_state *state, const lgf_window *window, int64_t column,
                        double *line) {
    const int64_t size = state->size[OUTER];
    for (int64_t k = 0; k <= size / 2; k++) {
        line[2 * k] = state->middle[k * state->kept + column];
        line[2 * k + 1] = state->middle[k * state->kept + column + 1];
    }
    const double *result = transform_even(state, OUTER, line);
    const int parts = window->parts;
    const int64_t columns = lgf_length(state->design.axis[state->axis[INNER]].near) * parts;
    const lgf_range near = state->design.axis[state->axis[OUTER]].near;
    const ptrdiff_t stride = parts * window->stride[state->axis[OUTER]];
    for (int64_t at = column; at < column + 2 && at < columns; at++) {
        double *values =
            window->values + at / parts * parts * window->stride[state->axis[INNER]] + at % parts;
        for (int64_t i = 0, k = near.first % size; i < lgf_length(near);
             i++, k = k + 1 < size ? k + 1 : 0) {
            values[i * stride] = result[2 * k + at - column];
        }
    }
}

static void transform(const lgf_problem *problem, const box_state *state,
                      const lgf_window *window) {
    for (int pass = INNER; pass <= OUTER; pass++) {
        const lgf_axis *axis = &problem->axis[state->axis[pass]];
        for (int64_t k = 0; k <= state->size[pass] / 2; k++) {
            state->symbols[pass][k] =
                axis->coupling * lgf_symbol(axis->stencil, k, state->size[pass]);
        }
    }
    const int64_t last = state->size[OUTER] / 2;
    const int together = problem->is_complex ? 1 : 2;
#pragma omp parallel num_threads(lgf_team_size(state->threads))
    {
        double *line = state->lines + 2 * state->line * omp_get_thread_num();
#pragma omp for
        for (int64_t k = 0; k <= last; k += together) {
            first_pass(problem, state, k, k < last ? k + together - 1 : k, line);
        }
#pragma omp for
        for (int64_t column = 0; column < state->kept; column += 2) {
            second_pass(state, window, column, line);
        }
    }
}

/* Writes 0 to the entries of row n that the transform left out. */
static void clear_far(const box_design *design, const lgf_window *window, int64_t n) {
    const lgf_range all = window->range[1];
    const int64_t near = design->axis[1].near.last;
    const int64_t first = n > design->axis[0].near.last || near < all.first ? all.first : near + 1;
    const ptrdiff_t stride = window->parts * window->stride[1];
    for (int part = 0; part < window->parts; part++) {
        double *row =
            window->values + window->parts * lgf_window_offset(window, n, all.first) + part;
        for (int64_t i = first - all.first; i < lgf_length(all); i++) {
            row[i * stride] = 0;
        }
    }
}

/* The error of an entry is the sum of a bound for its n and one for its m. Along an axis the bound
 * grows up to the last near index, and falls from the next one on. */
static lgf_worst worst_error(const box_design *design, const lgf_window *window) {
    lgf_worst worst = {design->rounding, {0}};
    for (int axis = 0; axis < 2; axis++) {
        const lgf_range all = window->range[axis];
        const box_axis *along = &design->axis[axis];
        const int64_t edge = along->near.last < all.first ? all.first : along->near.last;
        const int64_t next = edge < all.last ? edge + 1 : edge;
        const double bounds[] = {lgf_box_truncation(along, edge), lgf_box_truncation(along, next)};
        worst.index[axis] = bounds[1] > bounds[0] ? next : edge;
        worst.error += fmax(bounds[0], bounds[1]);
    }
    return worst;
}

static void bound_errors(const box_state *state, const lgf_window *window) {
    const box_axis *axes = state->design.axis;
    const lgf_range *range = window->range;
    for (int64_t i = 0; i < lgf_length(range[1]); i++) {
        state->truncation[i] = lgf_box_truncation(&axes[1], range[1].first + i);
    }
    for (int64_t n = range[0].first; n <= range[0].last; n++) {
        const double error = state->design.rounding + lgf_box_truncation(&axes[0], n);
        double *row = window->errors + lgf_window_offset(window, n, range[1].first);
        for (int64_t i = 0; i < lgf_length(range[1]); i++) {
            row[i * window->stride[1]] = error + state->truncation[i];
        }
    }
}

lgf_status lgf_box_table(const lgf_problem *problem, void *kept, const lgf_window *window,
                         lgf_worst *worst) {
    const box_state *state = kept;
    if (!box_is_empty(&state->design)) {
        transform(problem, state, window);
    }
    for (int64_t n = window->range[0].first; n <= window->range[0].last; n++) {
        clear_far(&state->design, window, n);
    }
    if (window->errors) {
        bound_errors(state, window);
    }
    *worst = worst_error(&state->design, window);
    return LGF_OK;
}
