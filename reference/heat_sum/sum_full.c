/* The kernel of a full Mehrstellen stencil: its right side R, applied to the kernel of its left
 * side. With sums over the axes and their pairs,
 *
 *   R = 1 - sum s_i / 12                                          at order 4,
 *   R = 1 - sum s_i / 12 - sum s_i^2 / 240 + sum s_i s_j / 90     at order 6,
 *
 * where s is the stencil (-1, 2, -1). See Spotz and Carey, Numer. Methods PDE 12 (1996). */
#include "lib/base/memory.h"
#include "reference/heat_sum/sum_evaluate.h"

#include <stdlib.h>

enum {
    DENOMINATOR = 720,
    TAPS_MAX = 25,
    SPARE_BITS = 2 /* the weights of R add up to under 2 in size, and a difference has R twice */
};

typedef struct right_side {
    int count;
    int offset[TAPS_MAX][LGF_AXES_MAX];
    slong weight[TAPS_MAX]; /* over DENOMINATOR */
} right_side;

/* The weight at an offset of the product of s^power along each axis. */
static slong monomial(const int *offset, const int *power) {
    static const int weights[3][3] = {{1}, {2, -1}, {6, -4, 1}};
    slong product = 1;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        product *= weights[power[axis]][abs(offset[axis])];
    }
    return product;
}

static slong weight_at(const sum_kernel *kernel, const int *offset) {
    slong weight = DENOMINATOR * monomial(offset, (int[LGF_AXES_MAX]){0});
    for (int i = 0; i < kernel->axes; i++) {
        int power[LGF_AXES_MAX] = {0};
        power[i] = 1;
        weight -= DENOMINATOR / 12 * monomial(offset, power);
        for (int j = i; j < kernel->axes && kernel->problem->axis[0].stencil.order == 6; j++) {
            power[j]++;
            weight += (j == i ? -DENOMINATOR / 240 : DENOMINATOR / 90) * monomial(offset, power);
            power[j]--;
        }
    }
    return weight;
}

static right_side right_side_of(const sum_kernel *kernel) {
    right_side right = {0};
    for (int cell = 0; cell < 5 * 5 * 5; cell++) {
        const int offset[] = {cell / 25 - 2, cell / 5 % 5 - 2, cell % 5 - 2};
        const slong weight = weight_at(kernel, offset);
        if (weight != 0) {
            for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
                right.offset[right.count][axis] = offset[axis];
            }
            right.weight[right.count++] = weight;
        }
    }
    return right;
}

/* The left kernel at every index that R reaches from the entries. */
typedef struct left_table {
    const sum_kernel *kernel;
    right_side right;
    sum_entry *entries; /* sorted and distinct */
    size_t count;
    arb_ptr values; /* kernel->parts for each */
} left_table;

static sum_entry neighbour(const left_table *left, const sum_entry *entry, int tap) {
    int64_t index[LGF_AXES_MAX];
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        index[axis] = (int64_t)entry->index[axis] + left->right.offset[tap][axis];
    }
    return sum_fold(left->kernel, index);
}

static void keep_distinct(left_table *left) {
    qsort(left->entries, left->count, sizeof *left->entries, sum_compare);
    size_t kept = 0;
    for (size_t i = 0; i < left->count; i++) {
        if (i == 0 || sum_compare(left->entries + i, left->entries + kept - 1) != 0) {
            left->entries[kept] = left->entries[i];
            left->entries[kept].place = (uint32_t)kept;
            kept++;
        }
    }
    left->count = kept;
}

static void add_neighbours(left_table *left, const sum_entry *entry) {
    for (int tap = 0; tap < left->right.count; tap++) {
        left->entries[left->count++] = neighbour(left, entry, tap);
    }
}

static void take_left(void *context, sum_entry *entry, arb_srcptr value) {
    const left_table *left = context;
    const int parts = left->kernel->parts;
    _arb_vec_set(left->values + (size_t)entry->place * (size_t)parts, value, parts);
}

/* Adds sign * DENOMINATOR * R times the left kernel, at an entry. The sum is exact. */
static void apply_right(arb_ptr sum, const left_table *left, const sum_entry *entry, int sign) {
    const int parts = left->kernel->parts;
    for (int tap = 0; tap < left->right.count; tap++) {
        const sum_entry key = neighbour(left, entry, tap);
        const sum_entry *found = bsearch(&key, left->entries, left->count, sizeof key, sum_compare);
        for (int part = 0; part < parts; part++) {
            arb_addmul_si(sum + part, left->values + (size_t)found->place * (size_t)parts + part,
                          sign * left->right.weight[tap], ARF_PREC_EXACT);
        }
    }
}

/* The weights of R add up to 1, so a difference is R times the left difference, less that at the
 * origin. */
static void take_full(const sum_batch *batch, const left_table *left, sum_entry *entries,
                      size_t count) {
    const int parts = left->kernel->parts;
    arb_ptr value = _arb_vec_init(parts);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || sum_compare(entries + i, entries + i - 1) != 0) {
            _arb_vec_zero(value, parts);
            apply_right(value, left, entries + i, 1);
            if (left->kernel->subtracts) {
                apply_right(value, left, &(sum_entry){0}, -1);
            }
            for (int part = 0; part < parts; part++) {
                arb_div_ui(value + part, value + part, DENOMINATOR,
                           BOUND_BITS + FLINT_ABS(batch->exponent));
            }
        }
        batch->take(batch->context, entries + i, value);
    }
    _arb_vec_clear(value, parts);
}

lgf_status sum_evaluate_full(const sum_batch *batch, sum_entry *entries, size_t count) {
    const sum_kernel *kernel = batch->kernel;
    qsort(entries, count, sizeof *entries, sum_compare);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        distinct += i == 0 || sum_compare(entries + i, entries + i - 1) != 0;
    }
    left_table left = {kernel, right_side_of(kernel), .count = 0};
    left.entries = lgf_allocate((distinct + 1) * (size_t)left.right.count, sizeof *left.entries);
    if (!left.entries) {
        return LGF_NO_MEMORY;
    }
    if (kernel->subtracts) {
        add_neighbours(&left, &(sum_entry){0});
    }
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || sum_compare(entries + i, entries + i - 1) != 0) {
            add_neighbours(&left, entries + i);
        }
    }
    keep_distinct(&left);
    const slong balls = (slong)left.count * kernel->parts;
    left.values = _arb_vec_init(balls);
    sum_batch left_batch = *batch;
    left_batch.exponent -= SPARE_BITS;
    left_batch.take = take_left;
    left_batch.context = &left;
    const size_t skipped = kernel->subtracts; /* a difference is 0 at the origin, which is first */
    const lgf_status status =
        sum_evaluate(&left_batch, left.entries + skipped, left.count - skipped);
    if (status == LGF_OK) {
        qsort(left.entries, left.count, sizeof *left.entries, sum_compare);
        take_full(batch, &left, entries, count);
    }
    _arb_vec_clear(left.values, balls);
    free(left.entries);
    return status;
}
