#include "audit/claimed_kernel.h"

#include <float.h>

static lgf_status kernel_at_entries(lgf_plan *plan, const subject *table, double *values,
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

lgf_status assertion_evaluate(const assertion *said, const subject *table, double *values,
                              double *errors) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create_on(&plan, &said->lattice, &said->options);
    if (status == LGF_OK) {
        status = kernel_at_entries(plan, table, values, errors);
    }
    lgf_plan_destroy(plan);
    return status;
}

/* Each part is rounded once. */
void assertion_map(const assertion *said, double *parts, double *error) {
    if (said->scale == 1 && said->offset == 0) {
        return;
    }
    *error *= fabs(said->scale);
    for (size_t part = 0; part < assertion_parts(said); part++) {
        parts[part] = fma(said->scale, parts[part], part == 0 ? said->offset : 0);
        *error += DBL_EPSILON / 2 * fabs(parts[part]);
    }
}
