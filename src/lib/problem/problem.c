#include "lib/problem/problem.h"

#include "lib/base/isa.h"
#include "lib/base/status.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { GROWN_SIZE_MAX = 4096 };

static const lgf_growing options_struct = {
    "options", "LGF_OPTIONS_INIT", offsetof(lgf_options, order), offsetof(lgf_options, reserved)};
static const lgf_growing lattice_struct = {"lattice", "LGF_LATTICE_INIT", sizeof(lgf_lattice),
                                           sizeof(lgf_lattice)};

lgf_status lgf_copy_fields(const lgf_growing *kind, const void *given, void *copy) {
    const unsigned char *bytes = given;
    const size_t size = *(const size_t *)given;
    if (size < kind->first_size || size > GROWN_SIZE_MAX) {
        return LGF_FAIL(LGF_INVALID, "%s.size is %zu; start from %s", kind->name, size,
                        kind->initialiser);
    }
    for (size_t i = kind->known_size; i < size; i++) {
        if (bytes[i] != 0) {
            return LGF_FAIL(LGF_UNSUPPORTED, "a field of the %s is set that lgf %s does not have",
                            kind->name, lgf_version());
        }
    }
    memcpy((unsigned char *)copy + sizeof size, bytes + sizeof size,
           (size < kind->known_size ? size : kind->known_size) - sizeof size);
    return LGF_OK;
}

lgf_status lgf_read_options(const lgf_options *given, lgf_options *options) {
    *options = (lgf_options)LGF_OPTIONS_INIT;
    const lgf_status status = given ? lgf_copy_fields(&options_struct, given, options) : LGF_OK;
    if (status != LGF_OK) {
        return status;
    }
    if (!(options->tolerance >= 0) || isinf(options->tolerance)) {
        return LGF_FAIL(LGF_INVALID, "the tolerance is %g; it must be positive and finite",
                        options->tolerance);
    }
    if (options->forced_size < 0) {
        return LGF_FAIL(LGF_INVALID, "the forced size is %" PRId64 "; it must be positive",
                        options->forced_size);
    }
    if (options->threads < 0 || options->threads > LGF_THREADS_MAX) {
        return LGF_FAIL(LGF_INVALID, "threads is %d; it must be within [1, %d]",
                        (int)options->threads, LGF_THREADS_MAX);
    }
    if (options->planning != LGF_PLANNING_QUICK && options->planning != LGF_PLANNING_MEASURE) {
        return LGF_FAIL(LGF_INVALID, "planning is %d, which is no lgf_planning",
                        (int)options->planning);
    }
    if (lgf_check_stencil(options) != LGF_OK) {
        return LGF_INVALID;
    }
    if (options->threads == 0) {
        options->threads = lgf_default_threads();
    }
    return lgf_choose_isa(&options->isa);
}

lgf_status lgf_check_c(double c) {
    if (c == 0 || (c >= LGF_C_MIN && c <= LGF_C_MAX)) {
        return LGF_OK;
    }
    return LGF_FAIL(LGF_INVALID, "c is %g; it must be 0 or within [%g, %g]", c, LGF_C_MIN,
                    LGF_C_MAX);
}

lgf_status lgf_check_alpha(const char *name, double alpha) {
    if (alpha >= LGF_ALPHA_MIN && alpha <= LGF_ALPHA_MAX) {
        return LGF_OK;
    }
    return LGF_FAIL(LGF_INVALID, "%s is %g; it must be within [%g, %g]", name, alpha, LGF_ALPHA_MIN,
                    LGF_ALPHA_MAX);
}

static lgf_status check_screening(const lgf_lattice *lattice) {
    const double *c2 = lattice->c_squared;
    const double size = hypot(c2[0], c2[1]);
    if (lattice->is_complex ? lattice->c != 0 : size != 0) {
        return LGF_FAIL(LGF_INVALID, "give either c, or c_squared with is_complex");
    }
    if (c2[0] < 0) {
        return LGF_FAIL(LGF_INVALID,
                        "the real part of c^2 is %g; it must not be negative, for there the "
                        "kernel carries waves, and the heat kernel's integral diverges",
                        c2[0]);
    }
    /* The limits are those of c, squared, whichever way that rounds. */
    const double slack = 1 + 4 * DBL_EPSILON;
    if (size != 0 &&
        !(size * slack >= LGF_C_MIN * LGF_C_MIN && size <= LGF_C_MAX * LGF_C_MAX * slack)) {
        return LGF_FAIL(LGF_INVALID, "|c^2| is %g; it must be 0 or within [%g, %g]", size,
                        LGF_C_MIN * LGF_C_MIN, LGF_C_MAX * LGF_C_MAX);
    }
    return lgf_check_c(lattice->c);
}

static lgf_status check_lattice(const lgf_lattice *lattice) {
    if (check_screening(lattice) != LGF_OK || lgf_check_alpha("alpha", lattice->alpha) != LGF_OK ||
        lgf_check_alpha("alpha3", lattice->alpha3) != LGF_OK) {
        return LGF_INVALID;
    }
    if (lattice->period < 0 || lattice->period > LGF_INDEX_MAX) {
        return LGF_FAIL(LGF_INVALID, "the period is %" PRId64 "; it must be within [1, %d]",
                        lattice->period, LGF_INDEX_MAX);
    }
    if (lattice->axes != 2 && lattice->axes != 3) {
        return LGF_FAIL(LGF_INVALID, "axes is %d; it must be 2 or 3", (int)lattice->axes);
    }
    if (lattice->axes == 2 && (lattice->alpha3 != 1 || lattice->period != 0)) {
        return LGF_FAIL(LGF_INVALID, "alpha3 and the period need a third axis");
    }
    return LGF_OK;
}

lgf_lattice lgf_lattice_3d(double c, double alpha, double alpha3, int64_t period) {
    return (lgf_lattice){sizeof(lgf_lattice), .axes = 3,        .c = c,
                         .alpha = alpha,      .alpha3 = alpha3, .period = period};
}

lgf_lattice lgf_lattice_2d(double c, double alpha) {
    return (lgf_lattice){sizeof(lgf_lattice), .axes = 2, .c = c, .alpha = alpha, .alpha3 = 1};
}

lgf_problem lgf_problem_of(const lgf_lattice *lattice, const lgf_options *options) {
    const lgf_stencil stencil = lgf_axis_stencil(options, false);
    lgf_problem problem = {.axes = lattice->axes,
                           .axis = {{lattice->alpha, .stencil = stencil},
                                    {1, .stencil = stencil},
                                    {lattice->alpha3, lgf_axis_stencil(options, true),
                                     lattice->period > 0, .length = lattice->period}},
                           .c = lattice->c,
                           .c_squared = lattice->c * lattice->c,
                           .is_complex = lattice->is_complex,
                           .options = *options};
    if (problem.is_complex) {
        problem.c_squared = lattice->c_squared[0] + lattice->c_squared[1] * I;
        problem.c = sqrt(cabs(problem.c_squared));
    }
    return problem;
}

lgf_status lgf_problem_read(lgf_problem *problem, const lgf_lattice *lattice,
                            const lgf_options *options) {
    if (!lattice) {
        return LGF_FAIL(LGF_INVALID, "the lattice is NULL");
    }
    lgf_options own_options;
    lgf_lattice own_lattice = LGF_LATTICE_INIT;
    lgf_status status = lgf_read_options(options, &own_options);
    status = status == LGF_OK ? lgf_copy_fields(&lattice_struct, lattice, &own_lattice) : status;
    status = status == LGF_OK ? check_lattice(&own_lattice) : status;
    if (status == LGF_OK) {
        *problem = lgf_problem_of(&own_lattice, &own_options);
    }
    return status;
}

lgf_problem lgf_problem_mode(const lgf_problem *problem, double symbol) {
    lgf_problem mode = *problem;
    mode.axes--;
    mode.c_squared += problem->axis[mode.axes].coupling * symbol;
    mode.c = sqrt(cabs(mode.c_squared));
    mode.options.spectral = 0;
    return mode;
}
