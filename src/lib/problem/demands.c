#include "lib/problem/demands.h"

#include "lib/base/status.h"

_Static_assert(offsetof(lgf_options, reserved) ==
                       offsetof(lgf_options, stencil) + sizeof(int32_t) &&
                   sizeof(lgf_options) == offsetof(lgf_options, reserved) + sizeof(int32_t),
               "a new option needs a demand, or every method would ignore it");

#define USE_HEAT "; use the heat kernel (lgf)"

/* What follows "cannot take", in the order of the bits. */
static const char *const refusals[] = {
    "a third axis; use the heat kernel (lgf-3d)",
    "a periodic axis; use the heat kernel (lgf-3d)",
    "the spectral option",
    "an order above 2 (--order)" USE_HEAT,
    "a complex c^2 (--c-squared)" USE_HEAT,
    "the difference option; for B(n,m) - B(0,0) use the heat kernel (lgf --difference)",
    "c = 0, and needs c > 0; use the heat kernel (lgf --difference)",
    "this alpha, and needs alpha = 1" USE_HEAT,
    "a forced size",
    "a tolerance",
    "the option of a method",
    "the fast option (--fast), which is for the kernel by a method that meets a tolerance",
    "a wall; use the solver (lgf-solve)",
    "the spectral stencil (--stencil spectral)" USE_HEAT,
    "a Mehrstellen stencil (--stencil), which only the heat kernel's tables and points have",
};

unsigned lgf_demands(const lgf_problem *problem) {
    const lgf_options *options = &problem->options;
    unsigned demands =
        (problem->axes == 3 ? LGF_THIRD_AXIS : 0) | (options->spectral ? LGF_SPECTRAL_AXIS : 0) |
        (problem->is_complex ? LGF_COMPLEX : 0) | (options->difference ? LGF_DIFFERENCE : 0) |
        (problem->c == 0 ? LGF_ZERO_C : 0) | (options->forced_size ? LGF_FORCED_SIZE : 0) |
        (options->tolerance > 0 ? LGF_TOLERANCE : 0) | (options->fast ? LGF_FAST : 0) |
        (options->method != LGF_METHOD_HEAT ? LGF_NAMED_METHOD : 0) |
        (options->stencil == LGF_STENCIL_SPECTRAL ? LGF_SPECTRAL_STENCIL : 0) |
        (lgf_is_mehrstellen(lgf_axis_stencil(options, false)) ? LGF_MEHRSTELLEN : 0);
    for (int i = 0; i < problem->axes; i++) {
        const lgf_axis *axis = &problem->axis[i];
        demands |= (axis->periodic ? LGF_PERIOD : 0) |
                   (lgf_is_wide(axis->stencil) ? LGF_HIGH_ORDER : 0) |
                   (axis->coupling != 1 ? LGF_ANISOTROPY : 0) |
                   (axis->wall[0] || axis->wall[1] ? LGF_WALL : 0);
    }
    return demands;
}

/* What a problem has that a Mehrstellen stencil is not defined for, or NULL. */
static const char *beyond_mehrstellen(unsigned demands) {
    if (demands & LGF_COMPLEX) {
        return "a complex c^2 (--c-squared), and needs c = 0";
    }
    if (!(demands & LGF_ZERO_C)) {
        return "screening, and needs c = 0";
    }
    if (demands & LGF_ANISOTROPY) {
        return "unequal spacings, and needs alpha = alpha3 = 1";
    }
    return demands & LGF_PERIOD ? "a periodic axis (--period)" : NULL;
}

lgf_status lgf_admit(const lgf_problem *problem, unsigned meets, const char *who) {
    const unsigned demands = lgf_demands(problem);
    if (demands & ~meets) {
        return LGF_FAIL(LGF_UNSUPPORTED, "%s cannot take %s", who,
                        refusals[__builtin_ctz(demands & ~meets)]);
    }
    if ((demands & LGF_MEHRSTELLEN) && beyond_mehrstellen(demands)) {
        return LGF_FAIL(LGF_UNSUPPORTED, "a Mehrstellen stencil cannot take %s",
                        beyond_mehrstellen(demands));
    }
    if ((demands & LGF_SPECTRAL_AXIS) && !(demands & LGF_PERIOD)) {
        return LGF_FAIL(LGF_INVALID, "the spectral option needs a periodic axis (--period)");
    }
    if ((demands & LGF_FAST) && !(demands & LGF_TOLERANCE)) {
        return LGF_FAIL(LGF_INVALID, "the fast option (--fast) needs a tolerance (--tol)");
    }
    return LGF_OK;
}
