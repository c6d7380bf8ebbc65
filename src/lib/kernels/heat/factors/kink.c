#include "lib/kernels/heat/factors/kink.h"

/* f'(pi), -f'''(pi) and f'''''(pi), over pi, by the recurrence of the Hermite polynomials. */
void lgf_kink_sizes(double complex tau, double complex *sizes) {
    double complex before = 0;
    double complex derivative = cexp(-M_PI * M_PI * tau) / M_PI;
    for (int k = 0; k < 2 * KINK_TERMS - 1; k++) {
        const double complex next = -2 * tau * (M_PI * derivative + k * before);
        before = derivative;
        derivative = next;
        sizes[k / 2] = k % 2 ? sizes[k / 2] : k % 4 ? -derivative : derivative;
    }
}

/* Adds (-1)^l times the sums of (l + j period)^-2, ^-4 and ^-6, for an even period. At l = 0 they
 * leave out j = 0. */
static void add_images(int64_t l, int64_t period, double factor, double *shapes) {
    const double angle = M_PI / (double)period;
    const double a = angle * angle;
    factor = l % 2 ? -factor : factor;
    if (l == 0) {
        shapes[0] += factor * a / 3;
        shapes[1] += factor * a * a / 45;
        shapes[2] += factor * a * a * a * 2 / 945;
        return;
    }
    const double u = a / (sin(angle * (double)l) * sin(angle * (double)l));
    shapes[0] += factor * u;
    shapes[1] += factor * u * (u - a * 2 / 3);
    shapes[2] += factor * u * (u * (u - a) + a * a * 2 / 15);
}

void lgf_kink_shapes(int64_t l, int64_t period, double *shapes) {
    shapes[0] = shapes[1] = shapes[2] = 0;
    add_images(l, 2 * period, 1, shapes);
    if (2 * l <= KINK_PERIOD) {
        add_images(l, KINK_PERIOD, -1, shapes);
    }
    add_images(period - l, 2 * period, 1, shapes);
}
