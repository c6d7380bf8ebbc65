/* Instruction sets, chosen at run time.
 *
 * Each file named *_simd.c is compiled once for each set, and names what it exports through
 * LGF_SIMD(name). A header declares all the copies with LGF_SIMD_DECLARE, and a caller picks one
 * with LGF_SIMD_SELECT.
 */
#ifndef LGF_ISA_H
#define LGF_ISA_H

#include <lgf.h>

/* Replaces LGF_ISA_AUTO by a definite set, and refuses one that the processor lacks. */
lgf_status lgf_choose_isa(int32_t *isa);

/* "portable", "avx2" or "avx512": the words that $LGF_ISA takes. */
const char *lgf_isa_name(int32_t isa);

#define LGF_JOIN_(name, suffix) name##_##suffix
#define LGF_JOIN(name, suffix) LGF_JOIN_(name, suffix)
#define LGF_SIMD(name) LGF_JOIN(name, LGF_SIMD_SUFFIX)

/* `type` is a function type, or a const struct of function pointers. */
#define LGF_SIMD_DECLARE(type, name) extern type name##_portable, name##_avx2, name##_avx512

#if defined(__x86_64__)
#define LGF_SIMD_SELECT(name, isa)                                                                 \
    ((isa) == LGF_ISA_AVX512 ? &name##_avx512                                                      \
     : (isa) == LGF_ISA_AVX2 ? &name##_avx2                                                        \
                             : &name##_portable)
#else
#define LGF_SIMD_SELECT(name, isa) ((void)(isa), &name##_portable)
#endif

#endif
