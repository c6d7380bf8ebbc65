/* Each axis is unfolded to a period, in which its walls become mirror images of the source. The
 * response is then the sum over the wavenumbers of that period, divided by the symbol. */
#include "experiments/outputs/probes.h"

#include <gsl/gsl_integration.h>
#include <math.h>

enum { OPEN_PERIOD = 64 };
#define PI 3.141592653589793238462643383279502884L

/* The wavenumbers 0 to period / 2, with each mirror pair counted once. */
typedef struct axis_modes {
    int count;
    long double symbol[OPEN_PERIOD];
    long double weight[OPEN_PERIOD];
} axis_modes;

/* The centred stencils cut off the series of theta^2 in s = 4 sin^2(theta / 2). */
static long double symbol_of(const lgf_options *options, bool periodic, long double theta) {
    if (options->stencil == LGF_STENCIL_SPECTRAL || (options->spectral && periodic)) {
        return theta * theta;
    }
    const long double s = 4 * sinl(theta / 2) * sinl(theta / 2);
    const int order = options->order;
    return s *
           (1 + s * ((order >= 4) / 12.0L + s * ((order >= 6) / 90.0L + s * (order >= 8) / 560)));
}

static int mirror_sign(int32_t side) {
    return side == LGF_BOUNDARY_EVEN ? 1 : side == LGF_BOUNDARY_ODD ? -1 : 0;
}

static axis_modes modes_of(const lgf_grid *grid, const lgf_options *options, int axis,
                           int64_t source, int64_t index) {
    const bool periodic = grid->boundary[axis][0] == LGF_BOUNDARY_PERIODIC;
    const int low = mirror_sign(grid->boundary[axis][0]);
    const int high = mirror_sign(grid->boundary[axis][1]);
    /* Twice the places of the walls. */
    const int64_t low_wall = grid->centring == LGF_CENTRING_NODE ? 0 : -1;
    const int64_t high_wall = 2 * (grid->shape[axis] - 1) - low_wall;
    const int64_t period = periodic      ? grid->shape[axis]
                           : low && high ? 2 * (high_wall - low_wall)
                                         : OPEN_PERIOD;
    const int64_t images[] = {source, low_wall - source, high_wall - source,
                              high_wall - low_wall + source};
    const int signs[] = {1, low, high, low * high};
    /* The spectral symbol has a kink at pi, so that no period can stand for an open axis. Gauss's
     * rule on [0, pi] takes its place. */
    gsl_integration_glfixed_table *gauss =
        options->stencil == LGF_STENCIL_SPECTRAL && !periodic && !(low && high)
            ? gsl_integration_glfixed_table_alloc(OPEN_PERIOD)
            : NULL;
    axis_modes modes = {.count = gauss ? OPEN_PERIOD : (int)(period / 2 + 1)};
    for (int64_t k = 0; k < modes.count; k++) {
        long double theta = 2 * PI * (long double)k / (long double)period;
        long double copies = k == 0 || 2 * k == period ? 1 : 2;
        if (gauss) {
            double node = 0;
            double weight = 0;
            gsl_integration_glfixed_point(0, 1, (size_t)k, &node, &weight, gauss);
            theta = PI * node;
            copies = weight * OPEN_PERIOD;
        }
        modes.symbol[k] =
            symbol_of(options, periodic, theta) / grid->spacing[axis] / grid->spacing[axis];
        for (int i = 0; i < 4; i++) {
            modes.weight[k] += copies * signs[i] * cosl(theta * (long double)(index - images[i])) /
                               (long double)period;
        }
    }
    if (gauss) {
        gsl_integration_glfixed_table_free(gauss);
    }
    return modes;
}

/* Diffuses for *time, or solves if that is NULL. */
static double complex sum_modes(const lgf_grid *grid, const lgf_options *options,
                                const int64_t *source, const int64_t *index, const double *time) {
    axis_modes modes[3] = {[2] = {.count = 1, .weight = {1}}};
    for (int axis = 0; axis < grid->axes; axis++) {
        modes[axis] = modes_of(grid, options, axis, source[axis], index[axis]);
    }
    const long double shift = grid->screening * grid->screening + grid->screening_squared[0];
    const long double imaginary = grid->screening_squared[1];
    long double parts[2] = {0, 0};
    for (int i = 0; i < modes[0].count; i++) {
        for (int j = 0; j < modes[1].count; j++) {
            for (int k = 0; k < modes[2].count; k++) {
                const long double real =
                    shift + modes[0].symbol[i] + modes[1].symbol[j] + modes[2].symbol[k];
                const long double weight =
                    modes[0].weight[i] * modes[1].weight[j] * modes[2].weight[k];
                if (time) {
                    parts[0] += weight * expl(-*time * real) * cosl(*time * imaginary);
                    parts[1] -= weight * expl(-*time * real) * sinl(*time * imaginary);
                    continue;
                }
                const long double norm = real * real + imaginary * imaginary;
                /* Without screening, the mean is left out. */
                parts[0] += norm > 0 ? weight * real / norm : 0;
                parts[1] -= norm > 0 ? weight * imaginary / norm : 0;
            }
        }
    }
    return (double)parts[0] + I * (double)parts[1];
}

double complex mode_sum(const lgf_grid *grid, const lgf_options *options, const int64_t *source,
                        const int64_t *index) {
    return sum_modes(grid, options, source, index, NULL);
}

double complex diffused_mode_sum(const lgf_grid *grid, const lgf_options *options,
                                 const int64_t *source, const int64_t *index, double time) {
    return sum_modes(grid, options, source, index, &time);
}
