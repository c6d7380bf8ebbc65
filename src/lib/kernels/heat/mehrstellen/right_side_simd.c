#include "lib/kernels/heat/mehrstellen/right_side.h"

#include "lib/base/vector/vector.h"

/* The pairs of opposite neighbours: one for each axis and distance, and two diagonal ones for each
 * of the three pairs of axes. */
enum { PAIRS_MAX = LGF_AXES_MAX * RIGHT_SIDE_RADIUS_MAX + 3 * 2 };

/* R u = u + the sum over pairs of opposite neighbours of weight * (u(+offset) + u(-offset) - 2 u).
 * In this form it keeps a constant exactly. */
typedef struct neighbour_pairs {
    int count;
    ptrdiff_t offset[PAIRS_MAX];
    double weight[PAIRS_MAX];
} neighbour_pairs;

static void add_pair(neighbour_pairs *pairs, ptrdiff_t offset, double weight) {
    if (weight != 0) {
        pairs->offset[pairs->count] = offset;
        pairs->weight[pairs->count++] = weight;
    }
}

/* Expands the symbol of R into weights. Along an axis, s is the stencil (-1, 2, -1), and s^2 is (1,
 * -4, 6, -4, 1). s_i s_j has 1 on its four diagonal neighbours, and -2 on the four nearest. */
static neighbour_pairs find_pairs(const lgf_problem *problem, const ptrdiff_t *stride) {
    const bool is_sixth = problem->axis[0].stencil.order == 6;
    const double of_squares = is_sixth ? -1.0 / 240 : 0;
    const double of_products = is_sixth ? 1.0 / 90 : 0;
    neighbour_pairs pairs = {0};
    for (int i = 0; i < problem->axes && heat_right_side_radius(problem) > 0; i++) {
        add_pair(&pairs, stride[i],
                 1.0 / 12 - 4 * of_squares - 2 * (problem->axes - 1) * of_products);
        add_pair(&pairs, 2 * stride[i], of_squares);
        for (int j = 0; j < i; j++) {
            add_pair(&pairs, stride[i] + stride[j], of_products);
            add_pair(&pairs, stride[i] - stride[j], of_products);
        }
    }
    return pairs;
}

/* Applies R at `count` contiguous entries of `left`. The last vector overlaps the one before it, so
 * that it reads and writes nothing past the row. */
static void apply_row(const neighbour_pairs *pairs, const double *left, int64_t count,
                      double *result, ptrdiff_t stride) {
    for (int64_t done = 0; count >= LANES && done < count; done += LANES) {
        const int64_t first = done + LANES <= count ? done : count - LANES;
        const double *at = left + first;
        const vec centre = vec_load(at);
        vec change = {0};
        for (int pair = 0; pair < pairs->count; pair++) {
            const ptrdiff_t offset = pairs->offset[pair];
            change += pairs->weight[pair] *
                      ((vec_load(at + offset) + vec_load(at - offset)) - 2 * centre);
        }
        const vec value = centre + change;
        if (stride == 1) {
            vec_store(result + first, value);
        }
        for (int lane = 0; stride != 1 && lane < LANES; lane++) {
            result[(first + lane) * stride] = value[lane];
        }
    }
    for (int64_t i = 0; count < LANES && i < count; i++) {
        double change = 0;
        for (int pair = 0; pair < pairs->count; pair++) {
            const ptrdiff_t offset = pairs->offset[pair];
            change += pairs->weight[pair] * ((left[i + offset] + left[i - offset]) - 2 * left[i]);
        }
        result[i * stride] = left[i] + change;
    }
}

void LGF_SIMD(lgf_apply_right_side)(const lgf_problem *problem, const lgf_window *left,
                                    const lgf_window *result) {
    const neighbour_pairs pairs = find_pairs(problem, left->stride);
    const int last = problem->axes - 1;
    const int64_t length = lgf_length(result->range[last]);
    const int64_t rows = lgf_length(result->range[last - 1]);
    const int64_t layers = last == 2 ? lgf_length(result->range[0]) : 1;
    const double *corner = left->values;
    for (int i = 0; i <= last; i++) {
        corner += heat_right_side_radius(problem) * left->stride[i];
    }
    for (int64_t layer = 0; layer < layers; layer++) {
        for (int64_t row = 0; row < rows; row++) {
            const double *from = corner + layer * left->stride[0] + row * left->stride[last - 1];
            double *to =
                result->values + layer * result->stride[0] + row * result->stride[last - 1];
            apply_row(&pairs, from, length, to, result->stride[last]);
        }
    }
}
