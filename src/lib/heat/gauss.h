/* Gauss rules for discrete measures. */
#ifndef LGF_HEAT_GAUSS_H
#define LGF_HEAT_GAUSS_H

enum { GAUSS_NODES = 6 };

/* The symmetric tridiagonal matrix of a measure's orthonormal polynomials. */
typedef struct jacobi_matrix {
    double diagonal[GAUSS_NODES];
    double beside[GAUSS_NODES]; /* entry i couples rows i and i + 1 */
} jacobi_matrix;

/* The method of Golub and Welsch, for a measure on [0, 1] of total mass 1. The nodes descend. */
void lgf_gauss_rule(jacobi_matrix matrix, double *nodes, double *weights);

#endif
