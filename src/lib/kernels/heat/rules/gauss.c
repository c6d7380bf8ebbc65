#include "lib/kernels/heat/rules/gauss.h"

#include <math.h>

/* An off-diagonal entry under this counts as 0, since the matrix has norm at most 1. Convergence is
 * cubic, and takes about three sweeps a node. */
#define DECOUPLED 2e-16
enum { SWEEPS_MAX = 30 };

/* One implicit QR step on rows 0 to `last`, with Wilkinson's shift. `first` follows the first
 * component of each eigenvector. */
static void sweep(jacobi_matrix *matrix, int last, double *first) {
    double *d = matrix->diagonal;
    double *e = matrix->beside;
    const double gap = (d[last - 1] - d[last]) / 2;
    const double coupling = e[last - 1] * e[last - 1];
    double x = d[0] - d[last] + coupling / (gap + copysign(sqrt(gap * gap + coupling), gap));
    double bulge = e[0];
    for (int i = 0; i < last; i++) {
        const double length = sqrt(x * x + bulge * bulge);
        const double cosine = length > 0 ? x / length : 1;
        const double sine = length > 0 ? bulge / length : 0;
        if (i > 0) {
            e[i - 1] = length;
        }
        const double mixed = sine * (d[i + 1] - d[i]) + 2 * cosine * e[i];
        d[i] += sine * mixed;
        d[i + 1] -= sine * mixed;
        x = e[i] = cosine * mixed - e[i];
        if (i + 1 < last) {
            bulge = sine * e[i + 1];
            e[i + 1] *= cosine;
        }
        const double component = first[i];
        first[i] = cosine * component + sine * first[i + 1];
        first[i + 1] = cosine * first[i + 1] - sine * component;
    }
}

void lgf_gauss_rule(jacobi_matrix matrix, double *nodes, double *weights) {
    double first[GAUSS_NODES_MAX] = {1};
    for (int last = matrix.size - 1; last > 0; last--) {
        for (int i = 0; i < SWEEPS_MAX && fabs(matrix.beside[last - 1]) > DECOUPLED; i++) {
            sweep(&matrix, last, first);
        }
    }
    for (int i = 0; i < matrix.size; i++) {
        int place = i;
        for (; place > 0 && nodes[place - 1] < matrix.diagonal[i]; place--) {
            nodes[place] = nodes[place - 1];
            weights[place] = weights[place - 1];
        }
        nodes[place] = matrix.diagonal[i];
        weights[place] = first[i] * first[i];
    }
}
