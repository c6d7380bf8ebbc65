#include "convention/interpretation.h"

#include <string.h>

/* The stencils of KERNEL_STENCIL and the changes after it. */
static const lgf_stencil stencils[] = {
    {LGF_STENCIL_CENTRED, 2},         {LGF_STENCIL_CENTRED, 4},
    {LGF_STENCIL_CENTRED, 6},         {LGF_STENCIL_CENTRED, 8},
    {LGF_STENCIL_SPECTRAL, 0},        {LGF_STENCIL_MEHRSTELLEN, 4},
    {LGF_STENCIL_MEHRSTELLEN, 6},     {LGF_STENCIL_MEHRSTELLEN_LEFT, 4},
    {LGF_STENCIL_MEHRSTELLEN_LEFT, 6}};
_Static_assert(sizeof stencils / sizeof stencils[0] == KERNEL_CHANGES - KERNEL_STENCIL,
               "each stencil has one kernel_change");

/* In two dimensions the left Mehrstellen stencil is the same at both orders. Only order 4 is tried,
 * because two stencils that fit equally well would both go unnamed. */
static bool repeats_another_stencil(const claimed_kernel *claim) {
    return claim->lattice.axes == 2 &&
           lgf_same_stencil(claim_stencil(claim), (lgf_stencil){LGF_STENCIL_MEHRSTELLEN_LEFT, 6});
}

claimed_kernel interpretation_kernel(const interpretation *interpretation,
                                     const claimed_kernel *claim) {
    claimed_kernel changed = *claim;
    lgf_lattice *lattice = &changed.lattice;
    switch (interpretation->kernel) {
    case KERNEL_SAME:
        break;
    case KERNEL_CONTINUUM:
        changed.options.difference = false; /* it has no value at the origin to subtract */
        break;
    case KERNEL_OTHER_DIFFERENCE:
        changed.options.difference = !claim->options.difference;
        break;
    case KERNEL_INVERSE_ALPHA:
        lattice->alpha = 1 / lattice->alpha;
        lattice->alpha3 = 1 / lattice->alpha3;
        break;
    case KERNEL_ROOT_OF_C:
        lattice->c = sqrt(lattice->c);
        break;
    case KERNEL_SQUARE_OF_C:
        lattice->c *= lattice->c;
        break;
    case KERNEL_CONJUGATE:
        lattice->c_squared[1] = -lattice->c_squared[1];
        break;
    case KERNEL_OTHER_SYMBOL:
        changed.options.spectral = lattice->period > 0 && !claim->options.spectral;
        break;
    default:
        changed.options.stencil = (int32_t)stencils[interpretation->kernel - KERNEL_STENCIL].kind;
        changed.options.order = stencils[interpretation->kernel - KERNEL_STENCIL].order;
    }
    return changed;
}

static bool same_kernel(const claimed_kernel *a, const claimed_kernel *b) {
    return a->lattice.c == b->lattice.c && a->lattice.c_squared[1] == b->lattice.c_squared[1] &&
           a->lattice.alpha == b->lattice.alpha && a->lattice.alpha3 == b->lattice.alpha3 &&
           lgf_same_stencil(claim_stencil(a), claim_stencil(b)) &&
           a->options.difference == b->options.difference &&
           a->options.spectral == b->options.spectral;
}

exit_status interpretation_other_order(const input_table *table, input_table *other) {
    *other = (input_table){0};
    if (table->listed) {
        return STATUS_DONE;
    }
    *other = *table;
    memset(other->indices, 0, sizeof other->indices);
    if (table->wedge == WEDGE_NONE) {
        other->transposed = !table->transposed;
        return STATUS_DONE;
    }
    other->wedge = table->wedge == WEDGE_LOWER ? WEDGE_UPPER : WEDGE_LOWER;
    return input_table_index_wedge(other);
}

bool interpretation_complete(interpretation *interpretation, const claimed_kernel *claim,
                             size_t highest, size_t lowest) {
    const input_table *stored = interpretation->stored;
    const claimed_kernel changed = interpretation_kernel(interpretation, claim);
    const bool lattice_changes =
        interpretation->kernel != KERNEL_SAME && interpretation->kernel != KERNEL_CONTINUUM;
    if (!stored->values || (lattice_changes && same_kernel(&changed, claim)) ||
        (interpretation->kernel >= KERNEL_STENCIL && repeats_another_stencil(&changed))) {
        return false;
    }
    const origin_change origin = interpretation->origin;
    const int64_t step = origin == ORIGIN_ONE_BASED ? 1 : origin == ORIGIN_OMITTED ? -1 : 0;
    interpretation->shift = (point){{step, step, stored->axes == 3 ? step : 0}};
    if (origin == ORIGIN_AT_HIGHEST || origin == ORIGIN_AT_LOWEST) {
        interpretation->shift = entry_point(stored, origin == ORIGIN_AT_HIGHEST ? highest : lowest);
        return !point_is_origin(interpretation->shift);
    }
    return origin != ORIGIN_WRAPPED ||
           !(stored->range[0].first || stored->range[1].first || stored->range[2].first);
}

point interpretation_point(const interpretation *interpretation, size_t i) {
    const input_table *stored = interpretation->stored;
    point at = entry_point(stored, i);
    for (int axis = 0; axis < stored->axes; axis++) {
        const int64_t length = lgf_length(stored->range[axis]);
        const bool wraps = interpretation->origin == ORIGIN_WRAPPED && 2 * at.index[axis] > length;
        at.index[axis] -= wraps ? length : interpretation->shift.index[axis];
    }
    return interpretation->layout == LAYOUT_TRANSPOSED ? point_reversed(at, stored->axes) : at;
}
