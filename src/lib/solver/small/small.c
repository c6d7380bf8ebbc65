/* The sizes, the matrices and the multiplier of fast diagonalisation. */
#include "lib/solver/small/small.h"

#include "lib/base/memory.h"
#include "lib/solver/solver_costs.h"

#include <string.h>

static int64_t in_whole_vectors(const lgf_layout *layout, int64_t count) {
    const int64_t lanes = layout->problem.options.isa == LGF_ISA_AVX512 ? 8 : 4;
    return lanes * lgf_ceil_div(count, lanes);
}

static lgf_stage stage_of(const lgf_layout *layout, int level) {
    return lgf_stage_sized(&layout->problem.axis[layout->axis_order[level]], LGF_PACKING_COMPLEX,
                           layout->ghosts, 0);
}

/* Sets every size, and returns the multiplications of a solve. The modes keep their padding until
 * the product that takes them back to the nodes. */
static double find_sizes(lgf_small *small, const lgf_layout *layout) {
    *small = (lgf_small){.layout = layout, .first_level = LGF_AXES_MAX - layout->problem.axes};
    const lgf_box source = lgf_layout_box(layout, false);
    int64_t doubles = small->room = lgf_box_entries(&source) * lgf_value_parts(&layout->problem);
    double products = 0;
    for (int back = 0; back < 2; back++) {
        for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
            const lgf_stage stage = stage_of(layout, level);
            lgf_axis_matrix *matrix = back ? &small->to_nodes[level] : &small->to_modes[level];
            matrix->inputs = back ? small->to_modes[level].outputs : lgf_length(stage.source);
            matrix->outputs =
                in_whole_vectors(layout, back ? lgf_length(stage.result) : stage.modes);
            products += (double)(doubles * matrix->outputs);
            doubles = doubles / matrix->inputs * matrix->outputs;
            small->room = lgf_max(small->room, in_whole_vectors(layout, doubles));
        }
    }
    small->room = in_whole_vectors(layout, small->room);
    return products;
}

bool lgf_small_applies(const lgf_layout *layout) {
    for (int i = 0; i < layout->problem.axes; i++) {
        const lgf_axis *axis = &layout->problem.axis[i];
        if (lgf_axis_is_open(axis) || lgf_length(lgf_axis_source(axis)) == 0 ||
            axis->length > LGF_SMALL_LENGTH_MAX) {
            return false;
        }
    }
    lgf_small small;
    const double products = find_sizes(&small, layout);
    const lgf_box result = lgf_layout_box(layout, true);
    const int64_t doubles = lgf_box_entries(&result) * lgf_value_parts(&layout->problem);
    return products <= SMALL_PRODUCTS_MAX * (double)doubles * layout->problem.axes &&
           small.room <= lgf_scratch_room(0);
}

/* The modes run from the highest wavenumber down. So a sum over them adds the large terms of a
 * smooth u last, which rounds it least. */
static int64_t wavenumber_of(const lgf_stage *stage, int64_t mode) {
    return lgf_stage_wavenumber(stage, stage->modes - 1 - mode, 0);
}

/* Whether the mode has the angle 0 or pi, where its square has the mean 1 and not 1/2. */
static bool has_unit_square(const lgf_stage *stage, int64_t mode) {
    return (2 * wavenumber_of(stage, mode) + stage->odd_walls) % stage->period == 0;
}

/* The eigenvector at a node of the closed axis: the cosine or the sine of the angle times the
 * distance from the low wall. A periodic axis has both for each wavenumber. */
static double eigenvector(const lgf_stage *stage, int64_t mode, int64_t node) {
    const bool is_fourier = lgf_stage_is_fourier(stage);
    const int64_t half_steps = 2 * node + (!is_fourier && !stage->axis.on_nodes);
    const lgf_complex root = lgf_root_of_unity(
        (2 * wavenumber_of(stage, mode) + stage->odd_walls) * half_steps, 4 * stage->period);
    const bool is_sine =
        is_fourier ? mode % 2 && !has_unit_square(stage, mode) : stage->wall[0] < 0;
    return is_sine ? -root[1] : root[0];
}

static void fill_matrices(const lgf_stage *stage, const lgf_axis_matrix *to_modes,
                          const lgf_axis_matrix *to_nodes) {
    const bool has_walls = !lgf_stage_is_fourier(stage);
    const double steps = (double)stage->period / (has_walls ? 2 : 1);
    for (int64_t mode = 0; mode < stage->modes; mode++) {
        const double norm = has_unit_square(stage, mode) ? steps : steps / 2;
        double vector[LGF_SMALL_LENGTH_MAX] = {0};
        for (int64_t node = 0; node < stage->span; node++) {
            vector[node] = eigenvector(stage, mode, node);
        }
        for (int64_t i = 0; i < to_modes->inputs; i++) {
            const int64_t node = stage->source.first + i;
            const bool on_wall =
                has_walls && stage->axis.on_nodes && (node == 0 || node == stage->span - 1);
            to_modes->entries[i * to_modes->outputs + mode] =
                vector[node] / (on_wall ? 2 * norm : norm);
        }
        for (int64_t i = 0; i < lgf_length(stage->result); i++) {
            int64_t node = stage->result.first + i;
            const double sign = lgf_stage_image(stage, &node);
            to_nodes->entries[mode * to_nodes->outputs + i] = sign * vector[node];
        }
    }
}

/* `stages` is by level. In 2D its first is NULL. */
static void fill_multiplier(lgf_small *small, const lgf_stage *const *stages) {
    const lgf_layout *layout = small->layout;
    for (int64_t i = 0; i < (stages[0] ? stages[0]->modes : 1); i++) {
        const double outer = stages[0] ? stages[0]->symbols[wavenumber_of(stages[0], i)] : 0;
        for (int64_t j = 0; j < stages[1]->modes; j++) {
            double line[2][LGF_SMALL_LENGTH_MAX] = {0};
            layout->op->multiplier(layout->op, stages[2],
                                   layout->problem.c_squared + outer +
                                       stages[1]->symbols[wavenumber_of(stages[1], j)],
                                   line[0], small->multiplier[1] ? line[1] : NULL);
            const int64_t start = (i * small->to_modes[1].outputs + j) * small->to_modes[2].outputs;
            for (int64_t k = 0; k < stages[2]->modes; k++) {
                for (int part = 0; part < 2 && small->multiplier[part]; part++) {
                    small->multiplier[part][start + k] = line[part][wavenumber_of(stages[2], k)];
                }
                small->mean_place = start + k;
            }
        }
    }
}

lgf_status lgf_small_make(lgf_small *small, const lgf_layout *layout, lgf_stage_cache *cache) {
    find_sizes(small, layout);
    const lgf_stage *stages[LGF_AXES_MAX] = {NULL};
    int64_t modes = 1;
    int64_t doubles = 0;
    for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
        const lgf_stage sized = stage_of(layout, level);
        const lgf_status status = lgf_stage_find(cache, &sized, &stages[level]);
        if (status != LGF_OK) {
            return status;
        }
        modes *= small->to_modes[level].outputs;
        doubles += small->to_modes[level].outputs *
                   (small->to_modes[level].inputs + small->to_nodes[level].outputs);
    }
    const int parts = cimag(layout->problem.c_squared) != 0 ? 2 : 1;
    doubles += parts * modes;
    double *next = small->memory = lgf_allocate((size_t)doubles, sizeof(double));
    if (!next || !stages[1] || !stages[2]) {
        return LGF_NO_MEMORY;
    }
    memset(next, 0, (size_t)doubles * sizeof(double));
    for (int part = 0; part < parts; part++, next += modes) {
        small->multiplier[part] = next;
    }
    for (int level = small->first_level; level < LGF_AXES_MAX; level++) {
        lgf_axis_matrix *matrices[] = {&small->to_modes[level], &small->to_nodes[level]};
        for (int back = 0; back < 2; back++) {
            matrices[back]->entries = next;
            next += matrices[back]->inputs * matrices[back]->outputs;
        }
        fill_matrices(stages[level], matrices[0], matrices[1]);
    }
    fill_multiplier(small, stages);
    return LGF_OK;
}
