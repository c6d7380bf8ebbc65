#include "lib/kernels/paper/fft_scheme.h"

#include "lib/base/fftw.h"

#include <math.h>

/* Seconds on a Zen 3 core with AVX2, under LGF_PLANNING_QUICK. */
#define CALL_SECONDS 4e-8       /* each transform */
#define POINT_SECONDS 1.9e-9    /* each of its points, up to CACHED_LENGTH */
#define DOUBLING_SECONDS 1.6e-9 /* more, for each doubling of the length past that */
#define SAMPLE_SECONDS 3e-9     /* each point of a block's first transform */
#define TWIDDLE_SECONDS 2e-9    /* each e^(i phi) of a block */
#define TERM_SECONDS 6e-10      /* each term of the sum over residues, for two rows */
#define STORE_SECONDS 4e-10     /* each entry, where a row is contiguous in a packed table */
#define SCATTER_SECONDS 8e-10   /* each entry, where it is not */
#define SETUP_SECONDS 5e-6
#define CACHED_LENGTH 1600.0
#define PRIME_SLOWDOWN 5.0

/* Longer rows come in smaller blocks, to keep a thread's sums within a few doubles a node. */
enum { LONG_ROW = 2048, LONG_ROWS_MAX = 8 };

static double transform_seconds(double length) {
    const double doublings = length > CACHED_LENGTH ? log2(length / CACHED_LENGTH) : 0;
    return CALL_SECONDS + length * (POINT_SECONDS + doublings * DOUBLING_SECONDS);
}

/* Keeps the split N = residues * length if it is the quickest so far. */
static void consider(lgf_fft_scheme *best, double rows, double length, double residues,
                     double slowdown) {
    const double columns = (double)best->columns;
    const double terms = residues > 1 ? columns : 0;
    const double per_pair = slowdown * transform_seconds(length) + terms * TERM_SECONDS;
    const double per_block = length * SAMPLE_SECONDS + terms * TWIDDLE_SECONDS;
    const double seconds =
        SETUP_SECONDS +
        (floor(residues / 2) + 1) * (ceil(rows / 2) * per_pair + (double)best->blocks * per_block) +
        rows * columns * (best->rule.swapped ? STORE_SECONDS : SCATTER_SECONDS);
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
    const double longest = fmin(2 * nodes, 16 * (double)best.columns + CACHED_LENGTH);
    for (int64_t odd = 1; odd <= 5; odd += 4) {
        for (int64_t length = 2 * odd; (double)length <= longest; length *= 2) {
            if (forced == 0 || fmod(nodes, (double)length) == 0) {
                consider(&best, (double)rows, (double)length, ceil(nodes / (double)length), 1);
            }
        }
    }
    if (forced > 0 && forced <= LGF_NODES_MAX) {
        const bool smooth = lgf_fftw_size((int64_t)forced) == (int64_t)forced;
        consider(&best, (double)rows, forced, 1, smooth ? 1 : PRIME_SLOWDOWN);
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
