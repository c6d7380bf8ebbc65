/* The entry of a line: a pair of doubles in one register, which is a complex number or two real
 * ones. */
#ifndef LGF_SOLVER_COMPLEX_PAIR_H
#define LGF_SOLVER_COMPLEX_PAIR_H

#include <stdint.h>

/* {real, imaginary}. C's arithmetic operators act on each part alone. */
typedef double lgf_complex __attribute__((vector_size(2 * sizeof(double)), may_alias));

static inline lgf_complex lgf_conjugate(lgf_complex z) {
    return z * (lgf_complex){1, -1};
}

static inline lgf_complex lgf_times_i(lgf_complex z) {
    return (lgf_complex){z[1], z[0]} * (lgf_complex){-1, 1};
}

static inline lgf_complex lgf_product(lgf_complex a, lgf_complex b) {
    return a * b[0] + lgf_times_i(a) * b[1];
}

/* e^(-2 pi i k / n) for k >= 0. */
lgf_complex lgf_root_of_unity(int64_t k, int64_t n);

#endif
