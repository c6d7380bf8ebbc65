/* A line made from complex rows holds one mode of each. A line made from real rows holds two modes
 * of each, in its two channels: the cosine and the sine of one wavenumber, or between walls two
 * neighbouring wavenumbers.
 */
#include "lib/solver/passes/transpose.h"

#include "lib/solver/passes/prefetch.h"

enum { LINES_AHEAD = 8 };

/* Where the entries of this tile start in a line. Prefetches a later line: the stride defeats the
 * hardware prefetcher.
 */
static lgf_complex *run_in_line(const lgf_transposition *tile, int64_t line, int64_t lines) {
    lgf_complex *start = tile->lines + line * tile->pitch;
    if (line + LINES_AHEAD < lines) {
        lgf_prefetch(start + LINES_AHEAD * tile->pitch, 2 * tile->rows);
    }
    return start;
}

/* The place in a buffer of a line's mode. Fourier modes make lines in the order 0, 1, -1, 2, -2,
 * ..., and on the way back k and -k change places.
 */
static int64_t place_of(const lgf_stage *stage, int64_t line, bool backward) {
    if (!lgf_stage_is_fourier(stage) || line == 0) {
        return line;
    }
    const int64_t wavenumber = (line + 1) / 2;
    return line % 2 != backward ? wavenumber : stage->period - wavenumber;
}

/* From buffers that each hold two real rows to lines that each hold two modes of one row. The mode
 * after the last is set first, so that the loop needs no special case. */
static inline void split_rows(lgf_transposition tile, const lgf_stage stage, bool is_fourier) {
    for (int64_t i = 0; i < tile.rows; i += 2) {
        lgf_complex *buffer = tile.buffers + i / 2 * stage.buffer_length;
        buffer[stage.modes] = is_fourier ? buffer[0] : (lgf_complex){0};
    }
    for (int64_t k = 0; k < stage.lines; k++) {
        lgf_complex *line = run_in_line(&tile, k, stage.lines);
        const lgf_complex *buffer = tile.buffers;
        for (int64_t i = 0; i < tile.rows; i += 2, buffer += stage.buffer_length) {
            lgf_complex a = buffer[is_fourier ? k : 2 * k];
            lgf_complex b = buffer[is_fourier ? stage.modes - k : 2 * k + 1];
            if (is_fourier) {
                lgf_separate_modes(&a, &b);
            }
            line[i] = (lgf_complex){a[0], b[0]};
            line[i + 1] = (lgf_complex){a[1], b[1]};
        }
    }
}

/* The inverse of split_rows. */
static inline void join_rows(lgf_transposition tile, const lgf_stage stage, bool is_fourier) {
    for (int64_t k = 0; k < stage.lines; k++) {
        lgf_complex *line = run_in_line(&tile, k, stage.lines);
        if (tile.rows % 2) {
            line[tile.rows] = line[tile.rows - 1];
        }
        /* The angles 0 and pi have no sine. That channel holds rounding which the kernel has
         * magnified, and which must not pass from one row of a pair to the other.
         */
        const bool lacks_sine = is_fourier && (k == 0 || 2 * k == stage.modes);
        for (int64_t i = 0; lacks_sine && i < tile.rows + tile.rows % 2; i++) {
            line[i][1] = 0;
        }
        lgf_complex *buffer = tile.buffers;
        for (int64_t i = 0; i < tile.rows; i += 2, buffer += stage.buffer_length) {
            lgf_complex a = {line[i][0], line[i + 1][0]};
            lgf_complex b = {line[i][1], line[i + 1][1]};
            if (is_fourier) {
                lgf_combine_modes(&a, &b);
            }
            buffer[is_fourier ? k : 2 * k] = a;
            buffer[is_fourier ? stage.modes - k : 2 * k + 1] = b;
        }
    }
}

/* The plain transposition, for complex rows. */
static inline void move_modes(lgf_transposition tile, const lgf_stage stage, bool backward) {
    for (int64_t k = 0; k < stage.lines; k++) {
        lgf_complex *line = run_in_line(&tile, k, stage.lines);
        lgf_complex *mode = tile.buffers + place_of(&stage, k, backward);
        for (int64_t i = 0; i < tile.rows; i++, mode += stage.buffer_length) {
            *(backward ? mode : line + i) = *(backward ? line + i : mode);
        }
    }
}

void lgf_buffers_to_lines(const lgf_transposition *tile) {
    if (tile->stage->packing != LGF_PACKING_TWO_ROWS) {
        move_modes(*tile, *tile->stage, false);
    } else if (lgf_stage_is_fourier(tile->stage)) {
        split_rows(*tile, *tile->stage, true);
    } else {
        split_rows(*tile, *tile->stage, false);
    }
}

void lgf_lines_to_buffers(const lgf_transposition *tile) {
    if (tile->stage->packing != LGF_PACKING_TWO_ROWS) {
        move_modes(*tile, *tile->stage, true);
    } else if (lgf_stage_is_fourier(tile->stage)) {
        join_rows(*tile, *tile->stage, true);
    } else {
        join_rows(*tile, *tile->stage, false);
    }
}
