/* The transform of a kernel that is cut off at half the padded lengths. The kernel is even, so its
 * transform is real and even, and only the frequencies from 0 to half of each length are kept. */
#ifndef LGF_SOLVER_SPECTRUM_H
#define LGF_SOLVER_SPECTRUM_H

#include "lib/problem/problem.h"
#include "lib/solver/team.h"

typedef struct lgf_spectrum {
    lgf_problem kernel;
    const lgf_dft *dft[LGF_AXES_MAX]; /* of even lengths */
    double *values;                   /* packed, with the first axis fastest */
} lgf_spectrum;

/* The entries of `values` along an axis. The last is work space. */
static inline int64_t lgf_spectrum_extent(int64_t padded) {
    return padded / 2 + 2;
}

lgf_status lgf_spectrum_build(lgf_team team, const lgf_spectrum *spectrum);

#endif
