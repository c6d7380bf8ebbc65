/* A candidate for the convention that a table follows, and the evidence for it: how well it fits a
 * sample of the table's entries. */
#ifndef VERIFY_CANDIDATE_H
#define VERIFY_CANDIDATE_H

#include "audit/tolerance.h"
#include "convention/sampled_kernel.h"

/* One residual is far larger than another, and two values are distinct, at this ratio. */
#define CLEAR_RATIO 10.0

/* What a table holds, as opposed to what its flags declare. */
typedef struct convention {
    interpretation interpretation;
    claimed_kernel claim; /* the kernel, with its scale and its offset */
    int mismatches;       /* how many things differ from the flags */

    /* With a fitted c: an offset that would fit as well in its place, if there is one. */
    bool offset_fits_too;
    double equivalent_offset;
} convention;

/* Each array has an element for each sample entry. */
typedef struct candidate {
    convention convention;
    double residual[SAMPLE_MAX]; /* |table - candidate| */
    double noise[SAMPLE_MAX];    /* what rounding and the heat kernel's error can add to that */
    double allowed[SAMPLE_MAX];  /* the largest residual that counts as a fit */
    double nearness[SAMPLE_MAX]; /* the entry's weight among those nearest to the origin, or 0 */
} candidate;

/* How closely a candidate must fit. */
typedef struct fit_tolerance {
    tolerance audit;     /* the audit's own */
    double audit_scale;  /* the claim's scale, and its largest kernel value in the sample, ... */
    double audit_kernel; /* ... to which the audit's absolute tolerance belongs */
    tolerance rounding;  /* to the digits of the file */
    double fraction;     /* of the candidate's largest value, added to the absolute tolerance */
} fit_tolerance;

/* The candidate scale * kernel + offset. Its convention counts no mismatches yet. */
candidate candidate_measure(const sample_entries *sample, const sampled_kernel *kernel,
                            double scale, double offset, const fit_tolerance *tolerance);

/* How many of the sample entries it fits. */
int candidate_fits(const sample_entries *sample, const candidate *candidate);

/* Whether it fits more than two thirds of the entries nearest to the origin. Only there do stencils
 * differ by much: far out, all agree with the continuum's kernel up to a constant. */
bool candidate_fits_near_origin(const sample_entries *sample, const candidate *candidate);

/* The median of one of the candidate's own arrays, over the entries nearest to the origin. */
double candidate_near_median(const sample_entries *sample, const candidate *candidate,
                             const double *numbers);

/* Whether the sample speaks for `rival` against `best`, which has fewer mismatches. With enough
 * mismatches any small table could be explained by chance. So, with entries of one value counted
 * once, so that a tail of zeros carries no vote, the rival must:
 *
 * - fit most values, and more of them than `best` does;
 * - fit two more values than it has mismatches;
 * - be CLEAR_RATIO times closer at two values, which `best` misses by `miss` times its tolerance.
 *
 * A mere change of sign has nothing to fit, so it skips the second test and needs one value in the
 * third. */
bool candidate_displaces(const sample_entries *sample, const candidate *rival,
                         const candidate *best, double miss, bool sign_alone);

#endif
