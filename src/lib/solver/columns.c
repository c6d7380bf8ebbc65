#include "lib/solver/columns.h"

#include "lib/base/underflow.h"
#include "lib/solver/spectrum.h"

#include <math.h>
#include <string.h>

/* The lines of one task: enough independent sweeps to hide the latency of each. */
enum { GROUP = 8 };

static int lines_in_group(const lgf_columns *pass, int64_t group) {
    const int64_t left = pass->count - group * GROUP;
    return left < GROUP ? (int)left : GROUP;
}

/* The kernel is even, so a line has the spectrum of its mirror image. */
static int64_t frequency(const lgf_columns *pass, int64_t line) {
    const int64_t mirror = pass->plane->rows->length - line;
    return line < mirror ? line : mirror;
}

/* Pads, transforms, multiplies, transforms back and crops, all while the line is in the cache. */
static void convolve_line(const lgf_columns *pass, int64_t index, lgf_complex *a, lgf_complex *b) {
    const lgf_dft *dft = pass->plane->columns;
    const int64_t padded = dft->length;
    const int64_t length = pass->length;
    const double *spectrum =
        pass->plane->spectrum + frequency(pass, index) * lgf_spectrum_extent(padded);
    const lgf_complex gains = lgf_conjugate((lgf_complex){1, 1}) * (pass->gain / (double)padded);
    lgf_complex *line = pass->lines + index * pass->pitch;
    memcpy(a, line, (size_t)length * sizeof *a);
    memset(a + length, 0, (size_t)(padded - length) * sizeof *a);
    lgf_dft_run(dft, a, b);
    b[0] *= gains * (spectrum[0] - pass->direct);
    for (int64_t k = 1; k < padded / 2; k++) {
        const lgf_complex factors = gains * (spectrum[k] - pass->direct);
        b[k] *= factors;
        b[padded - k] *= factors;
    }
    b[padded / 2] *= gains * (spectrum[padded / 2] - pass->direct);
    lgf_dft_run(dft, b, a);
    memcpy(line, a, (size_t)length * sizeof *a);
}

static void convolve_group(const void *context, int64_t group, lgf_worker *worker) {
    const lgf_columns *pass = context;
    for (int i = 0; i < lines_in_group(pass, group); i++) {
        convolve_line(pass, group * GROUP + i, worker->buffer, worker->block);
    }
}

/* Where the kernel dies out within the padding of the rows, each line obeys an equation of its own,
 *
 *   (2 + s) u(i) - u(i - 1) - u(i + 1) = f(i) / alpha,   s = (c^2 + symbol) / alpha.
 *
 * With r + 1/r = 2 + s and r < 1 that factors into y(i) = f(i) + r y(i - 1), and
 * u(i) = r y(i) / alpha + r u(i + 1). Past the end y falls as r^i, which starts the second sweep.
 * With transforms in place of the sweeps, such a solve takes half as long again.
 */
static void sweep_group(const void *context, int64_t group, lgf_worker *worker) {
    (void)worker;
    const lgf_columns pass = *(const lgf_columns *)context;
    const lgf_plane *plane = pass.plane;
    const int count = lines_in_group(&pass, group);
    lgf_complex *lines = pass.lines + group * GROUP * pass.pitch;
    lgf_complex ratios[GROUP];
    lgf_complex gains[GROUP];
    double ends[GROUP];
    for (int j = 0; j < count; j++) {
        const double symbol = plane->rows->symbol[frequency(&pass, group * GROUP + j)];
        const double s = (plane->c * plane->c + symbol) / pass.alpha;
        const double root = sqrt(s * (s + 4)); /* 1/r - r */
        const double r = 2 / (2 + s + root);
        ratios[j] = (lgf_complex){r, r};
        gains[j] = lgf_conjugate(ratios[j]) * (pass.gain / pass.alpha);
        ends[j] = 1 / (r * root);
    }
    const unsigned mode = lgf_underflow_flush();
    for (int64_t i = 1; i < pass.length; i++) {
        for (int j = 0; j < count; j++) {
            lgf_complex *at = lines + j * pass.pitch + i;
            at[0] += ratios[j] * at[-1];
        }
    }
    for (int j = 0; j < count; j++) {
        lines[j * pass.pitch + pass.length - 1] *= gains[j] * ends[j];
    }
    for (int64_t i = pass.length - 2; i >= 0; i--) {
        for (int j = 0; j < count; j++) {
            lgf_complex *at = lines + j * pass.pitch + i;
            at[0] = gains[j] * at[0] + ratios[j] * at[1];
        }
    }
    lgf_underflow_restore(mode);
}

void lgf_columns_convolve(lgf_team team, const lgf_columns *pass) {
    lgf_team_run(team, pass->plane->columns ? convolve_group : sweep_group, pass,
                 lgf_parts(pass->count, GROUP));
}
