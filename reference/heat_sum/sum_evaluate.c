#include "reference/heat_sum/sum_evaluate.h"

#include "lib/base/memory.h"
#include "reference/heat_sum/sum_fixed.h"

#include <stdlib.h>
#include <string.h>

enum {
    FACTOR_BYTES_MAX = 32 << 20, /* a batch with more is cut in two, */
    INDICES_MIN = 32,            /* unless no axis has more distinct indices than this */
    RUN_ENTRIES = 512            /* what a thread takes at a time */
};

sum_entry sum_fold(const sum_kernel *kernel, const int64_t *index) {
    sum_entry entry = {0};
    for (int i = 0; i < kernel->axes; i++) {
        const lgf_axis *axis = &kernel->problem->axis[i];
        const int64_t n = axis->periodic ? llabs(index[i]) % axis->length : llabs(index[i]);
        entry.index[i] = (int32_t)(axis->periodic && 2 * n > axis->length ? axis->length - n : n);
    }
    for (int i = 0; i < kernel->axes; i++) {
        for (int j = i + 1; j < kernel->axes; j++) {
            if (kernel->twin[i] == kernel->twin[j] && entry.index[i] > entry.index[j]) {
                const int32_t greater = entry.index[i];
                entry.index[i] = entry.index[j];
                entry.index[j] = greater;
            }
        }
    }
    return entry;
}

/* How many leading indices two entries have in common. */
static int common_axes(const sum_entry *a, const sum_entry *b) {
    int axis = 0;
    while (axis < LGF_AXES_MAX && a->index[axis] == b->index[axis]) {
        axis++;
    }
    return axis;
}

int sum_compare(const void *a, const void *b) {
    const int axis = common_axes(a, b);
    return axis == LGF_AXES_MAX
               ? 0
               : ((const sum_entry *)a)->index[axis] - ((const sum_entry *)b)->index[axis];
}

static int compare_indices(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

/* Sorts the indices, drops repeats, and counts the rest. A small hash table drops most repeats
 * before the sort. */
static size_t sort_distinct(int32_t *indices, size_t count) {
    enum { RECENT = 1024 };
    int32_t recent[RECENT];
    memset(recent, -1, sizeof recent);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t n = indices[i];
        if (recent[n % RECENT] != n) {
            indices[kept++] = recent[n % RECENT] = n;
        }
    }
    qsort(indices, kept, sizeof *indices, compare_indices);
    size_t distinct = 0;
    for (size_t i = 0; i < kept; i++) {
        if (i == 0 || indices[i] != indices[distinct - 1]) {
            indices[distinct++] = indices[i];
        }
    }
    return distinct;
}

/* The distinct indices along all axes whose twin is `axis`. A kernel that subtracts needs 0 too. */
static size_t list_indices(int32_t *indices, const sum_kernel *kernel, int axis,
                           const sum_entry *entries, size_t count) {
    size_t found = 0;
    if (kernel->subtracts) {
        indices[found++] = 0;
    }
    for (int other = axis; other < kernel->axes; other++) {
        for (size_t i = 0; kernel->twin[other] == axis && i < count; i++) {
            indices[found++] = entries[i].index[other];
        }
    }
    return sort_distinct(indices, found);
}

/* What all entries of a batch share. Only an axis that is its own twin has factors. */
typedef struct shared_terms {
    const sum_batch *batch;
    sum_rule rule;
    sum_factors factors[LGF_AXES_MAX];
    slong columns; /* of the near nodes */
    slong precision;
    arb_ptr constant; /* what each entry adds to its dot product, with the rule's error */
    sum_fixed fixed;
} shared_terms;

static void multiply(arb_ptr result, arb_srcptr x, arb_srcptr y, slong count, int parts,
                     slong precision) {
    for (slong i = 0; i < count; i++) {
        if (parts == 1) {
            arb_mul(result + i, x + i, y + i, precision);
        } else {
            acb_mul((acb_ptr)result + i, (acb_srcptr)x + i, (acb_srcptr)y + i, precision);
        }
    }
}

/* Adds the origin's terms at some nodes to the constant, as `factors` has them in its first row.
 * The last axis gives factor_sign * h_0, less 1 / period if `less_mean` is set. */
static void add_origin(shared_terms *shared, const sum_factors *factors, int factor_sign,
                       bool less_mean) {
    const sum_kernel *kernel = shared->batch->kernel;
    const int last = kernel->axes - 1;
    const int parts = kernel->parts;
    const slong columns = sum_factors_columns(factors);
    const slong precision = shared->precision;
    arb_ptr product = _arb_vec_init(columns * parts);
    arb_ptr closing = _arb_vec_init(columns * parts);
    arb_t mean;
    arb_init(mean);
    _arb_vec_set(product, shared->rule.weights + shared->rule.node[factors->first].column * parts,
                 columns * parts);
    for (int axis = 0; axis < last; axis++) {
        multiply(product, product, factors[kernel->twin[axis]].balls, columns, parts, precision);
    }
    if (less_mean) {
        arb_set_si(mean, kernel->problem->axis[last].length);
        arb_inv(mean, mean, precision);
    }
    for (slong i = 0; i < columns * parts; i++) {
        arb_mul_si(closing + i, factors[kernel->twin[last]].balls + i, factor_sign, precision);
        if (i % parts == 0) {
            arb_sub(closing + i, closing + i, mean, precision);
        }
    }
    sum_dot(shared->constant, shared->constant, product, closing, columns, parts, precision);
    _arb_vec_clear(product, columns * parts);
    _arb_vec_clear(closing, columns * parts);
    arb_clear(mean);
}

/* At the near nodes the constant holds what the kernel subtracts. At the far ones it holds the
 * origin's terms, which stand in for those of every entry. A difference has no far nodes. */
static void find_constant(shared_terms *shared) {
    static const int32_t origin = 0;
    const sum_kernel *kernel = shared->batch->kernel;
    const sum_plan *plan = &shared->rule.plan;
    const bool difference = kernel->problem->options.difference;
    const bool less_mean = kernel->subtracts && !difference;
    if (kernel->subtracts) {
        add_origin(shared, shared->factors, difference ? -1 : 0, less_mean);
    }
    if (plan->near < plan->nodes) {
        sum_factors far[LGF_AXES_MAX];
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            far[axis] = (sum_factors){&shared->rule, axis, plan->near,        plan->nodes,
                                      &origin,       1,    shared->precision, NULL};
            if (shared->factors[axis].count > 0) {
                sum_factors_fill(far + axis, shared->batch->threads);
            }
        }
        add_origin(shared, far, 1, less_mean);
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            if (far[axis].balls) {
                sum_factors_clear(far + axis);
            }
        }
    }
    for (int part = 0; part < kernel->parts; part++) {
        arb_add_error_mag(shared->constant + part, shared->rule.error);
    }
}

/* The products of the weights with the factors of an entry's first axis, and with those of its
 * first two. Sorted entries share them. They are in fixed point or else in balls. */
typedef struct leading_products {
    fixed_number *fixed;
    arb_ptr balls;
} leading_products;

/* Multiplies in the factors of one axis. Those of the last axis give the entry's value. */
static void take_axis(arb_ptr value, const shared_terms *shared, leading_products products,
                      const sum_entry *entry, int axis) {
    const sum_kernel *kernel = shared->batch->kernel;
    const int twin = kernel->twin[axis];
    const sum_factors *factors = &shared->factors[twin];
    const int32_t *found = bsearch(entry->index + axis, factors->indices, (size_t)factors->count,
                                   sizeof *found, compare_indices);
    const slong width = shared->columns * kernel->parts;
    const slong row = (found - factors->indices) * width;
    const sum_fixed *fixed = &shared->fixed;
    if (products.fixed) {
        const fixed_number *before = axis ? products.fixed + (axis - 1) * width : fixed->weights;
        if (axis < kernel->axes - 1) {
            sum_fixed_multiply(fixed, products.fixed + axis * width, before,
                               fixed->factors[twin] + row);
        } else {
            sum_fixed_dot(fixed, value, before, fixed->factors[twin] + row);
            _arb_vec_add(value, value, shared->constant, kernel->parts, shared->precision);
        }
    } else {
        arb_srcptr before = axis ? products.balls + (axis - 1) * width : shared->rule.weights;
        if (axis < kernel->axes - 1) {
            multiply(products.balls + axis * width, before, factors->balls + row, shared->columns,
                     kernel->parts, shared->precision);
        } else {
            sum_dot(value, shared->constant, before, factors->balls + row, shared->columns,
                    kernel->parts, shared->precision);
        }
    }
}

static void sum_run(const shared_terms *shared, sum_entry *entries, size_t count) {
    const sum_batch *batch = shared->batch;
    const int axes = batch->kernel->axes;
    const int parts = batch->kernel->parts;
    const slong size = (axes - 1) * shared->columns * parts;
    leading_products products = {NULL, NULL};
    if (shared->fixed.weights) {
        products.fixed = flint_malloc((size_t)size * sizeof *products.fixed);
    } else {
        products.balls = _arb_vec_init(size);
    }
    arb_ptr value = _arb_vec_init(parts);
    for (size_t i = 0; i < count; i++) {
        for (int axis = i == 0 ? 0 : common_axes(entries + i, entries + i - 1); axis < axes;
             axis++) {
            take_axis(value, shared, products, entries + i, axis);
        }
        batch->take(batch->context, entries + i, value);
    }
    flint_free(products.fixed);
    _arb_vec_clear(products.balls, products.balls ? size : 0);
    _arb_vec_clear(value, parts);
}

/* `shared` has its batch, and the indices of its factors. */
static void sum_sorted(shared_terms *shared, const int64_t *reach, sum_entry *entries,
                       size_t count) {
    const sum_batch *batch = shared->batch;
    const sum_kernel *kernel = batch->kernel;
    const sum_plan plan = batch->plan ? *batch->plan : sum_plan_for(kernel, reach, batch->exponent);
    sum_rule_init(&shared->rule, kernel, reach, &plan);
    shared->columns = shared->rule.node[plan.near].column;
    shared->precision = FLINT_MIN(plan.precision, batch->term_precision);
    shared->constant = _arb_vec_init(kernel->parts);
    for (int axis = 0; axis < kernel->axes; axis++) {
        sum_factors *factors = &shared->factors[axis];
        *factors =
            (sum_factors){&shared->rule,     axis, 0, plan.near, factors->indices, factors->count,
                          shared->precision, NULL};
        if (factors->count > 0) {
            sum_factors_fill(factors, batch->threads);
        }
    }
    find_constant(shared);
    sum_fixed_init(&shared->fixed, shared->factors);
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(batch->threads))
    for (size_t first = 0; first < count; first += RUN_ENTRIES) {
        ball_use_thread();
        sum_run(shared, entries + first, FLINT_MIN(RUN_ENTRIES, count - first));
    }
    for (int axis = 0; axis < kernel->axes; axis++) {
        if (shared->factors[axis].count > 0) {
            sum_factors_clear(&shared->factors[axis]);
        }
    }
    sum_fixed_clear(&shared->fixed);
    _arb_vec_clear(shared->constant, kernel->parts);
    sum_rule_clear(&shared->rule);
}

static sum_shape shape_of(const shared_terms *shared, const sum_entry *entries, size_t count) {
    const int axes = shared->batch->kernel->axes;
    sum_shape shape = {0};
    for (size_t i = 0; i < count; i++) {
        const int common = i == 0 ? 0 : common_axes(entries + i, entries + i - 1);
        shape.entries += common < axes;
        shape.rows += common < axes - 1;
        for (int axis = 0; axis < axes; axis++) {
            shape.reach[axis] = FLINT_MAX(shape.reach[axis], entries[i].index[axis]);
        }
    }
    for (int axis = 0; axis < axes; axis++) {
        shape.indices[axis] = (double)shared->factors[axis].count;
    }
    return shape;
}

/* Moves the entries to the front that lie below the middle of the axis with the most distinct
 * indices, and counts them. Returns 0 if the batch is too narrow to cut. */
static size_t cut_in_two(const sum_kernel *kernel, sum_entry *entries, size_t count,
                         int32_t *scratch) {
    size_t most = INDICES_MIN;
    int widest = -1;
    int32_t middle = 0;
    for (int axis = 0; axis < kernel->axes; axis++) {
        for (size_t i = 0; i < count; i++) {
            scratch[i] = entries[i].index[axis];
        }
        const size_t distinct = sort_distinct(scratch, count);
        if (distinct > most) {
            most = distinct;
            widest = axis;
            middle = scratch[distinct / 2];
        }
    }
    size_t below = 0;
    for (size_t i = 0; widest >= 0 && i < count; i++) {
        if (entries[i].index[widest] < middle) {
            const sum_entry entry = entries[i];
            entries[i] = entries[below];
            entries[below++] = entry;
        }
    }
    return below;
}

/* Sums the entries, unless their factors are too many: then *below says where they were cut. */
static lgf_status sum_or_cut(const sum_batch *batch, sum_entry *entries, size_t count,
                             size_t *below) {
    const sum_kernel *kernel = batch->kernel;
    int32_t *indices = lgf_allocate((count + 1) * LGF_AXES_MAX, sizeof *indices);
    if (!indices) {
        return LGF_NO_MEMORY;
    }
    qsort(entries, count, sizeof *entries, sum_compare);
    shared_terms shared = {.batch = batch};
    int32_t *next = indices;
    for (int axis = 0; axis < kernel->axes; axis++) {
        if (kernel->twin[axis] == axis) {
            shared.factors[axis].indices = next;
            shared.factors[axis].count = (slong)list_indices(next, kernel, axis, entries, count);
            next += shared.factors[axis].count;
        }
    }
    const sum_shape shape = shape_of(&shared, entries, count);
    const lgf_cost cost = sum_batch_cost(batch, &shape);
    lgf_status status = LGF_OK;
    if (cost.bytes > FACTOR_BYTES_MAX) {
        int32_t *scratch = lgf_allocate(count, sizeof *scratch);
        status = scratch ? LGF_OK : LGF_NO_MEMORY;
        *below = scratch ? cut_in_two(kernel, entries, count, scratch) : 0;
        free(scratch);
    }
    if (status == LGF_OK && *below == 0) {
        status = sum_afford(cost);
    }
    if (status == LGF_OK && *below == 0) {
        sum_sorted(&shared, shape.reach, entries, count);
    }
    free(indices);
    return status;
}

lgf_status sum_evaluate(const sum_batch *batch, sum_entry *entries, size_t count) {
    size_t ends[3 * 32] = {count}; /* of the pieces still to do. Each cut halves an axis */
    size_t first = 0;
    lgf_status status = LGF_OK;
    for (int pieces = count > 0; pieces > 0 && status == LGF_OK;) {
        size_t below = 0;
        status = sum_or_cut(batch, entries + first, ends[pieces - 1] - first, &below);
        if (below > 0) {
            ends[pieces++] = first + below;
        } else {
            first = ends[--pieces];
        }
    }
    return status;
}
