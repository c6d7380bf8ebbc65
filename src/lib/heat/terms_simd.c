#include "lib/heat/terms.h"

#include "lib/heat/bessel.h"

double LGF_SIMD(lgf_heat_terms)(const heat_kernel *kernel, const double *index, int count,
                                const double *t, double *term) {
    for (int i = 0; i < kernel->axes; i++) {
        for (int q = 0; q < count; q += LANES) {
            const vec x = 2 * kernel->alpha[i] * vec_load(t + q);
            vec_store(term + q, vec_load(term + q) * bessel(index[i], x));
        }
    }
    vec sum = {0};
    for (int q = 0; q < count; q += LANES) {
        sum += vec_load(term + q);
    }
    return vec_sum(sum);
}
