/* Subnormal arithmetic is very slow on many x86 processors. Code that runs into underflow by design
 * has this thread flush such numbers to zero for a while, and then gives the caller's mode back. */
#ifndef LGF_UNDERFLOW_H
#define LGF_UNDERFLOW_H

#if defined(__x86_64__)
#include <xmmintrin.h>

/* Returns the mode for lgf_underflow_restore. */
static inline unsigned lgf_underflow_flush(void) {
    unsigned mode = _MM_GET_FLUSH_ZERO_MODE();
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
    return mode;
}

static inline void lgf_underflow_restore(unsigned mode) {
    _MM_SET_FLUSH_ZERO_MODE(mode);
}
#else
static inline unsigned lgf_underflow_flush(void) {
    return 0;
}

static inline void lgf_underflow_restore(unsigned mode) {
    (void)mode;
}
#endif

#endif
