#include "audit/true_values.h"

#include "audit/tolerance.h"

#include "lib/base/memory.h"

#include <float.h>
#include <stdlib.h>

/* A computed radius is multiplied by this, which covers the few roundings in computing it. */
#define ROUND_UP (1 + 8 * DBL_EPSILON)

/* Knuth's two-sum: returns a + b rounded, and sets *lost to exactly what the rounding lost. */
static double two_sum(double a, double b, double *lost) {
    const double sum = a + b;
    const double b_part = sum - a;
    *lost = (a - (sum - b_part)) + (b - b_part);
    return sum;
}

/* scale * ball + offset, in double-double arithmetic. Only the terms of the low part are rounded,
 * and DBL_MIN covers any of them that underflows. */
static reference_value scale_ball(reference_value ball, double scale, double offset) {
    if (scale == 1 && offset == 0) {
        return ball;
    }
    const double product = scale * ball.value;
    double low[3] = {fma(scale, ball.value, -product), scale * ball.low};
    const double sum = two_sum(product, offset, &low[2]);
    reference_value scaled;
    scaled.value = two_sum(sum, low[0] + low[1] + low[2], &scaled.low);
    scaled.radius =
        ROUND_UP * (fabs(scale) * ball.radius +
                    2 * DBL_EPSILON * (fabs(low[0]) + fabs(low[1]) + fabs(low[2])) + DBL_MIN);
    return scaled;
}

/* Applies the scale and the offset to the heat kernel's value of entry i. Returns false if the
 * result overflows. */
static bool scale_entry(true_values *truth, size_t i) {
    const claimed_kernel *claim = &truth->claim;
    double *parts = truth->midpoint + i * claim_parts(claim);
    double radius = fabs(claim->scale) * truth->radius[i];
    if (radius < DBL_MIN && truth->radius[i] > 0) {
        radius = DBL_MIN; /* the products may underflow */
    }
    for (size_t part = 0; part < claim_parts(claim); part++) {
        parts[part] = fma(claim->scale, parts[part], part == 0 ? claim->offset : 0);
        radius += DBL_EPSILON / 2 * fabs(parts[part]);
    }
    truth->radius[i] = radius;
    return isfinite(magnitude(true_ball_at(truth, i).midpoint) + radius);
}

/* A difference is exactly 0 at the origin, where the heat kernel gives its usual error bound. */
static void settle_origin(true_values *truth) {
    for (size_t i = 0; i < truth->table->count; i++) {
        if (true_ball_at(truth, i).midpoint == 0 && point_is_origin(entry_point(truth->table, i))) {
            truth->radius[i] = 0;
        }
    }
}

exit_status true_values_compute(const input_table *table, const claimed_kernel *claim,
                                true_values *truth) {
    *truth = (true_values){.table = table, .claim = *claim};
    truth->midpoint = lgf_allocate(table->count, claim_parts(claim) * sizeof(double));
    truth->radius = lgf_allocate(table->count, sizeof(double));
    if (!truth->midpoint || !truth->radius) {
        return STATUS_FAILURE;
    }
    const lgf_status status = claim_evaluate(claim, table, truth->midpoint, truth->radius);
    if (status == LGF_OK && claim->options.difference) {
        settle_origin(truth);
    }
    const bool scaled = claim->scale != 1 || claim->offset != 0;
    for (size_t i = 0; status == LGF_OK && scaled && i < table->count; i++) {
        if (!scale_entry(truth, i)) {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "with this --scale and --offset the true values overflow");
        }
    }
    return exit_status_of(status);
}

void true_values_free(true_values *truth) {
    free(truth->midpoint);
    free(truth->radius);
    free(truth->low);
    free(truth->proved_radius);
}

bool true_values_prepare_proofs(true_values *truth) {
    if (truth->low) {
        return true;
    }
    const size_t count = truth->table->count;
    double *low = calloc(count, claim_parts(&truth->claim) * sizeof *low);
    double *proved_radius = calloc(count, sizeof *proved_radius);
    if (!low || !proved_radius) {
        free(low);
        free(proved_radius);
        return LGF_FAIL(false, "out of memory");
    }
    truth->low = low;
    truth->proved_radius = proved_radius;
    return true;
}

void true_values_merge(true_values *truth, size_t i, const reference_value *parts) {
    const claimed_kernel *claim = &truth->claim;
    const size_t count = claim_parts(claim);
    double *midpoint = truth->midpoint + i * count;
    double *low = truth->low + i * count;
    reference_value arb[2];
    double radius = 0;
    double gap[2] = {0, 0}; /* from the old midpoint to Arb's */
    double rounding = 0;    /* in `gap` */
    for (size_t part = 0; part < count; part++) {
        arb[part] = scale_ball(parts[part], claim->scale, part == 0 ? claim->offset : 0);
        radius += ROUND_UP * arb[part].radius;
        gap[part] = (arb[part].value - midpoint[part]) + (arb[part].low - low[part]);
        rounding += 2 * DBL_EPSILON * (fabs(arb[part].low) + fabs(low[part]));
    }
    const double distance = magnitude(gap[0] + gap[1] * I);
    if (!isfinite(distance + radius)) {
        return;
    }
    const bool contradicts = distance > fmax(ROUND_UP * (radius + truth->radius[i]) + rounding,
                                             underflow_error(claim->scale));
    truth->contradictions += contradicts;
    if (!contradicts && radius > truth->radius[i]) {
        /* A ball about the old midpoint that contains Arb's is proved too. */
        truth->proved_radius[i] =
            fmin(true_ball_at(truth, i).proved_radius, ROUND_UP * (distance + rounding + radius));
        return;
    }
    for (size_t part = 0; part < count; part++) {
        midpoint[part] = arb[part].value;
        low[part] = arb[part].low;
    }
    truth->radius[i] = radius;
    truth->proved_radius[i] = fmax(radius, DBL_MIN); /* 0 would mean that there is no ball */
}
