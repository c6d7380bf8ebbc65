/* The transform of one line by a stage. The cosine and sine transforms have real matrices, so they
 * keep the lanes apart. Each is one complex Fourier transform: FFTW's own real kinds are not
 * vectorised, and allocate as they run. */
#include "lib/solver/stage.h"

#include <string.h>

static void clear(lgf_complex *entries, int64_t first, int64_t end) {
    if (first < end) {
        memset(entries + first, 0, (size_t)(end - first) * sizeof *entries);
    }
}

/* With one even and one odd wall, a line changes its sign from one period to the next. The
 * twiddles e^(-i pi j / length) make it periodic, and undo that on the way back. */
static void twiddle(const lgf_stage *stage, lgf_complex *line) {
    for (int64_t j = 0; stage->shift == 1 && j < stage->length; j++) {
        line[j] = lgf_product(line[j], stage->twiddles[j]);
    }
}

/* ---- A periodic line ---- */

static void fourier_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    const int64_t n = stage->period;
    lgf_dft_run(stage->dft, values, modes);
    if (stage->lanes == LGF_LANES_APART) {
        for (int64_t k = 1; k < n - k; k++) {
            lgf_untangle(&modes[k], &modes[n - k]);
        }
        modes[0] *= 2;
        modes[n / 2] *= n % 2 ? 1 : 2;
    }
}

static void fourier_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    const int64_t n = stage->period;
    for (int64_t k = 1; stage->lanes == LGF_LANES_APART && k < n - k; k++) {
        lgf_complex cosine = modes[n - k];
        lgf_complex sine = modes[k];
        lgf_tangle(&cosine, &sine);
        modes[k] = cosine;
        modes[n - k] = sine;
    }
    lgf_dft_run(stage->dft, modes, values);
}

/* ---- Walls between nodes ----
 *
 * Makhoul's way: every other node of the line and its mirror image make a line of the same length,
 * with the transform V. If tones k and m add up to the angle pi, their cosine sums are
 *
 *   (X_k, X_m) = (V_k + V_m, i (V_k - V_m)), rotated by theta_k / 2.
 *
 * The factor (-1)^j turns an odd low wall into an even one, and theta into pi - theta. So the
 * modes then lie in reverse. */

static void cell_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    const int64_t n = stage->span;
    const double sign = stage->wall[1];
    for (int64_t j = 0; j < n / 2; j++) {
        modes[j] = values[2 * j];
        modes[n - 1 - j] = sign * values[2 * j + 1];
    }
    if (n % 2) {
        modes[n / 2] = values[n - 1];
    }
    twiddle(stage, modes);
    lgf_dft_run(stage->dft, modes, values);
    const ptrdiff_t step = stage->wall[0];
    lgf_complex *sums = step > 0 ? modes : modes + n - 1;
    const int64_t first = stage->shift != 1;
    const lgf_complex *rotations = stage->rotations;
    sums[0] = 2 * values[0];
    for (int64_t k = first, m = n - 1; k <= m; k++, m--) {
        lgf_complex a = values[k];
        lgf_complex b = values[m];
        const lgf_complex turn = rotations[k];
        lgf_untangle(&a, &b);
        sums[k * step] = a * turn[0] + b * turn[1];
        sums[m * step] = b * turn[0] - a * turn[1];
    }
}

static void cell_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    const int64_t n = stage->span;
    const ptrdiff_t step = stage->wall[0];
    const lgf_complex *sums = step > 0 ? modes : modes + n - 1;
    const int64_t first = stage->shift != 1;
    const lgf_complex *rotations = stage->rotations;
    values[0] = sums[0];
    for (int64_t k = first, m = n - 1; k <= m; k++, m--) {
        const lgf_complex turn = rotations[k];
        lgf_complex a = sums[k * step] * turn[0] - sums[m * step] * turn[1];
        lgf_complex b = sums[k * step] * turn[1] + sums[m * step] * turn[0];
        lgf_tangle(&a, &b);
        values[k] = a;
        values[m] = b;
    }
    lgf_dft_run(stage->dft, values, modes);
    twiddle(stage, modes);
    const double sign = stage->wall[1];
    for (int64_t j = 0; j < n / 2; j++) {
        values[2 * j] = modes[j];
        values[2 * j + 1] = sign * modes[n - 1 - j];
    }
    if (n % 2) {
        values[n - 1] = modes[n / 2];
    }
}

/* ---- Walls on nodes ----
 *
 * The transform of the line with its mirror image. The known way to halve that length divides by
 * sin(theta), and so loses digits in proportion to the length. */

static void node_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    const int64_t n = stage->period;
    const double sign = stage->wall[1];
    for (int64_t j = 1; j < n / 2; j++) {
        values[n - j] = sign * values[j];
    }
    twiddle(stage, values);
    lgf_dft_run(stage->dft, values, modes);
    const lgf_complex *sums = modes + stage->shift / 2;
    for (int64_t t = 0, count = stage->modes; stage->wall[0] < 0 && t < count; t++) {
        modes[t] = lgf_times_i(sums[t]);
    }
}

static void node_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    const int64_t n = stage->period;
    const int64_t count = stage->modes;
    lgf_complex *images = modes + n - (stage->shift > 0);
    if (stage->wall[0] > 0) {
        for (int64_t t = stage->shift == 0; t < count; t++) {
            images[-t] = modes[t];
        }
    } else {
        lgf_complex *sums = modes + stage->shift / 2;
        for (int64_t t = count - 1; t >= 0; t--) {
            sums[t] = lgf_times_i(modes[t]);
            images[-t] = -sums[t];
        }
        if (stage->shift == 2) {
            modes[0] = modes[n / 2] = (lgf_complex){0};
        }
    }
    lgf_dft_run(stage->dft, modes, values);
    twiddle(stage, values);
}

/* ---- Any line ---- */

/* The value at any place of the closed axis, from its images within the span. */
static lgf_complex image(const lgf_stage *stage, const lgf_complex *values, int64_t place) {
    if (lgf_stage_is_fourier(stage)) {
        return values[(place % stage->span + stage->span) % stage->span];
    }
    const int64_t gap = !stage->axis.on_nodes;
    double sign = 1;
    while (place < 0 || place >= stage->span) {
        sign *= stage->wall[place > 0];
        place = (place > 0 ? stage->period : 0) - gap - place;
    }
    return sign * values[place];
}

void lgf_stage_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    clear(values, 0, stage->offset + stage->source.first);
    clear(values, stage->offset + stage->source.last + 1, stage->span);
    if (lgf_stage_is_fourier(stage)) {
        fourier_forward(stage, values, modes);
    } else if (stage->axis.on_nodes) {
        node_forward(stage, values, modes);
    } else {
        cell_forward(stage, values, modes);
    }
}

void lgf_stage_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    if (lgf_stage_is_fourier(stage)) {
        fourier_backward(stage, modes, values);
    } else if (stage->axis.on_nodes) {
        node_backward(stage, modes, values);
    } else {
        cell_backward(stage, modes, values);
    }
    for (int64_t place = stage->offset + stage->result.first; place < 0; place++) {
        values[place] = image(stage, values, place);
    }
    for (int64_t place = stage->span; place <= stage->offset + stage->result.last; place++) {
        values[place] = image(stage, values, place);
    }
}
