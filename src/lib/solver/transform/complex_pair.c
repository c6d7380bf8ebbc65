#include "lib/solver/transform/complex_pair.h"

#include <math.h>

/* The angle is split into whole quarter turns, which are exact, and a small rest. */
lgf_complex lgf_root_of_unity(int64_t k, int64_t n) {
    static const lgf_complex quarter_turns[] = {{1, 0}, {0, -1}, {-1, 0}, {0, 1}};
    const int64_t quarters = (8 * (k % n) + n) / (2 * n);
    const double angle = -M_PI_2 * ((double)(4 * (k % n) - quarters * n) / (double)n);
    return lgf_product((lgf_complex){cos(angle), sin(angle)}, quarter_turns[quarters % 4]);
}
