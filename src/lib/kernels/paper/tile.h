/* The trapezoid sums of a tile of entries, which share their samples and cosines. */
#ifndef LGF_TRAPEZOID_TILE_H
#define LGF_TRAPEZOID_TILE_H

#include "lib/base/isa.h"
#include "lib/kernels/paper/trapezoid_rule.h"

/* The most indices n and m in a tile. */
enum { LGF_TRAPEZOID_COLUMNS = 24, LGF_TRAPEZOID_ROWS = 48 };

typedef void lgf_trapezoid_tile_function(const lgf_rule *rule, int64_t nodes,
                                         const lgf_window *tile);
LGF_SIMD_DECLARE(lgf_trapezoid_tile_function, lgf_trapezoid_tile);

#endif
