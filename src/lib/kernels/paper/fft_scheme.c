#include "lib/kernels/paper/fft_scheme.h"

#include "lib/base/fftw.h"

#include <math.h>

/* Longer rows come in smaller blocks, to keep a thread's sums within a few doubles a node. */
enum { LONG_ROW = 2048, LONG_ROWS_MAX = 8 };

static double transform_seconds(double length) {
    const double doublings = length > FFT_CACHED_LENGTH ? log2(length / FFT_CACHED_LENGTH) : 0;
    return FFT_CALL_SECONDS + length * (FFT_POINT_SECONDS + doublings * FFT_DOUBLING_SECONDS);
}

/* Keeps the split N = residues * length if it is the quickest so far. */
static void consider(lgf_fft_scheme *best, double rows, double length, double residues,
                     double slowdown) {
    const double columns = (double)best->columns;
    const double terms = residues > 1 ? columns : 0;
    const double per_pair = slowdown * transform_seconds(length) + terms * FFT_TERM_SECONDS;
    const double per_block = length * FFT_SAMPLE_SECONDS + terms * FFT_TWIDDLE_SECONDS;
    const double seconds =
        FFT_SETUP_SECONDS +
        (floor(residues / 2) + 1) * (ceil(rows / 2) * per_pair + (double)best->blocks * per_block) +
        rows * columns * (best->rule.swapped ? FFT_STORE_SECONDS : FFT_SCATTER_SECONDS);
    if (seconds < best->seconds) {
        best->seconds = seconds;
        best->length = (int64_t)fmin(length, LGF_NODES_MAX);
        best->residues = (int64_t)fmin(residues, LGF_NODES_MAX);
    }
}

static lgf_fft_scheme try_axis(const lgf_problem *problem, bool swapped, lgf_range n, lgf_range m) {
    const int64_t most_rows = lgf_length(n) > LONG_ROW ? LONG_ROWS_MAX : LGF_FFT_ROWS_MAX;
    const int64_t rows = lgf_length(m);
    lgf_fft_scheme best = {.rule = lgf_rule_make(problem, swapped),
                           .columns = lgf_length(n),
                           .rows = rows < most_rows ? rows + rows % 2 : most_rows,
                           .blocks = (rows + most_rows - 1) / most_rows,
                           .seconds = INFINITY};
    const double forced = 2 * (double)problem->options.forced_size;
    const double last = (double)n.last;
    const double nodes = forced > 0 ? forced : last + fmax(best.rule.margin, last);
    /* The lengths 2^a and 5 * 2^a. One far above L can only be slower than a shorter one. */
    const double longest = fmin(2 * nodes, 16 * (double)best.columns + FFT_CACHED_LENGTH);
    for (int64_t odd = 1; odd <= 5; odd += 4) {
        for (int64_t length = 2 * odd; (double)length <= longest; length *= 2) {
            if (forced == 0 || fmod(nodes, (double)length) == 0) {
                consider(&best, (double)rows, (double)length, ceil(nodes / (double)length), 1);
            }
        }
    }
    if (forced > 0 && forced <= LGF_NODES_MAX) {
        const bool smooth = lgf_fftw_size((int64_t)forced) == (int64_t)forced;
        consider(&best, (double)rows, forced, 1, smooth ? 1 : FFT_PRIME_SLOWDOWN);
    }
    return best;
}

lgf_fft_scheme lgf_fft_choose_scheme(const lgf_problem *problem, lgf_range n, lgf_range m) {
    const lgf_fft_scheme straight = try_axis(problem, false, n, m);
    if (problem->options.forced_size > 0) {
        return straight;
    }
    const lgf_fft_scheme swapped = try_axis(problem, true, m, n);
    return swapped.seconds < straight.seconds ? swapped : straight;
}
