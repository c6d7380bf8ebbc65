#include "audit/claimed_kernel.h"

static lgf_status kernel_at_entries(lgf_plan *plan, const input_table *table, double *values,
                                    double *errors) {
    if (table->indices[0]) {
        return lgf_plan_evaluate(plan, table->count, (const int64_t *const *)table->indices, values,
                                 errors);
    }
    ptrdiff_t strides[LGF_AXES_MAX] = {1};
    for (int axis = 1; axis < table->axes; axis++) {
        strides[axis] = strides[axis - 1] * lgf_length(table->range[axis - 1]);
    }
    return lgf_plan_fill(plan, table->range, values, errors, table->transposed ? strides : NULL);
}

lgf_status claim_evaluate(const claimed_kernel *claim, const input_table *table, double *values,
                          double *errors) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create_on(&plan, &claim->lattice, &claim->options);
    if (status == LGF_OK) {
        status = kernel_at_entries(plan, table, values, errors);
    }
    lgf_plan_destroy(plan);
    return status;
}
