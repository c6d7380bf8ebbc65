/* One step of Cooley and Tukey with the radix 4, on vectors of complex numbers. */
#include "lib/solver/transform/complex_vector.h"

static inline vec twiddled(const lgf_complex *entries, const lgf_complex *twiddles, int64_t at) {
    const vec z = cvec_load(entries + at);
    const vec twiddle = cvec_load(twiddles + at);
    return z * vec_spread_part(twiddle, 0) + vec_times_i(z) * vec_spread_part(twiddle, 1);
}

void LGF_SIMD(lgf_join_quarters)(int64_t count, const lgf_complex *quarters,
                                 const lgf_complex *twiddles, lgf_complex *out) {
    for (int64_t k = 0; k < count; k += CVEC_ENTRIES) {
        const vec a = cvec_load(quarters + k);
        const vec b = twiddled(quarters, twiddles, k + count);
        const vec c = twiddled(quarters, twiddles, k + 2 * count);
        const vec d = twiddled(quarters, twiddles, k + 3 * count);
        const vec turned = vec_times_i(b - d);
        cvec_store(out + k, (a + c) + (b + d));
        cvec_store(out + k + count, (a - c) - turned);
        cvec_store(out + k + 2 * count, (a + c) - (b + d));
        cvec_store(out + k + 3 * count, (a - c) + turned);
    }
}
