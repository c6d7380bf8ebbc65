/* Quadrature over the angles of a Fourier integral, in long double. */
#ifndef TESTS_ANGLE_RULE_H
#define TESTS_ANGLE_RULE_H

#define PI_LONG 3.14159265358979323846264338327950288L

enum { ANGLES = 48 };

/* A rule for the mean over the angles of one axis. */
typedef struct angle_rule {
    int count;
    long double angle[ANGLES];
    long double weight[ANGLES];
} angle_rule;

/* Gauss and Legendre's rule on [0, pi]. */
angle_rule open_angles(void);

#endif
