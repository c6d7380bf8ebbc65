/* Runs the transforms that are computed as plain sums. */
#include "lib/solver/transform/direct.h"

#include "lib/solver/transform/complex_vector.h"

/* Three vectors of sums for each part and channel leave 4 of 16 registers for the factors. */
enum { PANEL_MAX = 3, SIDE_MAX = LGF_DIRECT_MAX / 2 + 8 };

/* The even and the odd part of a line, before and after the matrices. */
typedef struct line_parts {
    _Alignas(64) double sums[2][2][SIDE_MAX]; /* by part and channel */
    lgf_complex entries[SIDE_MAX][2];
} line_parts;

/* `width` vectors of sums from the column `first` on. */
__attribute__((always_inline)) static inline void
sum_panel(const lgf_direct *direct, ptrdiff_t first, int width, line_parts *line) {
    vec sums[2][2][PANEL_MAX] = {0};
    const ptrdiff_t pitch = direct->pitch;
    const double *columns[] = {direct->matrix[0] + first, direct->matrix[1] + first};
    /* The low modes of a smooth u are the large terms. Coming last, they are rounded least. */
    for (int64_t j = direct->side - 1; j >= 0; j--) {
        for (int part = 0; part < 2; part++) {
            const double *entry = (const double *)&line->entries[j][part];
            for (ptrdiff_t i = 0; i < width; i++) {
                const vec weights = vec_load(columns[part] + j * pitch + i * LANES);
                sums[part][0][i] += weights * entry[0];
                sums[part][1][i] += weights * entry[1];
            }
        }
    }
    for (int part = 0; part < 2; part++) {
        for (ptrdiff_t i = 0; i < width; i++) {
            vec_store(line->sums[part][0] + first + i * LANES, sums[part][0][i]);
            vec_store(line->sums[part][1] + first + i * LANES, sums[part][1][i]);
        }
    }
}

/* Each width is a constant in its call, so that the sums stay in registers. A panel of width 1
 * waits on its own additions, so 4 vectors go as 2 and 2. */
static void apply_matrices(const lgf_direct *direct, line_parts *line) {
    int64_t left = (direct->side + LANES - 1) / LANES;
    ptrdiff_t first = 0;
    for (; left >= PANEL_MAX && left != 4;
         left -= PANEL_MAX, first += (ptrdiff_t)PANEL_MAX * LANES) {
        sum_panel(direct, first, PANEL_MAX, line);
    }
    for (; left >= 2; left -= 2, first += (ptrdiff_t)2 * LANES) {
        sum_panel(direct, first, 2, line);
    }
    if (left > 0) {
        sum_panel(direct, first, 1, line);
    }
}

static inline lgf_complex sum_of(const line_parts *line, int part, int64_t k) {
    return (lgf_complex){line->sums[part][0][k], line->sums[part][1][k]};
}

void LGF_SIMD(lgf_direct_dft_run)(const lgf_direct *direct, const lgf_complex *in,
                                  lgf_complex *out) {
    const int64_t count = direct->count;
    const int64_t side = direct->side;
    line_parts line;
    for (int64_t j = 0; j < side; j++) {
        const lgf_complex partner = in[j > 0 ? count - j : 0];
        line.entries[j][0] = in[j] + partner;
        line.entries[j][1] = lgf_times_i(in[j] - partner);
    }
    apply_matrices(direct, &line);
    out[0] = sum_of(&line, 0, 0);
    for (int64_t k = 1; k < side; k++) {
        out[count - k] = sum_of(&line, 0, k) - sum_of(&line, 1, k);
        out[k] = sum_of(&line, 0, k) + sum_of(&line, 1, k);
    }
}

/* Where one matrix serves both parts, the differences alternate in sign, and their outputs come in
 * reverse. */
void LGF_SIMD(lgf_direct_type_one_run)(const lgf_direct *direct, const lgf_complex *in,
                                       lgf_complex *out) {
    const int64_t count = direct->count;
    const int64_t side = direct->side;
    const bool is_shared = direct->matrix[0] == direct->matrix[1];
    line_parts line;
    for (int64_t j = 0; j < side; j++) {
        const lgf_complex partner = in[count - 1 - j];
        line.entries[j][0] = in[j] + partner;
        line.entries[j][1] = is_shared && j % 2 ? partner - in[j] : in[j] - partner;
    }
    apply_matrices(direct, &line);
    for (int64_t k = 0; k < count / 2; k++) {
        out[2 * k] = sum_of(&line, 0, k);
        out[is_shared ? count - 1 - 2 * k : 2 * k + 1] = sum_of(&line, 1, k);
    }
    if (!is_shared) {
        out[count - 1] = sum_of(&line, 0, side - 1);
    }
}
