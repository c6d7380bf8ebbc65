/* The transforms of one line by a stage. The DCT and the DST have real matrices, so they keep the
 * two channels apart. Each is computed by one complex DFT: FFTW's own real kinds are not
 * vectorised, and allocate as they run.
 */
#include "lib/solver/transform/stage.h"

#include "lib/solver/transform/complex_vector.h"
#include "lib/solver/transform/direct.h"

#include <string.h>

static void clear(lgf_complex *entries, int64_t first, int64_t end) {
    if (first < end) {
        memset(entries + first, 0, (size_t)(end - first) * sizeof *entries);
    }
}

/* ---- A periodic line ---- */

/* lgf_separate_modes for every pair of modes k and -k, or with `back`, lgf_combine_modes for pairs
 * that have changed places.
 */
static inline void pair_modes(lgf_complex *modes, int64_t n, bool back) {
    int64_t k = 1;
    for (; cvec_fits(k, n); k += CVEC_ENTRIES) {
        const vec a = cvec_load(modes + k);
        const vec b = cvec_load_down(modes + n - k);
        if (back) {
            cvec_store(modes + k, b + vec_times_i(a));
            cvec_store_down(modes + n - k, b - vec_times_i(a));
        } else {
            cvec_store(modes + k, a + b);
            cvec_store_down(modes + n - k, vec_times_i(a - b));
        }
    }
    for (; k < n - k; k++) {
        lgf_complex a = modes[back ? n - k : k];
        lgf_complex b = modes[back ? k : n - k];
        (back ? lgf_combine_modes : lgf_separate_modes)(&a, &b);
        modes[k] = a;
        modes[n - k] = b;
    }
}

static void fourier_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    const int64_t n = stage->period;
    lgf_dft_run(stage->dft, values, modes);
    if (stage->packing == LGF_PACKING_TWO_MODES) {
        pair_modes(modes, n, false);
        modes[0] *= 2;
        modes[n / 2] *= n % 2 ? 1 : 2;
    }
}

static void fourier_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    if (stage->packing == LGF_PACKING_TWO_MODES) {
        pair_modes(modes, stage->period, true);
    }
    lgf_dft_run(stage->dft, modes, values);
}

/* ---- Walls between nodes: the DCT and the DST of types II, III and IV ----
 *
 * Makhoul's method (IEEE Trans. ASSP 28, 1980): every other node of the line and of its mirror
 * image make a folded line of the same length, with the DFT V. If the angles of wavenumbers k and m
 * add up to pi, their cosine sums are
 *
 *   (X_k, X_m) = (V_k + V_m, i (V_k - V_m)), rotated by theta_k / 2.
 *
 * The factor (-1)^j turns an odd low wall into an even one, and theta into pi - theta. So the sums
 * then lie in reverse. With one even and one odd wall, the folded line changes its sign from one
 * period to the next, and the twiddles make it periodic.
 *
 * An even and an odd wall on nodes need the transpose of the transform for two even walls between
 * nodes, so there the forward and the backward transform change places.
 */

static double image_sign(const lgf_stage *stage) {
    return stage->axis.on_nodes ? 1 : stage->wall[1];
}

/* Puts the even entries of a line in the front of the folded one, and the odd entries in reverse at
 * its end. `back` undoes that, and adds a level to every entry. It is inlined apart with and
 * without twiddles, since one loop for both is compiled badly.
 */
__attribute__((always_inline)) static inline void fold_by(const lgf_stage *stage,
                                                          const lgf_complex *twiddles,
                                                          lgf_complex *line, lgf_complex *folded,
                                                          bool back, lgf_complex level) {
    const int64_t n = stage->length;
    const double sign = image_sign(stage);
    const vec levels = cvec_all(level);
    int64_t j = 0;
    for (; j + CVEC_ENTRIES <= n / 2; j += CVEC_ENTRIES) {
        lgf_complex *pair[] = {line + 2 * j, line + 2 * j + CVEC_ENTRIES};
        vec a = back ? cvec_load(folded + j) : cvec_gather(pair[0], 2);
        vec b = back ? cvec_load_down(folded + n - 1 - j) : cvec_gather(pair[0] + 1, 2);
        a = a + levels;
        b = b * sign + levels;
        if (twiddles) {
            a = cvec_product(a, cvec_load(twiddles + j));
            b = cvec_product(b, cvec_load_down(twiddles + n - 1 - j));
        }
        if (back) {
            cvec_store(pair[0], cvec_in_turn(a, b, 0));
            cvec_store(pair[1], cvec_in_turn(a, b, 1));
        } else {
            cvec_store(folded + j, a);
            cvec_store_down(folded + n - 1 - j, b);
        }
    }
    for (int64_t m = n - 1 - j; j <= m; j++, m--) {
        const int64_t odd = j < m ? 2 * j + 1 : 2 * j;
        lgf_complex a = *(back ? &folded[j] : &line[2 * j]) + level;
        lgf_complex b = *(back ? &folded[m] : &line[odd]) * sign + level;
        if (twiddles) {
            a = lgf_product(a, twiddles[j]);
            b = lgf_product(b, twiddles[m]);
        }
        *(back ? &line[odd] : &folded[m]) = b;
        *(back ? &line[2 * j] : &folded[j]) = a;
    }
}

/* The level of a line that has none. Adding -0.0 changes no number, so the compiler drops the
 * addition. */
#define NO_LEVEL ((lgf_complex){-0.0, -0.0})

__attribute__((always_inline)) static inline void fold(const lgf_stage *stage, lgf_complex *line,
                                                       lgf_complex *folded, bool back) {
    if (stage->twiddles) {
        fold_by(stage, stage->twiddles, line, folded, back, NO_LEVEL);
    } else {
        fold_by(stage, NULL, line, folded, back, NO_LEVEL);
    }
}

/* A vector of the entries from `at` on, which lie `step` apart, with a step of 1 or -1. */
static inline vec load_along(const lgf_complex *at, ptrdiff_t step) {
    return step > 0 ? cvec_load(at) : cvec_load_down(at);
}

static inline void store_along(lgf_complex *at, ptrdiff_t step, vec z) {
    if (step > 0) {
        cvec_store(at, z);
    } else {
        cvec_store_down(at, z);
    }
}

/* From the DFT of the folded line to the cosine sums, which lie `step` apart. */
__attribute__((always_inline)) static inline void
make_sums(const lgf_stage *stage, const lgf_complex *dft, lgf_complex *sums, ptrdiff_t step) {
    const lgf_complex *rotations = stage->rotations;
    int64_t k = !stage->twiddles;
    int64_t m = stage->length - 1;
    sums[0] = 2 * dft[0];
    for (; cvec_fits(k, k + m); k += CVEC_ENTRIES, m -= CVEC_ENTRIES) {
        const vec turn = cvec_load(rotations + k);
        const vec a = cvec_load(dft + k) + cvec_load_down(dft + m);
        const vec b = vec_times_i(cvec_load(dft + k) - cvec_load_down(dft + m));
        store_along(sums + k * step, step,
                    a * vec_spread_part(turn, 0) + b * vec_spread_part(turn, 1));
        store_along(sums + m * step, -step,
                    b * vec_spread_part(turn, 0) - a * vec_spread_part(turn, 1));
    }
    for (; k <= m; k++, m--) {
        const lgf_complex turn = rotations[k];
        lgf_complex a = dft[k];
        lgf_complex b = dft[m];
        lgf_separate_modes(&a, &b);
        sums[k * step] = a * turn[0] + b * turn[1];
        sums[m * step] = b * turn[0] - a * turn[1];
    }
}

/* The inverse of make_sums. Unless `unit` is NULL, it first takes level * unit off the sums. */
__attribute__((always_inline)) static inline void undo_sums(const lgf_stage *stage,
                                                            const lgf_complex *sums, ptrdiff_t step,
                                                            const lgf_complex *unit,
                                                            lgf_complex level, lgf_complex *dft) {
    const vec levels = cvec_all(level);
    const lgf_complex *rotations = stage->rotations;
    int64_t k = !stage->twiddles;
    int64_t m = stage->length - 1;
    dft[0] = sums[0];
    if (unit) {
        dft[0] -= level * unit[0];
    }
    for (; cvec_fits(k, k + m); k += CVEC_ENTRIES, m -= CVEC_ENTRIES) {
        const vec turn = cvec_load(rotations + k);
        vec low = load_along(sums + k * step, step);
        vec high = load_along(sums + m * step, -step);
        if (unit) {
            low -= levels * load_along(unit + k * step, step);
            high -= levels * load_along(unit + m * step, -step);
        }
        const vec a = low * vec_spread_part(turn, 0) - high * vec_spread_part(turn, 1);
        const vec b = vec_times_i(low * vec_spread_part(turn, 1) + high * vec_spread_part(turn, 0));
        cvec_store(dft + k, a + b);
        cvec_store_down(dft + m, a - b);
    }
    for (; k <= m; k++, m--) {
        const lgf_complex turn = rotations[k];
        lgf_complex low = sums[k * step];
        lgf_complex high = sums[m * step];
        if (unit) {
            low -= level * unit[k * step];
            high -= level * unit[m * step];
        }
        lgf_complex a = low * turn[0] - high * turn[1];
        lgf_complex b = low * turn[1] + high * turn[0];
        lgf_combine_modes(&a, &b);
        dft[k] = a;
        dft[m] = b;
    }
}

static void dct_forward(const lgf_stage *stage, lgf_complex *from, lgf_complex *to) {
    fold(stage, from, to, false);
    lgf_dft_run(stage->dft, to, from);
    if (stage->wall[0] > 0) {
        make_sums(stage, from, to, 1);
    } else {
        make_sums(stage, from, to + stage->span - 1, -1);
    }
}

static void dct_backward(const lgf_stage *stage, lgf_complex *from, lgf_complex *to) {
    if (stage->wall[0] > 0) {
        undo_sums(stage, from, 1, NULL, NO_LEVEL, to);
    } else {
        undo_sums(stage, from + stage->span - 1, -1, NULL, NO_LEVEL, to);
    }
    lgf_dft_run(stage->dft, to, from);
    fold(stage, to, from, true);
}

/* dct_backward for a stage that is_levelled. The lowest mode says how large a constant the line
 * holds, and that constant bypasses the FFT. */
static void levelled_backward(const lgf_stage *stage, lgf_complex *from, lgf_complex *to) {
    const int64_t last = stage->span - 1;
    const lgf_complex level = from[0] / stage->unit_level[0];
    undo_sums(stage, from + last, -1, stage->unit_level + last, level, to);
    lgf_dft_run(stage->dft, to, from);
    fold_by(stage, NULL, to, from, true, level);
}

/* ---- Two even or two odd walls on nodes: the DCT-I and the DST-I ----
 *
 * This is the DFT of the line with its mirror image, which is its own inverse. The known way to
 * halve that length divides by sin(theta), and so loses digits in proportion to the length.
 */

static void mirror_and_transform(const lgf_stage *stage, lgf_complex *from, lgf_complex *to) {
    const int64_t n = stage->period;
    const double sign = stage->wall[0];
    if (sign < 0) {
        from[0] = from[n / 2] = (lgf_complex){0};
    }
    int64_t j = 1;
    for (; cvec_fits(j, n); j += CVEC_ENTRIES) {
        cvec_store_down(from + n - j, sign * cvec_load(from + j));
    }
    for (; j < n / 2; j++) {
        from[n - j] = sign * from[j];
    }
    lgf_dft_run(stage->dft, from, to);
}

static void node_forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    if (stage->direct) {
        LGF_SIMD(lgf_direct_type_one_run)(stage->direct, values + (stage->wall[0] < 0), modes);
        return;
    }
    mirror_and_transform(stage, values, modes);
    for (int64_t t = 0, count = stage->wall[0] < 0 ? stage->modes : 0; t < count; t++) {
        modes[t] = lgf_times_i(modes[t + 1]);
    }
}

static void node_backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    if (stage->direct) {
        LGF_SIMD(lgf_direct_type_one_run)(stage->direct, modes, values + (stage->wall[0] < 0));
        return;
    }
    for (int64_t t = stage->wall[0] < 0 ? stage->modes : 0; t > 0; t--) {
        modes[t] = lgf_times_i(modes[t - 1]);
    }
    mirror_and_transform(stage, modes, values);
}

/* ---- The product with a kernel's transform ---- */

static inline lgf_complex scale(const lgf_factors *factors, int64_t wavenumber, lgf_complex mode) {
    const lgf_complex entry = {factors->channel[0][wavenumber * factors->step],
                               factors->channel[1][wavenumber * factors->step]};
    if (factors->is_complex) {
        return lgf_product(mode, factors->gain * (entry - (lgf_complex){factors->local_part, 0}));
    }
    return mode * (factors->gain * (entry - factors->local_part));
}

/* The commonest case, a Fourier line with one real multiplier for both channels, in SIMD vectors
 * from wavenumber 1 on. Returns the first wavenumber that is left to do.
 */
static int64_t multiply_alike(lgf_factors factors, int64_t count, lgf_complex *modes) {
    int64_t t = 1;
    for (; cvec_fits(t, count); t += CVEC_ENTRIES) {
        vec entries;
        for (int i = 0; i < LANES; i++) {
            entries[i] = factors.channel[0][t + i / 2];
        }
        const vec factor = factors.gain * (entries - factors.local_part);
        const vec mode = cvec_load(modes + t);
        cvec_store(modes + t, cvec_load_down(modes + count - t) * factor);
        cvec_store_down(modes + count - t, mode * factor);
    }
    return t;
}

static void multiply(const lgf_stage *stage, const lgf_factors *given, lgf_complex *modes) {
    const lgf_factors factors = *given;
    const int64_t count = stage->modes;
    const int64_t singles = lgf_stage_is_fourier(stage) ? 1 : count;
    for (int64_t t = 0; t < singles; t++) {
        modes[t] = scale(&factors, t, modes[t]);
    }
    const bool is_alike = singles == 1 && factors.channel[0] == factors.channel[1];
    for (int64_t t = is_alike ? multiply_alike(factors, count, modes) : singles; t <= count / 2;
         t++) {
        const lgf_complex mode = modes[t];
        modes[t] = scale(&factors, t, modes[count - t]);
        modes[count - t] = scale(&factors, t, mode);
    }
}

/* ---- Any line ---- */

static void forward(const lgf_stage *stage, lgf_complex *values, lgf_complex *modes) {
    clear(values, 0, stage->offset + stage->source.first);
    clear(values, stage->offset + stage->source.last + 1, stage->span);
    if (lgf_stage_is_fourier(stage)) {
        fourier_forward(stage, values, modes);
    } else if (!stage->axis.on_nodes) {
        dct_forward(stage, values, modes);
    } else if (stage->odd_walls == 1) {
        dct_backward(stage, values, modes);
    } else {
        node_forward(stage, values, modes);
    }
}

static void backward(const lgf_stage *stage, lgf_complex *modes, lgf_complex *values) {
    if (lgf_stage_is_fourier(stage)) {
        fourier_backward(stage, modes, values);
    } else if (stage->is_levelled) {
        levelled_backward(stage, modes, values);
    } else if (!stage->axis.on_nodes) {
        dct_backward(stage, modes, values);
    } else if (stage->odd_walls == 1) {
        dct_forward(stage, modes, values);
    } else {
        node_backward(stage, modes, values);
    }
    if (lgf_stage_needs_extending(stage)) {
        lgf_stage_extend(stage, values);
    }
}

const lgf_line_transforms LGF_SIMD(lgf_transforms) = {forward, multiply, backward};
