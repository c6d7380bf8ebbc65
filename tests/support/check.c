#include "support/check.h"

#include "lib/base/isa.h"

void check_near(double value, double expected, double tolerance, const char *file, int line) {
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%.17g is not %.17g: off by %.3g, allowed %.3g\n", value, expected,
                    fabs(value - expected), tolerance);
        _fail(file, line);
    }
}

void check_relative(double value, double expected, double tolerance, const char *file, int line) {
    check_near(value, expected, tolerance * fabs(expected), file, line);
}

void check_at_most(double value, double limit, const char *file, int line) {
    if (!(value <= limit)) {
        print_error("%.17g exceeds %.17g\n", value, limit);
        _fail(file, line);
    }
}

void check_status(lgf_status status, lgf_status expected, const char *file, int line) {
    if (status != expected) {
        print_error("'%s' in place of '%s'; last message: %s\n", lgf_status_text(status),
                    lgf_status_text(expected), lgf_last_error());
        _fail(file, line);
    }
}

int32_t widest_test_isa(void) {
    int32_t isa = LGF_ISA_AVX512;
    while (lgf_choose_isa(&isa) != LGF_OK) {
        isa--;
    }
    return isa;
}
