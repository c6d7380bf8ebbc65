/* The trapezoid rule of N nodes, which one method sums entry by entry and another by FFT:
 *
 *   B(n,m) ~ (1/N) sum_k cos(n theta_k) K^-m / R,   theta_k = 2 pi k / N,
 *   w = c^2 + 4 alpha sin^2(theta / 2),   R = sqrt(w (w + 4)),   K = 1 + (w + R) / 2.
 *
 * A "row" is the entries of one m. By B(c, alpha; n, m) = B(c / sqrt(alpha), 1 / alpha; m, n) /
 * alpha the rule can run along the caller's m instead. Its c, alpha, n and m are then the swapped
 * ones.
 */
#ifndef LGF_TRAPEZOID_RULE_H
#define LGF_TRAPEZOID_RULE_H

#include "lib/kernels/method.h"

/* Nodes are numbered in doubles, which count quarters exactly up to here. */
#define LGF_NODES_MAX 0x1p50

typedef struct lgf_rule {
    bool swapped;
    double c;
    double alpha;
    double factor; /* turns the sum into the caller's B */
    double rate_n; /* 0 < B(n,m) <= B(0,0) e^(-rate_n n), and the same in m */
    double rate_m; /* ln K at theta = 0 */
    double margin; /* the nodes that the tolerance needs beyond the index: N_ap - n */
} lgf_rule;

lgf_rule lgf_rule_make(const lgf_problem *problem, bool swapped);

/* The caller's window, with the rule's n and m. */
lgf_window lgf_rule_view(const lgf_rule *rule, const lgf_window *window);

/* The fraction k / N, at most 1/2, beyond which the samples of row m and all later rows are
 * negligible. */
double lgf_rule_reach(const lgf_rule *rule, int64_t m);

/* What the samples of row m, which are relative to those at theta = 0, have to be multiplied by. */
double lgf_rule_row_scale(const lgf_rule *rule, int64_t nodes, int64_t m);

/* Bounds the errors of a window that the rule has filled: into window->errors if there are any, and
 * the largest into `worst`, under the caller's n and m. */
void lgf_rule_bound_errors(const lgf_rule *rule, int64_t nodes, const lgf_window *window,
                           lgf_worst *worst);

#endif
