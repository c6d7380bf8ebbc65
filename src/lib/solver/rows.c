/* Two real rows a and b share the transform Z of a + i b. Their own transforms are
 *
 *   2 A(k) = Z(k) + conj Z(-k),   2 B(k) = -i (Z(k) - conj Z(-k)).
 */
#include "lib/solver/rows.h"

#include <math.h>
#include <string.h>

/* Empirical: a block of 256 KiB stays in the second cache, and gives each line a long run. */
enum { BLOCK_ENTRIES = 16640, BLOCK_SLOTS_MIN = 2, BLOCK_SLOTS_MAX = 32, LINES_AHEAD = 8 };

typedef struct row_job {
    lgf_rows pass;
    const void *in;
    void *out;
    double gain;
    double share;   /* of `in` that the last pass adds to `out` */
    ptrdiff_t slot; /* from one transform of a block to the next */
    int64_t rows;   /* in a full block */
} row_job;

/* A slot has one entry to spare, where frequency 0 stands again as frequency dft->length. */
int64_t lgf_block_room(int64_t room) {
    const int64_t least = BLOCK_SLOTS_MIN * lgf_pitch(room + 1);
    return least > BLOCK_ENTRIES ? least : BLOCK_ENTRIES;
}

static void run(lgf_team team, lgf_task *task, row_job job, int rows_in_slot) {
    job.slot = lgf_pitch(job.pass.dft->size + 1);
    const int64_t slots = lgf_block_room(job.pass.dft->size) / job.slot / 2 * 2;
    job.rows = rows_in_slot * (slots < BLOCK_SLOTS_MAX ? slots : BLOCK_SLOTS_MAX);
    lgf_team_run(team, task, &job, lgf_parts(job.pass.count, job.rows));
}

static int64_t rows_in_block(const row_job *job, int64_t block) {
    const int64_t left = job->pass.count - block * job->rows;
    return left < job->rows ? left : job->rows;
}

/* The block's run in line k. The processor cannot foresee the next ones, and is told. */
static lgf_complex *run_in_line(const row_job *job, int64_t block, int64_t k, int64_t last) {
    lgf_complex *start = job->pass.lines + k * job->pass.pitch + block * job->rows;
    if (k + LINES_AHEAD <= last) {
        for (int64_t i = 0; i < rows_in_block(job, block); i += 4) {
            __builtin_prefetch(start + LINES_AHEAD * job->pass.pitch + i);
        }
    }
    return start;
}

static void pad_and_transform(const lgf_rows *pass, lgf_complex *in, lgf_complex *out) {
    memset(in + pass->length, 0, (size_t)(pass->dft->length - pass->length) * sizeof *in);
    lgf_dft_run(pass->dft, in, out);
}

/* Returns the sum of the magnitudes. */
static double interleave(const double *a, const double *b, int64_t length, lgf_complex gains,
                         double *pairs) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t j = 0; j < length; j++) {
        const double real = gains[0] * a[j];
        const double imaginary = gains[1] * b[j];
        pairs[2 * j] = real;
        pairs[2 * j + 1] = imaginary;
        sum += fabs(real) + fabs(imaginary);
    }
    return sum;
}

static void forward_real(const void *context, int64_t block, lgf_worker *worker) {
    const row_job job = *(const row_job *)context;
    const int64_t length = job.pass.length;
    const int64_t padded = job.pass.dft->length;
    const int64_t rows = rows_in_block(&job, block);
    for (int64_t i = 0; i < rows; i += 2) {
        const double *a = (const double *)job.in + (block * job.rows + i) * length;
        const lgf_complex gains = {job.gain, i + 1 < rows ? job.gain : 0};
        const double sum =
            interleave(a, i + 1 < rows ? a + length : a, length, gains, (double *)worker->buffer);
        worker->largest = isnan(sum) ? INFINITY : fmax(worker->largest, sum);
        lgf_complex *slot = worker->block + i / 2 * job.slot;
        pad_and_transform(&job.pass, worker->buffer, slot);
        slot[padded] = slot[0];
    }
    const lgf_complex *slots = worker->block;
    for (int64_t k = 0; k <= padded / 2; k++) {
        lgf_complex *line = run_in_line(&job, block, k, padded / 2);
        const lgf_complex *slot = slots;
        for (int64_t i = 0; i < rows; i += 2, slot += job.slot) {
            const lgf_complex z = slot[k];
            const lgf_complex mirror = slot[padded - k];
            line[i] = z + lgf_conjugate(mirror);
            line[i + 1] = lgf_exchange(mirror - lgf_conjugate(z));
        }
    }
}

/* A line that is its own mirror image is real, but for rounding that the kernel has magnified. That
 * must not pass from one row of a pair to the other. */
static void drop_imaginary_parts(const row_job *job, int64_t block, int64_t k, lgf_complex *slots) {
    const lgf_complex *line = run_in_line(job, block, k, k);
    for (int64_t i = 0; i < rows_in_block(job, block); i += 2) {
        slots[i / 2 * job->slot + k] = (lgf_complex){line[i][0], -line[i + 1][0]};
    }
}

/* From conj A and conj B come conj Z(k) = conj A - i conj B, and conj Z(-k) = A - i B. */
static void backward_real(const void *context, int64_t block, lgf_worker *worker) {
    const row_job job = *(const row_job *)context;
    const int64_t length = job.pass.length;
    const int64_t padded = job.pass.dft->length;
    const int64_t rows = rows_in_block(&job, block);
    lgf_complex *slots = worker->block;
    for (int64_t k = 0; k <= padded / 2; k++) {
        const lgf_complex *line = run_in_line(&job, block, k, padded / 2);
        lgf_complex *slot = slots;
        for (int64_t i = 0; i < rows; i += 2, slot += job.slot) {
            const lgf_complex a = line[i];
            const lgf_complex b = lgf_exchange(line[i + 1]);
            slot[k] = a + lgf_conjugate(b);
            slot[padded - k] = lgf_conjugate(a) - b;
        }
    }
    drop_imaginary_parts(&job, block, 0, slots);
    if (padded % 2 == 0) {
        drop_imaginary_parts(&job, block, padded / 2, slots);
    }
    const double *pairs = (const double *)worker->buffer;
    for (int64_t i = 0; i < rows; i++) {
        if (i % 2 == 0) {
            lgf_dft_run(job.pass.dft, slots + i / 2 * job.slot, worker->buffer);
        }
        double *row = (double *)job.out + (block * job.rows + i) * length;
        const double gain = i % 2 ? -job.gain : job.gain;
        /* With no share any finite numbers will do, and these are in the cache. */
        const double *addend =
            job.share != 0 ? (const double *)job.in + (block * job.rows + i) * length : pairs;
#pragma omp simd
        for (int64_t j = 0; j < length; j++) {
            row[j] = gain * pairs[2 * j + i % 2] + job.share * addend[j];
        }
    }
}

static void forward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job job = *(const row_job *)context;
    const int64_t length = job.pass.length;
    const int64_t padded = job.pass.dft->length;
    const int64_t rows = rows_in_block(&job, block);
    lgf_complex *slots = worker->block;
    for (int64_t i = 0; i < rows; i++) {
        const lgf_complex *row = (const lgf_complex *)job.in + (block * job.rows + i) * length;
        memcpy(worker->buffer, row, (size_t)length * sizeof *row);
        pad_and_transform(&job.pass, worker->buffer, slots + i * job.slot);
    }
    for (int64_t k = 0; k < padded; k++) {
        lgf_complex *line = run_in_line(&job, block, k, padded - 1);
        for (int64_t i = 0; i < rows; i++) {
            line[i] = slots[i * job.slot + k];
        }
    }
}

static void backward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job job = *(const row_job *)context;
    const int64_t length = job.pass.length;
    const int64_t padded = job.pass.dft->length;
    const int64_t rows = rows_in_block(&job, block);
    lgf_complex *slots = worker->block;
    for (int64_t k = 0; k < padded; k++) {
        const lgf_complex *line = run_in_line(&job, block, k, padded - 1);
        for (int64_t i = 0; i < rows; i++) {
            slots[i * job.slot + k] = line[i];
        }
    }
    for (int64_t i = 0; i < rows; i++) {
        lgf_complex *row = (lgf_complex *)job.out + (block * job.rows + i) * length;
        lgf_dft_run(job.pass.dft, slots + i * job.slot, worker->buffer);
        memcpy(row, worker->buffer, (size_t)length * sizeof *row);
    }
}

double lgf_rows_forward_real(lgf_team team, const lgf_rows *pass, const double *rows, double gain) {
    for (int i = 0; i < team.size; i++) {
        team.workers[i].largest = 0;
    }
    run(team, forward_real, (row_job){.pass = *pass, .in = rows, .gain = gain}, 2);
    double largest = 0;
    for (int i = 0; i < team.size; i++) {
        largest = fmax(largest, team.workers[i].largest);
    }
    return largest;
}

void lgf_rows_backward_real(lgf_team team, const lgf_rows *pass, double *rows, double gain,
                            const double *addend, double share) {
    run(team, backward_real,
        (row_job){.pass = *pass, .in = addend, .out = rows, .gain = gain, .share = share}, 2);
}

void lgf_rows_forward(lgf_team team, const lgf_rows *pass, const lgf_complex *rows) {
    run(team, forward, (row_job){.pass = *pass, .in = rows}, 1);
}

void lgf_rows_backward(lgf_team team, const lgf_rows *pass, lgf_complex *rows) {
    run(team, backward, (row_job){.pass = *pass, .out = rows}, 1);
}
