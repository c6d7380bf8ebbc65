/* The matrices of the transforms that are computed as plain sums. */
#include "lib/solver/transform/direct.h"

#include "lib/base/memory.h"
#include "lib/solver/sizes.h"

#include <string.h>

/* A row is a whole number of the widest vectors. */
enum { ROW_MULTIPLE = 8 };

/* The description and one or two matrices of zeros, in one allocation. */
static lgf_direct *allocate(int64_t count, int64_t side, int matrices) {
    _Static_assert(sizeof(lgf_direct) <= ROW_MULTIPLE * sizeof(double), "it precedes the rows");
    const ptrdiff_t pitch = ROW_MULTIPLE * lgf_ceil_div(side, ROW_MULTIPLE);
    const size_t doubles = ROW_MULTIPLE + (size_t)(matrices * side * pitch);
    lgf_direct *direct = lgf_allocate(doubles, sizeof(double));
    if (direct) {
        memset(direct, 0, doubles * sizeof(double));
        double *first = (double *)direct + ROW_MULTIPLE;
        *direct = (lgf_direct){count, side, pitch, {first, first + (matrices - 1) * side * pitch}};
    }
    return direct;
}

/* e^(-2 pi i k / period) for each k under the period. */
static void tabulate_roots(int64_t period, lgf_complex *roots) {
    for (int64_t k = 0; k < period; k++) {
        roots[k] = lgf_root_of_unity(k, period);
    }
}

/* Row j of the two matrices takes x_j + x_-j and x_j - x_-j. Column k gives wavenumber k. */
lgf_direct *lgf_direct_dft(int64_t count) {
    lgf_direct *direct = allocate(count, count / 2 + 1, 2);
    lgf_complex roots[LGF_DIRECT_MAX];
    tabulate_roots(count, roots);
    for (int64_t j = 0; direct && j < direct->side; j++) {
        const double weight = j == 0 || 2 * j == count ? 0.5 : 1; /* x_j is its own partner */
        for (int64_t k = 0; k < direct->side; k++) {
            for (int part = 0; part < 2; part++) {
                direct->matrix[part][j * direct->pitch + k] = weight * roots[j * k % count][part];
            }
        }
    }
    return direct;
}

/* Row j takes the sum, or the difference, of entry j and its partner from the other end. The sums
 * give the outputs 0, 2, 4, ..., and the differences those between. With an odd number of steps,
 * the angles of the second set are pi less those of the first, and one matrix serves both. */
lgf_direct *lgf_direct_type_one(int64_t steps, bool is_odd) {
    const int64_t count = is_odd ? steps - 1 : steps + 1;
    const int matrices = steps % 2 ? 1 : 2;
    lgf_direct *direct = allocate(count, (count + 1) / 2, matrices);
    lgf_complex roots[2 * (LGF_DIRECT_MAX + 1)];
    tabulate_roots(2 * steps, roots);
    for (int part = 0; direct && part < matrices; part++) {
        for (int64_t j = 0; j < direct->side; j++) {
            const int64_t node = j + is_odd;
            /* A node on a wall has no image, and the middle one is its own partner. */
            const double weight = node == 0 || 2 * node == steps ? 1 : 2;
            for (int64_t k = 0; 2 * k + part < count; k++) {
                const lgf_complex root = roots[node * (2 * k + part + is_odd) % (2 * steps)];
                direct->matrix[part][j * direct->pitch + k] =
                    weight * (is_odd ? -root[1] : root[0]);
            }
        }
    }
    return direct;
}
