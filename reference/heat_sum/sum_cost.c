/* What a batch of the heat sum costs. The constants are empirical. */
#include "reference/heat_sum/sum_evaluate.h"
#include "reference/heat_sum/sum_factors.h"

/* The time of a multiplication, over that at 128 bits. */
static double slowdown(slong precision) {
    return fmax(1, 0.6 + pow((double)precision / 220, 1.6));
}

/* The time for the factors of one axis. `columns` is per node. */
static double factor_seconds(const sum_batch *batch, const sum_plan *plan, const sum_shape *shape,
                             int i, double columns) {
    const sum_kernel *kernel = batch->kernel;
    const lgf_axis *axis = &kernel->problem->axis[i];
    const double indices = shape->indices[i];
    const double near = (double)plan->near;
    if (sum_factors_are_bessel(kernel, i)) {
        const slong bits = FLINT_MIN(plan->precision, batch->term_precision);
        const double seeds = fmin(indices, 2 + (double)shape->reach[i] / 200);
        return slowdown(bits) *
               (SUM_SEED_SECONDS * (double)bits * (near * seeds + (double)plan->nodes / 4) +
                8 * SUM_TERM_SECONDS * near * indices);
    }
    const double bits = (double)plan->precision;
    const double modes = axis->periodic ? fmin(bits / 2, (double)axis->length / 2 + 1) : bits / 2;
    const double per_mode = SUM_MODE_SECONDS + SUM_TERM_SECONDS * indices * (1 + columns);
    double seconds =
        modes * (near * per_mode + (double)(plan->nodes - plan->near) * SUM_MODE_SECONDS / 2);
    if (lgf_is_spectral(axis->stencil)) {
        /* Until Re z is about bits / 14, such an axis needs all its modes, or an error function. */
        const double range =
            log(bits / 14 / axis->coupling) - M_LN2 * (double)plan->origin_exponent;
        const double early = fmin(near, (double)plan->chebyshev + fmax(0, range) / plan->step);
        seconds += early * (axis->periodic ? (double)axis->length / 2 * per_mode
                                           : indices * SUM_ERF_SECONDS * bits);
    }
    return seconds * slowdown(plan->precision) * (kernel->parts == 2 ? 3 : 1);
}

lgf_cost sum_batch_cost(const sum_batch *batch, const sum_shape *shape) {
    const sum_kernel *kernel = batch->kernel;
    const sum_plan plan = sum_plan_for(kernel, shape->reach, batch->exponent);
    const slong bits = FLINT_MIN(plan.precision, batch->term_precision);
    const double per_node = kernel->inverse_delta ? (double)plan.precision / 10 : 1;
    const double columns = (double)plan.near * per_node * kernel->parts;
    const double chebyshev = (double)plan.chebyshev;
    const double term =
        bits <= SUM_FIXED_BITS ? SUM_FIXED_TERM_SECONDS : SUM_TERM_SECONDS * slowdown(bits);
    lgf_cost cost = {term * columns * kernel->parts * (shape->entries + 4 * shape->rows), 0};
    cost.seconds += SUM_MODE_SECONDS * slowdown(plan.precision) *
                    (4 * (double)plan.nodes + chebyshev * chebyshev);
    for (int axis = 0; axis < kernel->axes; axis++) {
        if (shape->indices[axis] > 0) {
            cost.seconds += factor_seconds(batch, &plan, shape, axis, per_node);
            cost.bytes += (columns * shape->indices[axis] + 3 * (double)plan.nodes) *
                          ((double)sizeof(arb_struct) + (bits > 128 ? (double)bits / 8 : 0));
        }
    }
    return cost;
}

lgf_status sum_afford(lgf_cost cost) {
    return lgf_check_cost(cost, "the proof by the heat sum",
                          "ask for fewer entries or digits, a coarser tolerance, or a shorter "
                          "spectral period");
}
