#include "lib/kernels/periodic/modes.h"

#include <math.h>

/* ---- Long periods ----
 *
 * The sum over modes is the trapezoid rule for a Fourier coefficient of B(kappa(theta)), which is
 * smooth but for theta = 0, and for the kink of the spectral symbol at pi. Smooth steps split it
 * into bands, each 4 times closer to those angles than the last. The coefficients of a band whose
 * nearer step has the width 25 / p fall as exp(-(12.5 l / p)^2), so they vanish beyond l = p / 2,
 * and the rule of period p gives all the others. Only the innermost band needs the true period.
 */

enum { FIRST_BAND_PERIOD = (LGF_PLAIN_PERIOD_MAX + 1) / 2, BAND_RATIO = 4 };

#define STEP_WIDTH 25.0
#define STEP_CENTRE 6.0 /* in widths: erfc(6) / 2 = 1e-17 */

/* The step of period p, at a distance in radians from a singular angle: 1 there, and 0 far off. */
static double step(double distance, int64_t p) {
    return erfc(distance * (double)p / STEP_WIDTH - STEP_CENTRE) / 2;
}

/* The modes of one period between two steps, which are named by their own periods; 0 is none. */
typedef struct band {
    int64_t period;
    int64_t inner;
    int64_t outer;
    bool spectral;
} band;

static lgf_mode band_mode(const band *part, int64_t k) {
    const int64_t period = part->period;
    const int64_t half_steps = part->spectral && 4 * k > period ? period - 2 * k : 2 * k;
    const double distance = M_PI * (double)half_steps / (double)period;
    const double spacing = (k == 0 || 2 * k == period ? 1 : 2) / (double)period;
    const double share = (part->outer ? step(distance, part->outer) : 1) -
                         (part->inner ? step(distance, part->inner) : 0);
    return (lgf_mode){k, period, spacing, spacing * share};
}

/* Appends the band's modes to a list of `count`, and returns the new count. */
static int list_band(const band *part, lgf_mode *modes, int count) {
    const int64_t half = part->period / 2;
    int64_t last = half;
    if (part->outer) {
        const double end = 2 * STEP_CENTRE * STEP_WIDTH / (double)part->outer;
        last = (int64_t)(end * (double)part->period / (2 * M_PI));
    }
    const int sides = part->outer && part->spectral ? 2 : 1;
    for (int64_t i = 0; modes && i < sides * (last + 1); i++) {
        modes[count + i] = band_mode(part, i <= last ? i : half - (i - last - 1));
    }
    return count + sides * (int)(last + 1);
}

int lgf_mode_list(int64_t period, bool spectral, lgf_mode *modes) {
    band part = {.period = period, .spectral = spectral};
    for (int64_t p = FIRST_BAND_PERIOD; 2 * p <= period; p *= BAND_RATIO) {
        part.outer = p;
    }
    int count = list_band(&part, modes, 0);
    while (part.outer) {
        const int64_t p = part.outer;
        part = (band){p, p, p > FIRST_BAND_PERIOD ? p / BAND_RATIO : 0, spectral};
        count = list_band(&part, modes, count);
    }
    return count;
}
