/* The truncation of the fast option. For c > 0 the kernel decays exponentially, so beyond some
 * distance it is certainly under an absolute tolerance. The plan writes 0 there, and asks the
 * method only for the rest. Every method thus has the same entries to compute. Hou and Colonius
 * propose this, with a weaker bound than the one in kernels/paper/bounds.h. */
#ifndef LGF_TRUNCATE_H
#define LGF_TRUNCATE_H

#include "lib/problem/problem.h"

typedef struct lgf_truncation {
    bool applies;               /* the fast option is set, and the decay bound holds */
    double exponent;            /* ln(a bound at the origin / tolerance): the decay that suffices */
    int64_t last[LGF_AXES_MAX]; /* past this index along its axis the kernel is negligible */
} lgf_truncation;

lgf_truncation lgf_truncation_of(const lgf_problem *problem);

/* Whether the kernel is certainly under the tolerance at these indices, which are not negative. */
bool lgf_is_negligible(const lgf_truncation *truncation, const lgf_problem *problem,
                       const int64_t *index);

/* Lowers the ends of LGF_AXES_MAX ranges, which are not negative, to the part that a method has to
 * compute. If there is no such part it returns false, and the first range is empty. */
bool lgf_truncate(const lgf_truncation *truncation, const lgf_problem *problem, lgf_range *ranges);

/* Writes 0, with the tolerance as its error, to the entries of a window that lgf_truncate has cut
 * off. `kept` is what it left of the window's ranges. */
void lgf_clear_truncated(const lgf_problem *problem, const lgf_window *window,
                         const lgf_range *kept);

#endif
