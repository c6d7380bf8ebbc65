/* The saddle point of the Fourier integral of B(n,m), which sets how B decays. */
#ifndef LGF_SADDLE_H
#define LGF_SADDLE_H

/* B(n,m) ~ amplitude exp(-n rate_n - m rate_m), far from the origin. */
typedef struct lgf_saddle {
    double rate_n;
    double rate_m;
    double amplitude;
} lgf_saddle;

/* For c > 0, and n, m >= 0 that are not both 0. */
lgf_saddle lgf_saddle_find(double c, double alpha, double n, double m);

/* ln B(n,m) to within a few units, for c > 0 and any n, m >= 0. */
double lgf_log_size(double c, double alpha, double n, double m);

#endif
