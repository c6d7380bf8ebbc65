#include "lib/method.h"

#include <math.h>

static lgf_cost cost(const lgf_problem *problem, lgf_range n, lgf_range m) {
    (void)problem, (void)n, (void)m;
    return (lgf_cost){INFINITY, 0};
}

const lgf_method_def lgf_series_method = {.title = "a method that is not written yet",
                                          .cost = cost};
