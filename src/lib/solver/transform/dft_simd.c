/* The steps of a long or awkward DFT that lie between its calls of FFTW. */
#include "lib/solver/transform/complex_vector.h"

void LGF_SIMD(lgf_multiply_entries)(int64_t count, const lgf_complex *a, bool conjugates,
                                    const lgf_complex *b, lgf_complex *to) {
    const lgf_complex sign = {1, conjugates ? -1 : 1};
    vec signs;
    for (int i = 0; i < LANES; i++) {
        signs[i] = sign[i % 2];
    }
    int64_t k = 0;
    for (; k + CVEC_ENTRIES <= count; k += CVEC_ENTRIES) {
        cvec_store(to + k, cvec_product(cvec_load(a + k) * signs, cvec_load(b + k)));
    }
    for (; k < count; k++) {
        to[k] = lgf_product(a[k] * sign, b[k]);
    }
}

static inline vec twiddled(const lgf_complex *entries, const lgf_complex *twiddles, int64_t at) {
    return cvec_product(cvec_load(entries + at), cvec_load(twiddles + at));
}

/* One step of Cooley and Tukey with the radix 4. */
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
