/* Gauss rules for discrete measures on [0, 1]. */
#ifndef LGF_HEAT_GAUSS_H
#define LGF_HEAT_GAUSS_H

enum { GAUSS_NODES_MAX = 22 };

/* The coefficients of the three-term recurrence of a measure's orthonormal polynomials, as a
 * symmetric tridiagonal matrix. */
typedef struct jacobi_matrix {
    int size;
    double diagonal[GAUSS_NODES_MAX];
    double beside[GAUSS_NODES_MAX]; /* entry i couples rows i and i + 1 */
} jacobi_matrix;

/* The method of Golub and Welsch (Math. Comp. 23, 1969): `size` descending nodes, with weights that
 * add up to 1. */
void lgf_gauss_rule(jacobi_matrix matrix, double *nodes, double *weights);

#endif
