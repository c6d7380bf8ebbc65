#include "support/peak.h"

#include "harness/timing.h"
#include "lib/base/isa.h"

enum { ROUNDS = 100000, SUMS = 12 };

#if defined(__x86_64__)
#define VECTOR_REGISTER "+v"
#else
#define VECTOR_REGISTER "+w"
#endif

/* Independent multiply-adds in registers. The empty asm keeps the compiler from merging them. */
#define MULTIPLY_ADD(lanes, result)                                                                \
    typedef double vector __attribute__((vector_size((lanes) * sizeof(double))));                  \
    vector sum[SUMS] = {{0}};                                                                      \
    vector factor = {1};                                                                           \
    for (int round = 0; round < ROUNDS; round++) {                                                 \
        _Pragma("GCC unroll 12") for (int i = 0; i < SUMS; i++) {                                  \
            __asm__ volatile("" : VECTOR_REGISTER(factor));                                        \
            sum[i] += factor * factor;                                                             \
        }                                                                                          \
    }                                                                                              \
    for (int i = 0; i < SUMS; i++) {                                                               \
        *(double *)(result) += sum[i][0];                                                          \
    }

static void peak_portable(void *result) {
    MULTIPLY_ADD(2, result)
}

#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) static void peak_avx2(void *result) {
    MULTIPLY_ADD(4, result)
}

__attribute__((target("avx512f,fma"))) static void peak_avx512(void *result) {
    MULTIPLY_ADD(8, result)
}
#endif

double bench_peak_rate(int32_t isa) {
    const int lanes = isa == LGF_ISA_AVX512 ? 8 : isa == LGF_ISA_AVX2 ? 4 : 2;
    double result = 0;
    return (double)ROUNDS * SUMS * lanes /
           timing_measure(LGF_SIMD_SELECT(peak, isa), &result, 9, 0.2).best;
}
