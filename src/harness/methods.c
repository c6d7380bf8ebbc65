#include "harness/methods.h"

#include "harness/bessel.h"
#include "reference/routes.h"

#include <string.h>

const method methods[] = {
    {"heat", "lgf", "heat kernel (ours)", "the heat kernel: full relative accuracy for every c",
     &lgf_heat_method, .contends = true},
    {"fft", "lgf-fft", "Algorithm 1 (FFT)", "Algorithm 1 of Hou and Colonius, on FFTW",
     &lgf_fft_method, .rounding = ROUNDING_OF_ROW, .of_paper = true, .contends = true,
     .size_flag = "npts"},
    {"trapezoid", "lgf-trapezoid", "trapezoid rule", "one trapezoid sum for each entry",
     &lgf_trapezoid_method, .rounding = ROUNDING_OF_ROW, .of_paper = true, .contends = true,
     .size_flag = "nodes"},
    {"series", "lgf-series", "series", "the N-term series G_N", &lgf_series_method,
     .of_paper = true, .contends = true, .size_flag = "terms"},
    {"bessel", "lgf-bessel", "Bessel integral", "the Bessel integral, by GSL's adaptive quadrature",
     &bessel_method, ERRORS_ESTIMATED, .of_paper = true, .contends = true},
    {"asymptotic", "lgf-asymptotic", "asymptotic form",
     "the asymptotic form of Katsura and Inawashiro (alpha = 1)", &lgf_asymptotic_method,
     ERRORS_NONE, .of_paper = true},
    {"appell", "lgf-appell", "Appell's F4", "Appell's F4 in ball arithmetic", &appell_method,
     ERRORS_CERTIFIED, .of_paper = true},
    {"hyp4f3", "lgf-hyp4f3", "4F3", "the hypergeometric 4F3 in ball arithmetic (alpha = 1)",
     &hyp4f3_method, ERRORS_CERTIFIED, .of_paper = true},
    {"certified", "lgf-certified", "Arb's quadrature", "Arb's rigorous quadrature, for every c",
     &certified_method, .errors = ERRORS_CERTIFIED},
    {"recurrence", "lgf-recurrence", "recurrence in balls",
     "recurrences in ball arithmetic: whole tables, correctly rounded", &recurrence_method,
     ERRORS_CERTIFIED, .contends = true, .size_flag = "bits",
     .size_help = "work with N bits throughout, whatever the error then is"},
    {"box", "lgf-box", "periodic box (2D FFT)",
     "one two-dimensional FFT of 1/symbol on a periodic box", &lgf_box_method,
     .rounding = ROUNDING_OF_ORIGIN, .contends = true, .size_flag = "box",
     .size_help = "force a box of N x N nodes, which then promises no tolerance"},
    {"continuum", "lgf-continuum", "continuum",
     "the continuum's K0, or at c = 0 the far-field expansion", &lgf_continuum_method, ERRORS_NONE,
     .contends = true},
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

lgf_status method_plan_on(const method *method, lgf_lattice lattice, const lgf_options *options,
                          const void *settings, lgf_plan **plan) {
    lgf_problem problem;
    *plan = NULL;
    const lgf_status status = lgf_problem_read(&problem, &lattice, options);
    problem.settings = settings;
    return status == LGF_OK ? lgf_plan_make(plan, method->def, &problem) : status;
}

lgf_status method_replan(lgf_plan *plan) {
    lgf_plan *fresh = NULL;
    const lgf_status status = lgf_plan_make(&fresh, plan->method, &plan->problem);
    if (status == LGF_OK) {
        void *state = plan->state;
        *plan = *fresh;
        plan->state = state;
    }
    lgf_plan_destroy(fresh);
    return status;
}
