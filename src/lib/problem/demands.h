/* What a problem can demand, and the one place that refuses it. Whoever takes problems says which
 * demands it meets, so a new one is refused until somebody takes it on. */
#ifndef LGF_DEMANDS_H
#define LGF_DEMANDS_H

#include "lib/problem/problem.h"

typedef enum lgf_demand {
    LGF_THIRD_AXIS = 1 << 0,
    LGF_PERIOD = 1 << 1,
    LGF_SPECTRAL_AXIS = 1 << 2,
    LGF_HIGH_ORDER = 1 << 3,
    LGF_COMPLEX = 1 << 4,
    LGF_DIFFERENCE = 1 << 5,
    LGF_ZERO_C = 1 << 6,
    LGF_ANISOTROPY = 1 << 7,
    LGF_FORCED_SIZE = 1 << 8,
    LGF_TOLERANCE = 1 << 9,
    LGF_NAMED_METHOD = 1 << 10,
    LGF_FAST = 1 << 11,
    LGF_WALL = 1 << 12,
    LGF_SPECTRAL_STENCIL = 1 << 13, /* along every axis, open or not */
    LGF_MEHRSTELLEN = 1 << 14,

    /* What every method meets. A spectral axis is periodic, and that is a demand of its own. The
     * plan provides the fast option, which only a method that promises no tolerance declines. */
    LGF_ANY_METHOD = LGF_TOLERANCE | LGF_NAMED_METHOD | LGF_SPECTRAL_AXIS | LGF_FAST,
    /* The problem of the paper: order 2 in the plane, for any alpha and a real c > 0. */
    LGF_PLANE = LGF_ANY_METHOD | LGF_ANISOTROPY,
    LGF_UNSCREENED = LGF_DIFFERENCE | LGF_ZERO_C,
} lgf_demand;

/* A set of lgf_demand. */
unsigned lgf_demands(const lgf_problem *problem);

/* Refuses a problem with a demand that is not among those that `who` meets. */
lgf_status lgf_admit(const lgf_problem *problem, unsigned meets, const char *who);

#endif
