#include "lib/kernels/method.h"

#include "lib/base/status.h"

unsigned lgf_method_meets(const lgf_method_def *method) {
    unsigned meets = 0;
    for (; method; method = method->fallback) {
        meets |= method->meets;
    }
    return meets;
}

lgf_status lgf_method_adopt(const lgf_method_def **method, lgf_problem *problem) {
    const unsigned demands = lgf_demands(problem);
    const lgf_method_def *best = *method;
    for (const lgf_method_def *other = best->fallback; other; other = other->fallback) {
        if (__builtin_popcount(demands & ~other->meets) <
            __builtin_popcount(demands & ~best->meets)) {
            best = other;
        }
    }
    lgf_status status = lgf_admit(problem, best->meets, best->title);
    status = status == LGF_OK && best->admit ? best->admit(problem) : status;
    if (status != LGF_OK) {
        return status;
    }
    lgf_options *options = &problem->options;
    if (problem->axes == 2 && problem->c == 0 && !options->difference) {
        return LGF_FAIL(LGF_INVALID, "B is infinite at c = 0; ask for B(n,m) - B(0,0) with the "
                                     "difference option (--difference)");
    }
    if (options->tolerance == 0 && !best->full_precision) {
        options->tolerance = LGF_DEFAULT_TOLERANCE;
    }
    problem->promises_tolerance = options->tolerance > 0 && options->forced_size == 0;
    problem->settings = problem->settings ? problem->settings : best->settings;
    if (best->setup) {
        best->setup(problem);
    }
    *method = best;
    return LGF_OK;
}

lgf_status lgf_method_afford(const lgf_method_def *method, lgf_cost cost) {
    return lgf_check_cost(cost, method->title,
                          method->advice ? method->advice : "use the heat kernel (lgf)");
}

lgf_status lgf_check_tolerance(const lgf_problem *problem, lgf_worst worst, const char *who) {
    const double tolerance = problem->options.tolerance;
    if (!(tolerance > 0 && worst.error > tolerance)) {
        return LGF_OK;
    }
    return LGF_FAIL(LGF_INACCURATE, "the tolerance %g was missed: %s reached %.2g at %s", tolerance,
                    who, worst.error, lgf_name_place(problem->axes, worst.index).text);
}
