#include "support/kernels/angle_rule.h"

#include <math.h>

/* By Newton's method on the Legendre polynomial. */
angle_rule open_angles(void) {
    angle_rule rule = {.count = ANGLES};
    for (int i = 0; i < ANGLES; i++) {
        long double x = cosl(PI_LONG * (i + 0.75L) / (ANGLES + 0.5L));
        long double slope = 0;
        for (int step = 0; step < 6; step++) {
            long double before = 1;
            long double legendre = x;
            for (int k = 2; k <= ANGLES; k++) {
                const long double next = ((2 * k - 1) * x * legendre - (k - 1) * before) / k;
                before = legendre;
                legendre = next;
            }
            slope = ANGLES * (x * legendre - before) / (x * x - 1);
            x -= legendre / slope;
        }
        rule.angle[i] = PI_LONG * (x + 1) / 2;
        rule.weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return rule;
}
