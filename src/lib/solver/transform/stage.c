/* The sizes and tables of a stage. */
#include "lib/solver/transform/stage.h"

#include "lib/base/memory.h"
#include "lib/solver/transform/direct.h"
#include "lib/solver/transform/spectral_tail.h"

#include <stdlib.h>

/* Sizes a DCT or a DST. An open side is closed by a wall like that of the other side, so that the
 * mirror images repeat as on a periodic axis.
 */
static void close_with_walls(lgf_stage *stage) {
    const lgf_axis *axis = &stage->axis;
    stage->wall[0] = axis->wall[0] ? axis->wall[0] : axis->wall[1];
    stage->wall[1] = axis->wall[1] ? axis->wall[1] : axis->wall[0];
    stage->odd_walls = (stage->wall[0] < 0) + (stage->wall[1] < 0);
    if (!lgf_axis_is_open(axis)) {
        stage->period = 2 * (axis->length - axis->on_nodes);
    }
    stage->span = stage->period / 2 + axis->on_nodes;
    stage->offset = axis->wall[0] ? 0 : stage->span - axis->length;
    stage->modes = stage->wavenumbers = stage->span - (axis->on_nodes ? stage->odd_walls : 0);
    stage->lines = stage->packing == LGF_PACKING_TWO_ROWS ? (stage->modes + 1) / 2 : stage->modes;
    stage->length = axis->on_nodes && stage->odd_walls != 1 ? stage->period : stage->period / 2;
}

/* Sizes a DFT. An open axis keeps the padded period that it was given. */
static void close_periodically(lgf_stage *stage) {
    if (!lgf_axis_is_open(&stage->axis)) {
        stage->period = stage->axis.length;
    }
    stage->span = stage->modes = stage->length = stage->period;
    stage->wavenumbers = stage->period / 2 + 1;
    stage->lines = stage->packing == LGF_PACKING_TWO_ROWS ? stage->wavenumbers : stage->modes;
}

/* Whether a DCT-I or a DST-I is computed as plain sums. Its DFT would have twice the length, so the
 * sums win on short lines even where that length is smooth. They stay ahead for longer with an odd
 * number of steps, which needs only one matrix. The limits are empirical. */
static bool is_direct(const lgf_stage *stage) {
    enum { SMOOTH_MAX = 48, EVEN_STEPS_MAX = 224 };
    if (lgf_stage_is_fourier(stage) || stage->period == 0 || stage->length != stage->period) {
        return false;
    }
    const bool is_smooth = lgf_fftw_size(stage->length) == stage->length;
    return stage->modes <= (is_smooth               ? SMOOTH_MAX
                            : stage->period / 2 % 2 ? LGF_DIRECT_MAX
                                                    : EVEN_STEPS_MAX);
}

lgf_stage lgf_stage_sized(const lgf_axis *axis, lgf_packing packing, int ghosts, int64_t period) {
    lgf_stage stage = {.axis = *axis,
                       .packing = packing,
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
    /* A buffer holds the DFT or the nodes, one spare mode, and the ghosts of both sides. */
    const int64_t room = is_direct(&stage) ? 0 : lgf_dft_room(lgf_max(stage.length, 1));
    stage.buffer_length = lgf_pitch(lgf_max(room, stage.span) + 1 + 2 * (int64_t)ghosts);
    return stage;
}

int64_t lgf_stage_wavenumber(const lgf_stage *stage, int64_t line, int channel) {
    if (lgf_stage_is_fourier(stage)) {
        return stage->packing == LGF_PACKING_TWO_ROWS ? line : (line + 1) / 2;
    }
    if (stage->packing == LGF_PACKING_TWO_ROWS) {
        return 2 * line + channel < stage->wavenumbers ? 2 * line + channel : 2 * line;
    }
    return line;
}

static double symbol_of_stencil(const lgf_stage *stage, lgf_stencil stencil, int64_t wavenumber) {
    return lgf_symbol(stencil, 2 * wavenumber + stage->odd_walls, 2 * stage->period);
}

double lgf_stage_symbol(const lgf_stage *stage, int64_t wavenumber) {
    return stage->axis.coupling * symbol_of_stencil(stage, stage->axis.stencil, wavenumber);
}

/* Fills the eigenvalues and the constants of the transform. They are one allocation, which starts
 * at stage->three_point. */
static lgf_status make_tables(lgf_stage *stage) {
    const bool is_mixed = stage->odd_walls == 1 && !stage->axis.on_nodes;
    const int64_t rotations = stage->length < stage->period ? stage->length / 2 + 1 : 0;
    const int64_t twiddles = is_mixed ? stage->length : 0;
    const int64_t levels = stage->is_levelled ? stage->modes : 0;
    const int64_t before_tails = stage->wavenumbers + rotations + twiddles + levels;
    const int64_t tails = lgf_axis_has_tail(&stage->axis) ? LGF_TAIL_TERMS * stage->wavenumbers : 0;
    lgf_complex *tables =
        lgf_allocate((size_t)(before_tails + lgf_ceil_div(tails, 2)), sizeof *tables);
    if (!tables) {
        return LGF_NO_MEMORY;
    }
    stage->three_point = (double *)tables;
    stage->symbols = stage->three_point + stage->wavenumbers;
    stage->rotations = rotations ? tables + stage->wavenumbers : NULL;
    stage->twiddles = twiddles ? tables + stage->wavenumbers + rotations : NULL;
    stage->unit_level = levels ? tables + stage->wavenumbers + rotations + twiddles : NULL;
    if (tails) {
        stage->tails = (double *)(tables + before_tails);
        lgf_tail_tabulate(stage);
    }
    /* The sine series of a constant: 2 / (period sin(theta / 2)) at the even wavenumbers. */
    for (int64_t k = 0; k < levels; k++) {
        const double sine = -lgf_root_of_unity(k + 1, 2 * stage->period)[1];
        stage->unit_level[k] =
            (lgf_complex){2, 2} * (k % 2 ? 0 : 1 / (sine * (double)stage->period));
    }
    for (int64_t k = 0; k < rotations; k++) {
        stage->rotations[k] = lgf_root_of_unity(2 * k + is_mixed, 4 * stage->period);
    }
    for (int64_t j = 0; j < twiddles; j++) {
        stage->twiddles[j] = lgf_root_of_unity(j, 2 * stage->length);
    }
    for (int64_t wavenumber = 0; wavenumber < stage->wavenumbers; wavenumber++) {
        stage->three_point[wavenumber] = symbol_of_stencil(stage, lgf_centred(2), wavenumber);
        stage->symbols[wavenumber] = lgf_is_three_point(stage->axis.stencil)
                                         ? stage->axis.coupling * stage->three_point[wavenumber]
                                         : lgf_stage_symbol(stage, wavenumber);
    }
    return LGF_OK;
}

static bool is_same(const lgf_stage *a, const lgf_stage *b) {
    const lgf_axis *x = &a->axis;
    const lgf_axis *y = &b->axis;
    return a->period == b->period && a->packing == b->packing && a->result.last == b->result.last &&
           a->offset == b->offset && a->is_levelled == b->is_levelled &&
           a->source.last == b->source.last && x->length == y->length &&
           x->coupling == y->coupling && lgf_same_stencil(x->stencil, y->stencil) &&
           x->periodic == y->periodic && x->on_nodes == y->on_nodes && x->wall[0] == y->wall[0] &&
           x->wall[1] == y->wall[1];
}

lgf_status lgf_stage_find(lgf_stage_cache *cache, const lgf_stage *sized, const lgf_stage **found) {
    for (*found = cache->stages; *found; *found = (*found)->next) {
        if (is_same(*found, sized)) {
            return LGF_OK;
        }
    }
    lgf_stage *stage = lgf_allocate(1, sizeof *stage);
    if (!stage) {
        return LGF_NO_MEMORY;
    }
    *stage = *sized;
    stage->transforms = LGF_SIMD_SELECT(lgf_transforms, cache->options->isa);
    stage->next = cache->stages;
    *found = cache->stages = stage;
    if (stage->period == 0) {
        return LGF_OK;
    }
    if (is_direct(stage)) {
        stage->direct = lgf_direct_type_one(stage->period / 2, stage->odd_walls > 0);
        return stage->direct ? make_tables(stage) : LGF_NO_MEMORY;
    }
    const lgf_status status =
        lgf_dft_find(&cache->transforms, stage->length, cache->options, cache->buffers,
                     cache->buffers + stage->buffer_length, &stage->dft);
    return status == LGF_OK ? make_tables(stage) : status;
}

void lgf_stage_cache_release(lgf_stage_cache *cache) {
    while (cache->stages) {
        lgf_stage *next = cache->stages->next;
        free(cache->stages->three_point);
        free(cache->stages->direct);
        free(cache->stages);
        cache->stages = next;
    }
    lgf_dft_destroy_list(cache->transforms);
}
