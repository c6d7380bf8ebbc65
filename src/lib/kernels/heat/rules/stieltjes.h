/* Stieltjes's procedure: the orthonormal polynomials of a discrete measure on [0, 1], one degree at
 * a time (Gautschi, SIAM J. Sci. Stat. Comput. 3, 1982). Their recurrence gives the measure's Gauss
 * rule. */
#ifndef LGF_HEAT_STIELTJES_H
#define LGF_HEAT_STIELTJES_H

#include "lib/base/vector/vector.h"
#include "lib/kernels/heat/rules/gauss.h"

enum { MEASURE_MAX = 224 };

/* The caller sets the points s and their masses. The rest is the state of the procedure. */
typedef struct measure {
    int count; /* a whole number of vectors */
    double s[MEASURE_MAX];
    double mass[MEASURE_MAX];
    jacobi_matrix matrix;
    double polynomial[MEASURE_MAX]; /* of degree matrix.size, at each s */
    double previous[MEASURE_MAX];
} measure;

/* Scales the masses to add up to 1, and returns what they added up to before. */
static inline double stieltjes_start(measure *measure) {
    vec sum = {0};
    for (int q = measure->count - LANES; q >= 0; q -= LANES) {
        sum += vec_load(measure->mass + q);
    }
    const double total = vec_sum(sum);
    for (int q = 0; q < measure->count; q++) {
        measure->mass[q] /= total;
        measure->polynomial[q] = 1;
        measure->previous[q] = 0;
    }
    measure->matrix.size = 0;
    return total;
}

/* Adds a row to the matrix. False if the measure has too few points for the next polynomial. */
static inline bool stieltjes_step(measure *measure) {
    jacobi_matrix *matrix = &measure->matrix;
    const double beside = matrix->size > 0 ? matrix->beside[matrix->size - 1] : 0;
    vec moment = {0};
    for (int q = measure->count - LANES; q >= 0; q -= LANES) {
        const vec p = vec_load(measure->polynomial + q);
        moment += vec_load(measure->mass + q) * p * p * vec_load(measure->s + q);
    }
    const double diagonal = vec_sum(moment);
    vec square = {0};
    for (int q = measure->count - LANES; q >= 0; q -= LANES) {
        const vec p = vec_load(measure->polynomial + q);
        const vec next =
            (vec_load(measure->s + q) - diagonal) * p - beside * vec_load(measure->previous + q);
        vec_store(measure->previous + q, p);
        vec_store(measure->polynomial + q, next);
        square += vec_load(measure->mass + q) * next * next;
    }
    const double norm = sqrt(vec_sum(square));
    matrix->diagonal[matrix->size] = diagonal;
    matrix->beside[matrix->size++] = norm;
    if (norm < 1e-10) {
        return false;
    }
    for (int q = 0; q < measure->count; q += LANES) {
        vec_store(measure->polynomial + q, vec_load(measure->polynomial + q) * (1 / norm));
    }
    return true;
}

#endif
