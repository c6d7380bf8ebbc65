/* The values of a line outside its closed axis: mirror images past a wall, or periodic copies. */
#include "lib/solver/transform/stage.h"

double lgf_stage_image(const lgf_stage *stage, int64_t *place) {
    const int64_t gap = !stage->axis.on_nodes;
    double sign = 1;
    while (*place < 0 || *place >= stage->span) {
        if (lgf_stage_is_fourier(stage)) {
            *place += *place < 0 ? stage->span : -stage->span;
        } else {
            sign *= stage->wall[*place > 0];
            *place = (*place > 0 ? stage->period : 0) - gap - *place;
        }
    }
    return sign;
}

void lgf_stage_extend(const lgf_stage *stage, lgf_complex *values) {
    const lgf_range outside[] = {{stage->offset + stage->result.first, -1},
                                 {stage->span, stage->offset + stage->result.last}};
    for (int side = 0; side < 2; side++) {
        if (stage->axis.on_nodes && stage->wall[side] < 0) {
            values[side * (stage->span - 1)] = (lgf_complex){0};
        }
    }
    for (int side = 0; side < 2; side++) {
        for (int64_t place = outside[side].first; place <= outside[side].last; place++) {
            int64_t image = place;
            const double sign = lgf_stage_image(stage, &image);
            values[place] = sign * values[image];
        }
    }
}
