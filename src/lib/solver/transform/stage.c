/* The sizes and tables of a stage. */
#include "lib/solver/transform/stage.h"

#include "lib/base/memory.h"

#include <stdlib.h>

/* An open side gets the wall of the other side, so that the images are those of a periodic axis. */
static void close_with_walls(lgf_stage *stage) {
    const lgf_axis *axis = &stage->axis;
    stage->wall[0] = axis->wall[0] ? axis->wall[0] : axis->wall[1];
    stage->wall[1] = axis->wall[1] ? axis->wall[1] : axis->wall[0];
    stage->shift = (stage->wall[0] < 0) + (stage->wall[1] < 0);
    if (!lgf_axis_is_open(axis)) {
        stage->period = 2 * (axis->length - axis->on_nodes);
    }
    stage->span = stage->period / 2 + axis->on_nodes;
    stage->offset = axis->wall[0] ? 0 : stage->span - axis->length;
    stage->modes = stage->tones = stage->span - (axis->on_nodes ? stage->shift : 0);
    stage->lines = stage->lanes == LGF_LANES_ROWS ? (stage->modes + 1) / 2 : stage->modes;
    stage->length = axis->on_nodes && stage->shift != 1 ? stage->period : stage->period / 2;
}

static void close_periodically(lgf_stage *stage) {
    if (!lgf_axis_is_open(&stage->axis)) {
        stage->period = stage->axis.length;
    }
    stage->span = stage->modes = stage->length = stage->period;
    stage->tones = stage->period / 2 + 1;
    stage->lines = stage->lanes == LGF_LANES_ROWS ? stage->tones : stage->modes;
}

lgf_stage lgf_stage_outline(const lgf_axis *axis, lgf_lanes lanes, int ghosts, int64_t period) {
    lgf_stage stage = {.axis = *axis,
                       .lanes = lanes,
                       .source = lgf_axis_source(axis),
                       .result = lgf_axis_result(axis, ghosts),
                       .period = period};
    /* Between two walls on one node, or with no node but on odd walls, u is constant. */
    const bool is_flat = !lgf_axis_is_open(axis) && axis->on_nodes &&
                         (axis->length == 1 || lgf_length(stage.source) == 0);
    if ((axis->wall[0] || axis->wall[1]) && !is_flat) {
        close_with_walls(&stage);
    } else {
        close_periodically(&stage);
    }
    stage.slot = lgf_pitch(lgf_greatest(lgf_dft_room(lgf_greatest(stage.length, 1)), stage.span) +
                           1 + 2 * (int64_t)ghosts);
    return stage;
}

int64_t lgf_stage_tone(const lgf_stage *stage, int64_t line, int lane) {
    if (lgf_stage_is_fourier(stage)) {
        return stage->lanes == LGF_LANES_ROWS ? line : (line + 1) / 2;
    }
    if (stage->lanes == LGF_LANES_ROWS) {
        return 2 * line + lane < stage->tones ? 2 * line + lane : 2 * line;
    }
    return line;
}

static double symbol_of_stencil(const lgf_stage *stage, lgf_stencil stencil, int64_t tone) {
    return lgf_symbol(stencil, 2 * tone + stage->shift, 2 * stage->period);
}

double lgf_stage_symbol(const lgf_stage *stage, int64_t tone) {
    return stage->axis.coupling * symbol_of_stencil(stage, stage->axis.stencil, tone);
}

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

static lgf_status make_tables(lgf_stage *stage) {
    const bool is_mixed = stage->shift == 1 && !stage->axis.on_nodes;
    const int64_t rotations = stage->length < stage->period ? stage->length / 2 + 1 : 0;
    const int64_t twiddles = is_mixed ? stage->length : 0;
    lgf_complex *tables =
        lgf_allocate((size_t)(stage->tones + rotations + twiddles), sizeof *tables);
    if (!tables) {
        return LGF_NO_MEMORY;
    }
    stage->chords = (double *)tables;
    stage->symbols = stage->chords + stage->tones;
    stage->rotations = rotations ? tables + stage->tones : NULL;
    stage->twiddles = twiddles ? tables + stage->tones + rotations : NULL;
    for (int64_t k = 0; k < rotations; k++) {
        stage->rotations[k] = lgf_root_of_unity(2 * k + is_mixed, 4 * stage->period);
    }
    for (int64_t j = 0; j < twiddles; j++) {
        stage->twiddles[j] = lgf_root_of_unity(j, 2 * stage->length);
    }
    for (int64_t tone = 0; tone < stage->tones; tone++) {
        stage->chords[tone] = symbol_of_stencil(stage, lgf_centred(2), tone);
        stage->symbols[tone] = lgf_is_three_point(stage->axis.stencil)
                                   ? stage->axis.coupling * stage->chords[tone]
                                   : lgf_stage_symbol(stage, tone);
    }
    return LGF_OK;
}

static bool is_same(const lgf_stage *a, const lgf_stage *b) {
    const lgf_axis *x = &a->axis;
    const lgf_axis *y = &b->axis;
    return a->period == b->period && a->lanes == b->lanes && a->result.last == b->result.last &&
           x->length == y->length && x->coupling == y->coupling &&
           lgf_same_stencil(x->stencil, y->stencil) && x->periodic == y->periodic &&
           x->on_nodes == y->on_nodes && x->wall[0] == y->wall[0] && x->wall[1] == y->wall[1];
}

lgf_status lgf_stage_find(lgf_stage_store *store, const lgf_stage *outline,
                          const lgf_stage **found) {
    for (*found = store->stages; *found; *found = (*found)->next) {
        if (is_same(*found, outline)) {
            return LGF_OK;
        }
    }
    lgf_stage *stage = lgf_allocate(1, sizeof *stage);
    if (!stage) {
        return LGF_NO_MEMORY;
    }
    *stage = *outline;
    stage->transforms = LGF_SIMD_SELECT(lgf_transforms, store->options->isa);
    stage->next = store->stages;
    *found = store->stages = stage;
    if (stage->period == 0) {
        return LGF_OK;
    }
    const lgf_status status = lgf_dft_find(&store->transforms, stage->length, store->options,
                                           store->slots, store->slots + stage->slot, &stage->dft);
    return status == LGF_OK ? make_tables(stage) : status;
}

void lgf_stage_store_release(lgf_stage_store *store) {
    while (store->stages) {
        lgf_stage *next = store->stages->next;
        free(store->stages->chords);
        free(store->stages);
        store->stages = next;
    }
    lgf_dft_destroy_list(store->transforms);
}
