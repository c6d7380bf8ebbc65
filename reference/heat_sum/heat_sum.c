#include "reference/heat_sum/heat_sum.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "reference/heat_sum/sum_evaluate.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    TILE_ENTRIES = 1 << 16, /* a window is proved in tiles of at most this many entries, */
    LIST_ENTRIES = 1 << 20, /* and a list in pieces of this many */
    ATTEMPTS_MAX = 6,
    FINISHED = -1, /* in place of an entry's attempts */
    SPARE_BITS = 4,
    TERM_GUARD_BITS = 24,
    COST_SAMPLES = 32
};

/* Beyond this many bits below the kernel's scale, all work is refused anyway. */
#define BITS_MAX 1e7

/* The proof of a tile of a window, or of a piece of a list. */
typedef struct piece_proof {
    const sum_kernel *kernel;
    const ball_entries *entries;
    ball_sink sink;
    lgf_range tile[LGF_AXES_MAX];
    size_t first;    /* of the list */
    slong exponent;  /* of the batch in hand */
    double scale;    /* log2 of ball_log_scale's size */
    double absolute; /* log2 of the goal's absolute accuracy */
    sum_decay decay; /* the latest bound, which often serves the next entry too */
    atomic_bool too_wide;
} piece_proof;

static piece_proof proof_of(const sum_kernel *kernel, const ball_entries *entries) {
    return (piece_proof){kernel, entries, .scale = ball_log_scale(kernel->problem) / M_LN2,
                         .absolute = floor(kernel->task->goal.log_absolute / M_LN2),
                         .decay = {.front = INFINITY}};
}

/* The index of an entry of the piece, and its place in the whole request. */
static size_t locate(const piece_proof *proof, size_t place, int64_t *index) {
    const ball_entries *entries = proof->entries;
    if (entries->points) {
        ball_entries_index(entries, proof->first + place, index);
        return proof->first + place;
    }
    ball_entries tile = ball_entries_window(LGF_AXES_MAX, proof->tile);
    ball_entries_index(&tile, place, index);
    return ball_entries_place(entries, index);
}

static void deliver(const piece_proof *proof, sum_entry *entry, arb_srcptr value) {
    int64_t index[LGF_AXES_MAX];
    proof->sink.take(proof->sink.target, locate(proof, entry->place, index), value);
    entry->attempts = FINISHED;
}

/* Returns true for an entry that is exactly 0, or that the decay puts under the absolute accuracy.
 * *bound is then log2 of its radius about 0. Any other entry gets its exponent, from a guess at its
 * size. */
static bool is_settled(piece_proof *proof, sum_entry *entry, double *bound) {
    const sum_kernel *kernel = proof->kernel;
    const int64_t index[] = {entry->index[0], entry->index[1], entry->index[2]};
    const double distance = (double)(index[0] + index[1] + index[2]);
    if (kernel->subtracts && distance == 0 &&
        (kernel->problem->options.difference || kernel->problem->axis[2].length == 1)) {
        *bound = -INFINITY;
        return true;
    }
    if (!(proof->decay.front - sum_decay_bits(&proof->decay, index) <= proof->absolute)) {
        proof->decay = sum_decay_towards(kernel, index);
    }
    const double decayed = sum_decay_bits(&proof->decay, index);
    *bound = ceil(proof->decay.front - decayed);
    const double size = proof->scale - decayed - log2(1 + distance) - SPARE_BITS;
    const double wanted = fmax(proof->absolute, size - (double)kernel->task->goal.bits);
    entry->exponent = (int32_t)floor(fmax(-BITS_MAX, fmin(wanted, proof->scale)));
    return *bound <= proof->absolute;
}

/* Delivers a ball that is tight enough, or else lowers the entry's exponent by what is missing. If
 * the ball has 0 in it that is not known, and the bits are doubled. */
static void take_attempt(void *context, sum_entry *entry, arb_srcptr value) {
    piece_proof *proof = context;
    const double missing = ball_missing_bits(value, &proof->kernel->task->goal);
    if (missing <= 0 || ++entry->attempts == ATTEMPTS_MAX) {
        if (missing > 0) {
            proof->too_wide = true;
        }
        deliver(proof, entry, value);
    } else {
        const double doubling = fmax(64, proof->scale - (double)proof->exponent);
        entry->exponent =
            (int32_t)((double)proof->exponent - fmin(missing + 2 * SPARE_BITS, doubling));
    }
}

static sum_batch batch_for(piece_proof *proof, slong exponent, int attempts, int64_t reach) {
    const sum_kernel *kernel = proof->kernel;
    /* An index multiplies the rounding error of a Bessel function's argument. */
    const slong term_precision = kernel->task->goal.bits + TERM_GUARD_BITS + 32L * attempts +
                                 (slong)FLINT_BIT_COUNT((ulong)reach);
    return (sum_batch){kernel,
                       exponent,
                       kernel->positive ? FLINT_MAX(term_precision, SUM_FIXED_BITS) : WORD_MAX,
                       kernel->problem->options.threads,
                       take_attempt,
                       .context = proof};
}

/* Attempts the entries that need the fewest bits, and those that need up to half as many more. */
static lgf_status attempt_easiest(piece_proof *proof, sum_entry *entries, size_t count) {
    slong easiest = entries->exponent;
    for (size_t i = 1; i < count; i++) {
        easiest = FLINT_MAX(easiest, entries[i].exponent);
    }
    const double hardest = (double)easiest - fmax(48, (proof->scale - (double)easiest) / 2);
    size_t chosen = 0;
    int attempts = 0;
    int64_t reach = 0;
    proof->exponent = easiest;
    for (size_t i = 0; i < count; i++) {
        const sum_entry entry = entries[i];
        if (entry.exponent >= hardest) {
            proof->exponent = FLINT_MIN(proof->exponent, entry.exponent);
            attempts = FLINT_MAX(attempts, entry.attempts);
            reach = FLINT_MAX(reach, (int64_t)entry.index[0] + entry.index[1] + entry.index[2]);
            entries[i] = entries[chosen];
            entries[chosen++] = entry;
        }
    }
    const sum_batch batch = batch_for(proof, proof->exponent, attempts, reach);
    return proof->kernel->problem->axis[0].stencil.kind == LGF_STENCIL_MEHRSTELLEN
               ? sum_evaluate_full(&batch, entries, chosen)
               : sum_evaluate(&batch, entries, chosen);
}

/* `entries` has room for the piece. */
static lgf_status prove_piece(piece_proof *proof, sum_entry *entries, size_t count) {
    const int parts = proof->kernel->parts;
    arb_ptr zero = _arb_vec_init(parts);
    size_t pending = 0;
    for (size_t place = 0; place < count; place++) {
        int64_t index[LGF_AXES_MAX];
        double bound = 0;
        locate(proof, place, index);
        sum_entry *entry = entries + pending;
        *entry = sum_fold(proof->kernel, index);
        entry->place = (uint32_t)place;
        if (!is_settled(proof, entry, &bound)) {
            pending++;
            continue;
        }
        for (int part = 0; part < parts; part++) {
            mag_set_ui_2exp_si(arb_radref(zero + part), isfinite(bound), (slong)fmax(bound, -1e15));
        }
        deliver(proof, entry, zero);
    }
    _arb_vec_clear(zero, parts);
    lgf_status status = LGF_OK;
    while (pending > 0 && status == LGF_OK) {
        status = attempt_easiest(proof, entries, pending);
        const size_t attempted = pending;
        pending = 0;
        for (size_t i = 0; i < attempted; i++) {
            if (entries[i].attempts != FINISHED) {
                entries[pending++] = entries[i];
            }
        }
    }
    return status;
}

/* The lengths of a window's tiles: nearly a cube, which has the fewest factors for its entries. */
static void tile_lengths(int64_t *length, const ball_entries *entries) {
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        length[axis] = lgf_length(entries->ranges[axis]);
    }
    while ((double)length[0] * (double)length[1] * (double)length[2] > TILE_ENTRIES) {
        int longest = 0;
        for (int axis = 1; axis < LGF_AXES_MAX; axis++) {
            longest = length[axis] > length[longest] ? axis : longest;
        }
        length[longest] = (length[longest] + 1) / 2;
    }
}

static lgf_status prove_window(piece_proof *proof, sum_entry *room) {
    const lgf_range *ranges = proof->entries->ranges;
    int64_t length[LGF_AXES_MAX];
    int64_t corner[] = {ranges[0].first, ranges[1].first, ranges[2].first};
    tile_lengths(length, proof->entries);
    lgf_status status = LGF_OK;
    while (status == LGF_OK && corner[0] <= ranges[0].last) {
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            proof->tile[axis] = (lgf_range){
                corner[axis], FLINT_MIN(corner[axis] + length[axis] - 1, ranges[axis].last)};
        }
        status = prove_piece(proof, room, (size_t)lgf_entries(LGF_AXES_MAX, proof->tile));
        int axis = LGF_AXES_MAX - 1;
        for (; axis > 0 && proof->tile[axis].last == ranges[axis].last; axis--) {
            corner[axis] = ranges[axis].first;
        }
        corner[axis] += length[axis];
    }
    return status;
}

static lgf_status prove_list(piece_proof *proof, sum_entry *room) {
    const size_t count = proof->entries->count;
    lgf_status status = LGF_OK;
    for (; status == LGF_OK && proof->first < count; proof->first += LIST_ENTRIES) {
        status = prove_piece(proof, room, FLINT_MIN(LIST_ENTRIES, count - proof->first));
    }
    return status;
}

lgf_status heat_sum_prove(const ball_task *task, const ball_entries *entries, ball_sink sink) {
    const double most = entries->points ? LIST_ENTRIES : TILE_ENTRIES;
    sum_entry *room =
        lgf_allocate(1 + (size_t)fmin(most, ball_entries_count(entries)), sizeof *room);
    if (!room) {
        return LGF_NO_MEMORY;
    }
    sum_kernel kernel;
    sum_kernel_init(&kernel, task);
    piece_proof proof = proof_of(&kernel, entries);
    proof.sink = sink;
    lgf_status status = entries->points ? prove_list(&proof, room) : prove_window(&proof, room);
    if (status == LGF_OK && proof.too_wide) {
        status = LGF_FAIL(LGF_INACCURATE, "the heat sum did not reach %ld bits at every entry",
                          (long)task->goal.bits);
    }
    sum_kernel_clear(&kernel);
    free(room);
    return status;
}

/* One of COST_SAMPLES entries that are spread over a request. Those of a window start with its
 * nearest and its furthest corner. */
static void sample_index(const ball_entries *entries, int sample, int64_t *index) {
    static const double irrational[] = {0.8191725134, 0.6710436067, 0.5497004779};
    if (entries->points) {
        const size_t place = (entries->count - 1) * (size_t)sample / (COST_SAMPLES - 1);
        ball_entries_index(entries, place, index);
        return;
    }
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        const lgf_range folded = lgf_fold(entries->ranges[axis]);
        const double fraction = sample < 2 ? sample : fmod(sample * irrational[axis], 1);
        index[axis] = folded.first + (int64_t)(fraction * (double)(folded.last - folded.first));
    }
}

/* How many integers lie between the least and the greatest distance of a list along an axis. */
static double list_span(const ball_entries *entries, int axis) {
    int64_t least = INT64_MAX;
    int64_t greatest = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const int64_t distance = llabs(entries->points[LGF_AXES_MAX * i + (size_t)axis]);
        least = FLINT_MIN(least, distance);
        greatest = FLINT_MAX(greatest, distance);
    }
    return (double)(greatest - least + 1);
}

/* The shape of one piece, whose indices go up to `reach`. Returns how many entries it stands for.
 */
static double piece_shape(sum_shape *shape, const sum_kernel *kernel, const ball_entries *entries) {
    int64_t length[LGF_AXES_MAX];
    double count = fmin(LIST_ENTRIES, (double)entries->count);
    if (!entries->points) {
        tile_lengths(length, entries);
        count = (double)(length[0] * length[1] * length[2]);
    }
    double box = 1;
    for (int axis = 0; axis < kernel->axes; axis++) {
        const double along =
            entries->points ? fmin(count, list_span(entries, axis)) : (double)length[axis];
        const double indices = fmin(along, (double)shape->reach[axis] + 1);
        double *shared = &shape->indices[kernel->twin[axis]];
        *shared = fmax(*shared, fmin(*shared + indices, (double)shape->reach[axis] + 1));
        shape->rows = fmin(count, box);
        box *= indices;
    }
    shape->entries = fmin(count, box);
    /* Symmetry saves the most in a single piece that starts at the origin. */
    for (int axis = 1; axis < kernel->axes && count == ball_entries_count(entries); axis++) {
        if (kernel->twin[axis] != axis &&
            shape->indices[kernel->twin[axis]] > (double)shape->reach[axis]) {
            shape->entries /= 2;
        }
    }
    return count;
}

/* Every tile, or piece of a list, is taken to cost as much as the hardest sampled entry would make
 * it, scaled by the samples' mean number of bits. */
lgf_cost heat_sum_cost(const ball_task *task, const ball_entries *entries) {
    const double count = ball_entries_count(entries);
    sum_kernel kernel;
    sum_kernel_init(&kernel, task);
    piece_proof proof = proof_of(&kernel, entries);
    sum_shape shape = {0};
    slong exponent = WORD_MAX;
    double bits = 0;
    for (int sample = 0; sample < COST_SAMPLES && count > 0; sample++) {
        int64_t index[LGF_AXES_MAX];
        double bound = 0;
        sample_index(entries, sample, index);
        sum_entry entry = sum_fold(&kernel, index);
        if (!is_settled(&proof, &entry, &bound)) {
            exponent = FLINT_MIN(exponent, entry.exponent);
            bits += (1 + proof.scale - entry.exponent) / COST_SAMPLES;
            for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
                shape.reach[axis] = FLINT_MAX(shape.reach[axis], entry.index[axis]);
            }
        }
    }
    lgf_cost cost = {0, 0};
    if (bits > 0) {
        const sum_batch batch =
            batch_for(&proof, exponent, 0, shape.reach[0] + shape.reach[1] + shape.reach[2]);
        const double pieces = count / piece_shape(&shape, &kernel, entries);
        cost = sum_batch_cost(&batch, &shape);
        cost.seconds *= fmax(1, pieces * bits / (1 + proof.scale - (double)exponent));
        cost.bytes /=
            fmax(1, fmax(shape.indices[0], fmax(shape.indices[1], shape.indices[2])) / 32);
    }
    cost.seconds += count * SUM_ENTRY_SECONDS;
    sum_kernel_clear(&kernel);
    return cost;
}

double heat_sum_decay_bits(const ball_task *task) {
    const int64_t index[] = {task->goal.n, task->goal.m, task->goal.l};
    sum_kernel kernel;
    sum_kernel_init(&kernel, task);
    const sum_decay decay = sum_decay_towards(&kernel, index);
    sum_kernel_clear(&kernel);
    return sum_decay_bits(&decay, index);
}
