/* A solve by fast diagonalisation. The field moves between two packed arrays in a worker's scratch.
 */
#include "lib/solver/small/small.h"

#include "lib/solver/matrix_product.h"

static double *array_of(const lgf_small *small, lgf_worker *worker, int which) {
    return (double *)worker->scratch + which * small->room;
}

/* The lengths of a view's axes and their strides, by level. */
typedef struct view_levels {
    int64_t length[LGF_AXES_MAX];
    ptrdiff_t stride[LGF_AXES_MAX];
} view_levels;

static view_levels levels_of(const lgf_small *small, const lgf_view *view) {
    view_levels levels;
    for (int level = 0; level < LGF_AXES_MAX; level++) {
        levels.length[level] = lgf_length(view->box.range[small->layout->axis_order[level]]);
        levels.stride[level] = view->stride[small->layout->axis_order[level]];
    }
    return levels;
}

/* Adds the source terms of wall values to the packed f, and returns the sum of their magnitudes.
 * They come a row at a time, along the last axis of the layout. */
static double add_terms(const lgf_small *small, const lgf_source_terms *terms,
                        const lgf_view *packed) {
    const int along = small->layout->problem.axes - 1;
    const int outer = along == 2 ? 1 : 2;
    const lgf_range *range = packed->box.range;
    double magnitudes = 0;
    for (int64_t i = 0; i < lgf_length(range[0]); i++) {
        for (int64_t j = 0; j < lgf_length(range[outer]); j++) {
            int64_t index[LGF_AXES_MAX] = {range[0].first + i, range[1].first, range[2].first};
            index[outer] += j;
            double *start = packed->start + i * packed->stride[0] + j * packed->stride[outer];
            double row[2 * LGF_SMALL_LENGTH_MAX];
            memset(row, 0, 2 * (size_t)lgf_length(range[along]) * sizeof *row);
            const double added = terms->add(terms->context, index, row);
            for (int64_t k = 0; added != 0 && k < lgf_length(range[along]); k++) {
                for (int part = 0; part < packed->parts; part++) {
                    start[k * packed->stride[along] + part] += row[2 * k + part];
                }
            }
            magnitudes += added;
        }
    }
    return magnitudes;
}

static double pack_source(const lgf_small *small, lgf_worker *worker, const lgf_view *f,
                          const lgf_source_terms *terms) {
    const view_levels from = levels_of(small, f);
    const int parts = f->parts;
    double *const packed = array_of(small, worker, 0);
    double *to = packed;
    for (int64_t i = 0; i < from.length[0]; i++) {
        for (int64_t j = 0; j < from.length[1]; j++, to += from.length[2] * parts) {
            const double *row = f->start + i * from.stride[0] + j * from.stride[1];
            if (from.stride[2] == parts) {
                memcpy(to, row, (size_t)(from.length[2] * parts) * sizeof *to);
                continue;
            }
            for (int64_t k = 0; k < from.length[2] * parts; k++) {
                to[k] = row[k / parts * from.stride[2] + k % parts];
            }
        }
    }
    const double magnitudes = lgf_magnitudes(packed, to - packed);
    const lgf_view view = lgf_view_packed(packed, &f->box, parts, small->layout->axis_order);
    return magnitudes + (terms ? add_terms(small, terms, &view) : 0);
}

/* Applies a matrix along each level, to an array whose parts run fastest. They then run slowest.
 * Each product writes to the other array, and arrays[0] is the one with the result. */
static void transform(const lgf_small *small, const lgf_axis_matrix *matrices, double *arrays[2]) {
    int64_t doubles = lgf_value_parts(&small->layout->problem);
    for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
        doubles *= matrices[level].inputs;
    }
    for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
        const lgf_axis_matrix *matrix = &matrices[level];
        const int64_t rows = doubles / matrix->inputs;
        double *from = arrays[0];
        multiply_matrices(&(matrix_product){.rows = rows,
                                            .terms = matrix->inputs,
                                            .columns = matrix->outputs,
                                            .a = from,
                                            .a_row = 1,
                                            .a_term = rows,
                                            .b = matrix->entries,
                                            .c = arrays[1],
                                            .pitch = matrix->outputs});
        doubles = rows * matrix->outputs;
        arrays[0] = arrays[1];
        arrays[1] = from;
    }
}

/* Transforms, multiplies and transforms back, and returns the mean of f. Each of these 2 * axes + 1
 * steps moves the field to the other array, so the result is in the second. */
static lgf_complex apply_operator(const lgf_small *small, lgf_worker *worker) {
    double *arrays[] = {array_of(small, worker, 0), array_of(small, worker, 1)};
    transform(small, small->to_modes, arrays);
    int64_t count = 1;
    for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
        count *= small->to_modes[level].outputs;
    }
    const double *modes = arrays[0];
    const double *real = small->multiplier[0];
    const double *imaginary = small->multiplier[1];
    double *products = arrays[1];
    lgf_complex mean = {modes[small->mean_place], 0};
    if (small->layout->problem.is_complex) {
        mean[1] = modes[count + small->mean_place];
        for (int64_t k = 0; k < count; k++) {
            const double turn = imaginary ? imaginary[k] : 0;
            products[2 * k] = modes[k] * real[k] - modes[count + k] * turn;
            products[2 * k + 1] = modes[count + k] * real[k] + modes[k] * turn;
        }
    } else {
#pragma omp simd
        for (int64_t k = 0; k < count; k++) {
            products[k] = modes[k] * real[k];
        }
    }
    transform(small, small->to_nodes, (double *[]){arrays[1], arrays[0]});
    return mean;
}

static void unpack_result(const lgf_small *small, lgf_worker *worker, const lgf_view *u,
                          double gain) {
    const view_levels to = levels_of(small, u);
    const int64_t planes = small->first_level == 0 ? small->to_nodes[0].outputs : 1;
    const int64_t rows = small->to_nodes[1].outputs;
    for (int part = 0; part < u->parts; part++) {
        for (int64_t i = 0; i < to.length[0]; i++) {
            for (int64_t j = 0; j < to.length[1]; j++) {
                const double *from = array_of(small, worker, 1) +
                                     ((part * planes + i) * rows + j) * small->to_nodes[2].outputs;
                double *row = u->start + i * to.stride[0] + j * to.stride[1] + part;
                int64_t k = 0;
                for (; to.stride[2] == 1 && k + LANES <= to.length[2]; k += LANES) {
                    vec_store(row + k, gain * vec_load(from + k));
                }
                for (; k < to.length[2]; k++) {
                    row[k * to.stride[2]] = gain * from[k];
                }
            }
        }
    }
}

const lgf_small_steps LGF_SIMD(lgf_small_solve) = {pack_source, apply_operator, unpack_result};
