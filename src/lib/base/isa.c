#include "lib/base/isa.h"

#include "lib/base/status.h"

#include <stdlib.h>
#include <string.h>

static int32_t widest_isa(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
                   ? LGF_ISA_AVX512
                   : LGF_ISA_AVX2;
    }
#endif
    return LGF_ISA_PORTABLE;
}

const char *lgf_isa_name(int32_t isa) {
    static const char *const names[] = {"auto", "portable", "avx2", "avx512"};
    return names[isa];
}

static lgf_status isa_from_environment(int32_t *isa) {
    const char *name = getenv("LGF_ISA");
    if (!name || !*name) {
        return LGF_OK;
    }
    for (*isa = LGF_ISA_AUTO; *isa <= LGF_ISA_AVX512; ++*isa) {
        if (strcmp(name, lgf_isa_name(*isa)) == 0) {
            return LGF_OK;
        }
    }
    return LGF_FAIL(LGF_INVALID, "LGF_ISA is '%.40s'; use auto, portable, avx2 or avx512", name);
}

lgf_status lgf_choose_isa(int32_t *isa) {
    if (*isa < LGF_ISA_AUTO || *isa > LGF_ISA_AVX512) {
        return LGF_FAIL(LGF_INVALID, "isa is %d, which is no lgf_isa", (int)*isa);
    }
    if (*isa == LGF_ISA_AUTO && isa_from_environment(isa) != LGF_OK) {
        return LGF_INVALID;
    }
    int32_t widest = widest_isa();
    if (*isa > widest) {
        return LGF_FAIL(LGF_UNSUPPORTED, "this processor has no %s; use %s", lgf_isa_name(*isa),
                        lgf_isa_name(widest));
    }
    if (*isa == LGF_ISA_AUTO) {
        *isa = widest;
    }
    return LGF_OK;
}
