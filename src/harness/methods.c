#include "harness/methods.h"

#include <string.h>

const method methods[] = {
    {"heat", "lgf", "the heat kernel: full relative accuracy for every c", NULL, &lgf_heat_method,
     NULL, NULL},
    {"fft", "lgf-fft", "Algorithm 1 of Hou and Colonius, on FFTW", "npts", &lgf_fft_method, NULL,
     NULL},
    {"trapezoid", "lgf-trapezoid", "one trapezoid sum for each entry", "nodes",
     &lgf_trapezoid_method, NULL, NULL},
    {"series", "lgf-series", "the N-term series G_N", "terms", &lgf_series_method, NULL, NULL},
    {"bessel", "lgf-bessel", "the Bessel integral, by GSL's adaptive quadrature", NULL,
     &bessel_method, NULL, NULL},
    {"asymptotic", "lgf-asymptotic", "the asymptotic form of Katsura and Inawashiro (alpha = 1)",
     NULL, &lgf_asymptotic_method, NULL, NULL},
    {"appell", "lgf-appell", "Appell's F4 in ball arithmetic", NULL, &appell_method, appell_decimal,
     appell_decimal_cost},
    {"hyp4f3", "lgf-hyp4f3", "the hypergeometric 4F3 in ball arithmetic (alpha = 1)", NULL,
     &hyp4f3_method, hyp4f3_decimal, hyp4f3_decimal_cost},
    {"certified", "lgf-certified", "Arb's rigorous quadrature, for every c", NULL,
     &certified_method, certified_decimal, certified_decimal_cost},
};

const size_t method_count = sizeof methods / sizeof methods[0];

const method *method_find(const char *name) {
    for (size_t i = 0; i < method_count; i++) {
        if (strcmp(name, methods[i].name) == 0 || strcmp(name, methods[i].program) == 0) {
            return &methods[i];
        }
    }
    return NULL;
}

lgf_status method_plan(const method *method, double c, double alpha, const lgf_options *options,
                       const bessel_settings *settings, lgf_plan **plan) {
    lgf_status status = lgf_plan_create_for(plan, method->def, c, alpha, options, settings);
    if (status == LGF_OK && settings && settings->tmax > 0) {
        (*plan)->promises_tolerance = false;
    }
    return status;
}
