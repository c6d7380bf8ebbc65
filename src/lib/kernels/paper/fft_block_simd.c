/* One residue at a time goes through all the rows of the block, so that its samples stay in cache
 * and no array has the length N. Complex numbers are interleaved, as FFTW's vector code needs. */
#include "lib/kernels/paper/fft_block.h"

#include "lib/kernels/paper/samples.h"

#include <stdlib.h>

/* Complex numbers in a vector. */
enum { PAIRS = LANES / 2 };

typedef struct block_job {
    const lgf_fft_scheme *scheme;
    const lgf_fft_space *space;
    const lgf_window *block;
    int64_t nodes;
    int64_t pairs; /* of rows */
    int64_t pitch; /* doubles from one pair's sums to the next */
    /* The points of a transform whose samples are not negligible: those near theta = 0 and 2 pi. */
    lgf_range live[2];
} block_job;

/* ---- Samples ---- */

static void store_interleaved(double *to, vec real, vec imaginary) {
    for (int64_t lane = 0; lane < LANES; lane++) {
        to[2 * lane] = real[lane];
        to[2 * lane + 1] = imaginary[lane];
    }
}

/* Sets job->live, in whole vectors, and clears the samples between. */
static void find_live_points(block_job *job) {
    const int64_t length = job->scheme->length;
    const double reach = lgf_rule_reach(&job->scheme->rule, job->block->range[1].first);
    const int64_t each_end = (int64_t)(reach * (double)length) + 1;
    const int64_t gap_first = round_up_to_lanes(each_end);
    const int64_t tail_first = (length - each_end) / LANES * LANES;
    const int64_t gap = tail_first > gap_first ? tail_first - gap_first : 0;
    job->live[0] = (lgf_range){0, gap_first - 1};
    job->live[1] = (lgf_range){gap_first + gap, length - 1};
    memset(job->space->samples + 2 * gap_first, 0, (size_t)gap * sizeof(fftw_complex));
}

static void start_samples(const block_job *job, int64_t residue, lgf_range points) {
    const lgf_rule rule = job->scheme->rule;
    const lgf_fft_space space = *job->space;
    const double nodes = (double)job->nodes;
    const double spacing = (double)job->scheme->residues;
    const int64_t m = job->block->range[1].first;
    for (int64_t j = points.first; j <= points.last; j += LANES) {
        const vec k = ((double)j + vec_lanes()) * spacing + (double)residue;
        const vec folded = vec_max(vec_min(k, nodes - k), vec_all(0));
        const node node = node_at(&rule, folded * (1 / nodes));
        const vec sample = node_sample(node, m);
        store_interleaved(space.samples + 2 * j, sample, sample - sample * node.loss);
        store_interleaved(space.losses + 2 * j, loss_twice(node.loss), loss_twice(node.loss));
    }
}

static void advance_samples(double *samples, const double *losses, lgf_range points) {
    for (int64_t i = 2 * points.first; i <= 2 * points.last; i += LANES) {
        const vec sample = vec_load(samples + i);
        vec_store(samples + i, sample - sample * vec_load(losses + i));
    }
}

/* ---- The sum over residues ---- */

/* e^(i phi) for each n of the block, times `weight`. `first_phase` is that of its first n. */
static void make_twiddles(const block_job *job, int64_t residue, int64_t first_phase,
                          double weight) {
    const double nodes = (double)job->nodes;
    vec phase;
    vec delay; /* a sine is the cosine a quarter of a turn earlier */
    for (int lane = 0; lane < LANES; lane++) {
        phase[lane] = (double)((first_phase + lane / 2 * residue) % job->nodes);
        delay[lane] = lane % 2 == 0 ? 0 : 0.75 * nodes;
    }
    phase = phase_add(phase, delay, nodes);
    const vec increment = vec_all((double)(PAIRS * residue % job->nodes));
    double *twiddles = job->space->twiddles;
    for (int64_t i = 0, end = 2 * job->scheme->columns; i < end; i += LANES) {
        vec_store(twiddles + i, weight * phase_cosine(phase, nodes));
        phase = phase_add(phase, increment, nodes);
    }
}

/* e^(i phi) ahead + e^(-i phi) behind. The numbers in `behind` come in reverse order. */
static vec residue_term(vec twiddle, vec ahead, vec behind) {
    const vec mirrored = vec_reverse_complex(behind);
    return vec_spread_part(twiddle, 0) * (ahead + mirrored) +
           vec_spread_part(twiddle, 1) * vec_times_i(ahead - mirrored);
}

static void add_residue(const block_job *job, double *sums) {
    const int64_t period = 2 * job->scheme->length;
    const double *twiddles = job->space->twiddles;
    double *spectrum = job->space->spectrum;
    for (int64_t i = 0; i < LANES; i++) {
        spectrum[period + i] = spectrum[i];
        spectrum[-1 - i] = spectrum[period - 1 - i];
    }
    int64_t at = 2 * job->block->range[0].first % period;
    for (int64_t i = 0, end = 2 * job->scheme->columns; i < end; at %= period) {
        for (; i < end && at < period; i += LANES, at += LANES) {
            const vec term = residue_term(vec_load(twiddles + i), vec_load(spectrum + at),
                                          vec_load(spectrum + period - at - (LANES - 2)));
            vec_store(sums + i, vec_load(sums + i) + term);
        }
    }
}

/* With one residue the spectrum is the sum. */
static void copy_spectrum(const block_job *job, double *sums) {
    const int64_t length = job->scheme->length;
    int64_t at = job->block->range[0].first % length;
    for (int64_t left = job->scheme->columns; left > 0; at = 0) {
        const int64_t count = left < length - at ? left : length - at;
        memcpy(sums, job->space->spectrum + 2 * at, (size_t)count * sizeof(fftw_complex));
        sums += 2 * count;
        left -= count;
    }
}

static void transform_residue(const block_job *job, fftw_plan transform, int64_t residue) {
    const lgf_fft_space *space = job->space;
    for (int64_t pair = 0; pair < job->pairs; pair++) {
        for (int end = 0; end < 2; end++) {
            if (pair == 0) {
                start_samples(job, residue, job->live[end]);
            } else {
                advance_samples(space->samples, space->losses, job->live[end]);
            }
        }
        fftw_execute_dft(transform, (fftw_complex *)space->samples,
                         (fftw_complex *)space->spectrum);
        if (job->scheme->residues == 1) {
            copy_spectrum(job, space->sums + pair * job->pitch);
        } else {
            add_residue(job, space->sums + pair * job->pitch);
        }
    }
}

/* Returns the array that holds the result. */
static const double *sum_residues(const block_job *job, fftw_plan transform) {
    const lgf_fft_space *space = job->space;
    const int64_t terms = lgf_fft_terms(job->scheme);
    const int64_t count = job->pairs * job->pitch;
    const size_t bytes = (size_t)count * sizeof(double);
    const bool compensated = terms > LGF_FFT_PLAIN_TERMS;
    if (compensated) {
        memset(space->totals, 0, bytes);
        memset(space->excess, 0, bytes);
    }
    int64_t phase = 0;
    for (int64_t residue = 0; residue < terms;) {
        memset(space->sums, 0, bytes);
        for (int i = 0; i < LGF_FFT_PLAIN_TERMS && residue < terms; i++, residue++) {
            const bool own_mirror = residue == 0 || 2 * residue == job->scheme->residues;
            make_twiddles(job, residue, phase, own_mirror ? 0.5 : 1);
            transform_residue(job, transform, residue);
            phase = (phase + job->block->range[0].first) % job->nodes;
        }
        if (compensated) {
            add_compensated(space->totals, space->excess, space->sums, count);
        }
    }
    return compensated ? space->totals : space->sums;
}

/* ---- Into the caller's table, with the inner loop along its shorter stride ---- */

static inline void store_row(double *to, ptrdiff_t stride, const double *sums, double scale,
                             int64_t columns) {
    for (int64_t i = 0; i < columns; i++) {
        to[i * stride] = scale * sums[2 * i];
    }
}

static inline void store_column(double *restrict to, ptrdiff_t stride, const double *sums,
                                int64_t pitch, const double *scales, int64_t rows) {
    int64_t row = 0;
    for (; row + 1 < rows; row += 2, sums += pitch) {
        to[row * stride] = scales[row] * sums[0];
        to[(row + 1) * stride] = scales[row + 1] * sums[1];
    }
    if (row < rows) {
        to[row * stride] = scales[row] * sums[0];
    }
}

static void store_block(const block_job *job, const double *sums) {
    const lgf_window block = *job->block;
    const int64_t columns = lgf_length(block.range[0]);
    const int64_t rows = lgf_length(block.range[1]);
    double scales[LGF_FFT_ROWS_MAX];
    for (int64_t row = 0; row < rows; row++) {
        scales[row] =
            lgf_rule_row_scale(&job->scheme->rule, job->nodes, block.range[1].first + row);
    }
    if (llabs(block.stride[0]) <= llabs(block.stride[1])) {
        for (int64_t row = 0; row < rows; row++) {
            store_row(block.values + row * block.stride[1], block.stride[0],
                      sums + row / 2 * job->pitch + row % 2, scales[row], columns);
        }
    } else {
        for (int64_t column = 0; column < columns; column++) {
            store_column(block.values + column * block.stride[0], block.stride[1],
                         sums + 2 * column, job->pitch, scales, rows);
        }
    }
}

void LGF_SIMD(lgf_fft_block)(const lgf_fft_scheme *scheme, fftw_plan transform,
                             const lgf_fft_space *space, const lgf_window *block) {
    block_job job = {.scheme = scheme,
                     .space = space,
                     .block = block,
                     .nodes = scheme->length * scheme->residues,
                     .pairs = (lgf_length(block->range[1]) + 1) / 2,
                     .pitch = lgf_fft_padded(scheme->columns)};
    find_live_points(&job);
    if (scheme->residues == 1) {
        transform_residue(&job, transform, 0);
        store_block(&job, space->sums);
    } else {
        store_block(&job, sum_residues(&job, transform));
    }
}
