/* The factors of one axis as a mean over equally spaced angles: a discrete cosine transform, summed
 * directly because few of its modes count. */
#include "reference/ball/ball_stencil.h"
#include "reference/heat_sum/sum_factors.h"

enum {
    BLOCK = 64,          /* the modes that are held at once */
    RECURRENCE_BITS = 90 /* the cosines' balls widen by 1 + sqrt(2) with each mode of a block */
};

void sum_factors_time(acb_t z, const sum_factors *factors, slong node) {
    const sum_rule *rule = factors->rule;
    acb_set_d_d(z, 1, -rule->kernel->tilt);
    acb_mul_arb(z, z, rule->node[node].r, rule->plan.precision);
    acb_mul_arb(z, z, rule->kernel->coupling + factors->axis, rule->plan.precision);
}

/* A factor is about as large as (1 + Re z)^-1/2. */
double sum_factors_depth(const sum_factors *factors, slong node) {
    const sum_node *at = factors->rule->node + node;
    const double exponent = (double)arf_abs_bound_lt_2exp_si(arb_midref(at->r)) +
                            log2(factors->rule->kernel->problem->axis[factors->axis].coupling);
    return at->depth + fmax(0, M_LN2 * exponent / 2);
}

/* The integrand without its cosine, for a group of nodes and a block of modes. */
typedef struct mode_block {
    const sum_factors *factors;
    slong first; /* the group's nodes */
    slong end;
    arb_srcptr modes;
    slong start;                   /* the block's first mode */
    slong length[SUM_GROUP_NODES]; /* the modes of this block that count at each node */
    bool finished[SUM_GROUP_NODES];
    acb_ptr times;
    mag_ptr cutoffs; /* a term under this is negligible */
    mag_ptr rests;   /* a bound on the mean of those terms */
    arb_ptr terms;   /* BLOCK balls for each part of each column */
} mode_block;

static arb_ptr terms_at(const mode_block *block, slong node) {
    const sum_rule *rule = block->factors->rule;
    return block->terms + (rule->node[node].column - rule->node[block->first].column) *
                              rule->kernel->parts * BLOCK;
}

/* The symbol at mode k, and the mode's weight in the mean, with that of mode -k. */
static void mode_symbol(arb_t symbol, arb_t weight, const mode_block *block, slong k) {
    const sum_rule *rule = block->factors->rule;
    const slong precision = rule->plan.precision;
    arb_ui_div(symbol, (ulong)k, block->modes, precision);
    ball_stencil_symbol(symbol, weight, rule->kernel->problem->axis[block->factors->axis].stencil,
                        symbol, precision);
    arb_div(weight, weight, block->modes, precision);
    arb_mul_2exp_si(weight, weight, k > 0 && !arb_equal_si(block->modes, 2 * k));
}

/* Stores the terms of one node at one mode. They fall with the mode, so the first negligible
 * exponential bounds the mean of all the rest, once it is doubled for a Mehrstellen 1/b. */
static void add_mode(mode_block *block, slong node, const arb_t symbol, const arb_t weight) {
    const sum_rule *rule = block->factors->rule;
    const slong precision = rule->plan.precision;
    const slong j = node - block->first;
    acb_t term;
    acb_init(term);
    acb_mul_arb(term, block->times + j, symbol, precision);
    acb_neg(term, term);
    acb_exp(term, term, precision);
    acb_get_mag(block->rests + j, term);
    block->finished[j] = mag_cmp(block->rests + j, block->cutoffs + j) < 0;
    if (block->finished[j]) {
        mag_mul_2exp_si(block->rests + j, block->rests + j, 1);
    } else {
        mag_zero(block->rests + j);
        acb_mul_arb(term, term, weight, precision);
        arb_ptr next = terms_at(block, node) + block->length[j]++;
        for (slong k = 0; k < rule->node[node + 1].column - rule->node[node].column; k++) {
            if (k > 0) {
                acb_mul_arb(term, term, symbol, precision);
                acb_div_ui(term, term, 6, precision);
            }
            for (int part = 0; part < rule->kernel->parts; part++, next += BLOCK) {
                arb_set(next, part ? acb_imagref(term) : acb_realref(term));
            }
        }
    }
    acb_clear(term);
}

/* Returns the greatest length of the block at any node. */
static slong fill_block(mode_block *block) {
    const slong nodes = block->end - block->first;
    arb_t symbol;
    arb_t weight;
    arb_init(symbol);
    arb_init(weight);
    for (slong j = 0; j < nodes; j++) {
        block->length[j] = 0;
    }
    slong longest = 0;
    for (slong k = 0; k < BLOCK && longest == k &&
                      arf_cmp_si(arb_midref(block->modes), 2 * (block->start + k)) >= 0;
         k++) {
        mode_symbol(symbol, weight, block, block->start + k);
        for (slong j = 0; j < nodes; j++) {
            if (!block->finished[j]) {
                add_mode(block, block->first + j, symbol, weight);
                longest = FLINT_MAX(longest, block->length[j]);
            }
        }
    }
    arb_clear(symbol);
    arb_clear(weight);
    return longest;
}

/* cos(2 pi n k / modes) for the first `length` modes of the block, by Chebyshev's recurrence. */
static void fill_cosines(arb_ptr cosines, const mode_block *block, slong n, slong length) {
    const slong precision = block->factors->rule->plan.precision;
    const slong raised = precision + RECURRENCE_BITS;
    arb_t twice_cosine;
    arb_init(twice_cosine);
    for (slong k = -1; k < FLINT_MIN(2, length); k++) {
        arb_ptr seed = k < 0 ? twice_cosine : cosines + k;
        arb_set_si(seed, 2 * n * (k < 0 ? 1 : block->start + k));
        arb_div(seed, seed, block->modes, raised + 32);
        arb_cos_pi(seed, seed, raised);
    }
    arb_mul_2exp_si(twice_cosine, twice_cosine, 1);
    for (slong k = 2; k < length; k++) {
        arb_mul(cosines + k, twice_cosine, cosines + k - 1, raised);
        arb_sub(cosines + k, cosines + k, cosines + k - 2, raised);
    }
    _arb_vec_set_round(cosines, cosines, length, precision);
    arb_clear(twice_cosine);
}

/* The balls of one index at one node: each part of each of its columns. */
static slong node_balls(const sum_rule *rule, slong node) {
    return (rule->node[node + 1].column - rule->node[node].column) * rule->kernel->parts;
}

static void add_block(const mode_block *block, slong rows, slong longest) {
    const sum_factors *factors = block->factors;
    arb_ptr cosines = _arb_vec_init(longest);
    for (slong row = 0; row < rows; row++) {
        fill_cosines(cosines, block, factors->indices[row], longest);
        for (slong node = block->first; node < block->end; node++) {
            arb_ptr sums = sum_factors_at(factors, row, node);
            for (slong i = 0; i < node_balls(factors->rule, node); i++) {
                arb_dot(sums + i, sums + i, 0, terms_at(block, node) + i * BLOCK, 1, cosines, 1,
                        block->length[node - block->first], factors->rule->plan.precision);
            }
        }
    }
    _arb_vec_clear(cosines, longest);
}

void sum_modes_mean(const sum_factors *factors, slong first, slong end, slong rows,
                    const arb_t modes) {
    const sum_rule *rule = factors->rule;
    const slong nodes = end - first;
    const slong balls = (rule->node[end].column - rule->node[first].column) * rule->kernel->parts;
    mode_block block = {factors,
                        first,
                        end,
                        modes,
                        .times = _acb_vec_init(nodes),
                        .cutoffs = _mag_vec_init(nodes),
                        .rests = _mag_vec_init(nodes),
                        .terms = _arb_vec_init(balls * BLOCK)};
    for (slong j = 0; j < nodes; j++) {
        sum_factors_time(block.times + j, factors, first + j);
        ball_mag_from_log(block.cutoffs + j, -sum_factors_depth(factors, first + j));
    }
    for (slong longest = fill_block(&block); longest > 0; longest = fill_block(&block)) {
        add_block(&block, rows, longest);
        block.start += BLOCK;
    }
    for (slong row = 0; row < rows; row++) {
        for (slong node = first; node < end; node++) {
            for (slong i = 0; i < node_balls(rule, node); i++) {
                arb_add_error_mag(sum_factors_at(factors, row, node) + i,
                                  block.rests + (node - first));
            }
        }
    }
    _acb_vec_clear(block.times, nodes);
    _mag_vec_clear(block.cutoffs, nodes);
    _mag_vec_clear(block.rests, nodes);
    _arb_vec_clear(block.terms, balls * BLOCK);
}
