#include "lib/kernels/heat/rules/terms.h"

#include "lib/kernels/heat/factors/vector_bessel.h"

double LGF_SIMD(lgf_heat_terms)(const lgf_problem *problem, const double *index, int count,
                                const double *t, double *term) {
    double exponent[HEAT_COMPRESSIBLE_MAX];
    for (int i = 0; i < problem->axes; i++) {
        for (int q = 0; q < count; q += LANES) {
            const vec x = 2 * problem->axis[i].coupling * vec_load(t + q);
            const bessel_parts parts = bessel_in_parts(index[i], x);
            vec_store(term + q, vec_load(term + q) * parts.factor);
            vec_store(exponent + q,
                      i > 0 ? vec_load(exponent + q) + parts.exponent : parts.exponent);
        }
    }
    vec sum = {0};
    for (int q = 0; q < count; q += LANES) {
        const vec whole = vec_load(term + q) * vec_exp(vec_load(exponent + q));
        vec_store(term + q, whole);
        sum += whole;
    }
    return vec_sum(sum);
}
