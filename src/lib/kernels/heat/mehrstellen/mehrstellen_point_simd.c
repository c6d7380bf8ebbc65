/* The kernel of L is summed at each neighbour of the point that R reads, and then R is applied. */
#include "lib/kernels/heat/mehrstellen/mehrstellen_point.h"

#include "lib/base/vector/vector.h"
#include "lib/kernels/heat/factors/fourier_factors.h"
#include "lib/kernels/heat/mehrstellen/left_side.h"
#include "lib/kernels/heat/mehrstellen/right_side.h"

#include <stdlib.h>

enum {
    WIDTH_MAX = 2 * RIGHT_SIDE_RADIUS_MAX + 1,
    LINE_MAX_LENGTH = HEAT_PADDING * MEHRSTELLEN_TERMS_MAX
};

double LGF_SIMD(lgf_mehrstellen_terms)(const lgf_problem *problem, const heat_rule *rule,
                                       const double *t, const double *weight, const double *index) {
    heat_nodes nodes;
    nodes.rule = *rule;
    nodes.count = HEAT_PADDING;
    memcpy(nodes.t, t, HEAT_PADDING * sizeof *t);
    memcpy(nodes.weight, weight, HEAT_PADDING * sizeof *weight);
    lgf_mehrstellen_expand(problem, LINE_MAX_LENGTH, &nodes);
    const ptrdiff_t length = heat_line_length(nodes.count);
    const int radius = heat_right_side_radius(problem);
    const int width = 2 * radius + 1;

    double lines[LGF_AXES_MAX][WIDTH_MAX * LINE_MAX_LENGTH];
    const double *factors[LGF_AXES_MAX][WIDTH_MAX]; /* of each neighbour along each axis */
    double neighbours[WIDTH_MAX * WIDTH_MAX * WIDTH_MAX];
    lgf_window left = {.axes = problem->axes, .stride = {width, 1}, .values = neighbours};
    if (problem->axes == 3) {
        left = (lgf_window){
            .axes = 3, .stride = {(ptrdiff_t)width * width, width, 1}, .values = neighbours};
    }
    const double *latest = lines[0];
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        left.range[axis] =
            (lgf_range){(int64_t)index[axis] - radius, (int64_t)index[axis] + radius};
        const lgf_range folded = lgf_fold(left.range[axis]);
        /* All axes are alike, so equal indices have the same factors. */
        if (axis == 0 || (axis < problem->axes && index[axis] != index[axis - 1])) {
            LGF_SIMD(lgf_mehrstellen_factors)
            (problem, nodes.t, nodes.power, nodes.count, folded, lines[axis]);
            latest = lines[axis];
        }
        for (int i = 0; i < width; i++) {
            factors[axis][i] = latest + (llabs(left.range[axis].first + i) - folded.first) * length;
        }
    }
    const int layers = problem->axes == 3 ? width : 1;
    double *entry = neighbours;
    for (int n = 0; n < width; n++) {
        for (int m = 0; m < width; m++) {
            for (int l = 0; l < layers; l++) {
                vec sum = {0};
                for (ptrdiff_t q = 0; q < length; q += LANES) {
                    const vec term = vec_load(nodes.weight + q) * vec_load(factors[0][n] + q) *
                                     vec_load(factors[1][m] + q);
                    sum += problem->axes == 3 ? term * vec_load(factors[2][l] + q) : term;
                }
                *entry++ = vec_sum(sum);
            }
        }
    }
    double value = 0;
    LGF_SIMD(lgf_apply_right_side)(problem, &left, &(lgf_window){.values = &value});
    return value;
}
