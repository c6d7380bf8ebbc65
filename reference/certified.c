#include "harness/methods.h"

#include <math.h>

static lgf_cost cost(const lgf_problem *problem, lgf_range n, lgf_range m) {
    (void)problem, (void)n, (void)m;
    return (lgf_cost){INFINITY, 0};
}

const lgf_method_def certified_method = {.title = "a method that is not written yet", .cost = cost};

lgf_status certified_decimal(const decimal_request *request, char **value, char **error) {
    (void)request, (void)value, (void)error;
    return LGF_UNSUPPORTED;
}

lgf_cost certified_decimal_cost(const decimal_request *request) {
    (void)request;
    return (lgf_cost){INFINITY, 0};
}
