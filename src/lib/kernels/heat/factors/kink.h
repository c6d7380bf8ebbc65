/* The slowly decaying part of the spectral stencil's factors on a periodic axis.
 *
 * As a periodic function, the symbol theta^2 has a kink at pi. So until f = exp(-tau theta^2) has
 * died out there, its Fourier coefficient h_l falls only as a power of l. Integration by parts
 * gives
 *
 *   h_l ~ (-1)^l / pi * (f'(pi) / l^2 - f'''(pi) / l^4 + f'''''(pi) / l^6),
 *
 * to 1e-17 from l = KINK_PERIOD / 2 on. A period adds up the images of h, and the sums of these
 * powers over the images have closed forms. So any period costs the same. */
#ifndef LGF_HEAT_KINK_H
#define LGF_HEAT_KINK_H

#include "lib/problem/problem.h"

enum { KINK_PERIOD = 512, KINK_TERMS = 3 };

/* The sum of sizes[k] * shapes[k] over k < KINK_TERMS turns h_l with the period KINK_PERIOD into
 * h_l with the period `period`. For l > KINK_PERIOD / 2, that sum is all of h_l. */
void lgf_kink_sizes(double complex tau, double complex *sizes);
void lgf_kink_shapes(int64_t l, int64_t period, double *shapes);

#endif
