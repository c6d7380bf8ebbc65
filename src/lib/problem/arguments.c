#include "lib/problem/arguments.h"

#include "lib/base/isa.h"
#include "lib/base/memory.h"
#include "lib/base/status.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The options of release 1.0 end with `spectral`; no caller has fewer. */
#define OPTIONS_SIZE_MIN (offsetof(lgf_options, spectral) + sizeof(int32_t))
#define OPTIONS_SIZE_MAX 4096
#define SECONDS_MAX 3600.0
#define BYTES_ALWAYS_THERE 1e8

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

lgf_status lgf_check_indices(const char *name, size_t count, const int64_t *indices,
                             lgf_range *extent) {
    if (count > 0 && !indices) {
        return LGF_FAIL(LGF_INVALID, "the array of %s is NULL", name);
    }
    *extent = (lgf_range){count > 0 ? LGF_INDEX_MAX : 0, 0};
    for (size_t i = 0; i < count; i++) {
        if (indices[i] < -LGF_INDEX_MAX || indices[i] > LGF_INDEX_MAX) {
            return LGF_FAIL(LGF_INVALID, "%s is %" PRId64 "; indices must be within [-%d, %d]",
                            name, indices[i], LGF_INDEX_MAX, LGF_INDEX_MAX);
        }
        int64_t distance = llabs(indices[i]);
        extent->first = distance < extent->first ? distance : extent->first;
        extent->last = distance > extent->last ? distance : extent->last;
    }
    return LGF_OK;
}

lgf_status lgf_check_range(const char *name, lgf_range range) {
    lgf_range extent;
    lgf_status status = lgf_check_indices(name, 2, (int64_t[]){range.first, range.last}, &extent);
    if (status == LGF_OK && range.first > range.last) {
        return LGF_FAIL(LGF_INVALID,
                        "the range of %s, %" PRId64 ":%" PRId64
                        ", is empty; put the lower end first",
                        name, range.first, range.last);
    }
    return status;
}

static lgf_status copy_options(const lgf_options *given, lgf_options *options) {
    if (given->size < OPTIONS_SIZE_MIN || given->size > OPTIONS_SIZE_MAX) {
        return LGF_FAIL(LGF_INVALID, "options.size is %zu; start from LGF_OPTIONS_INIT",
                        given->size);
    }
    const unsigned char *bytes = (const unsigned char *)given;
    for (size_t i = sizeof *options; i < given->size; i++) {
        if (bytes[i] != 0) {
            return LGF_FAIL(LGF_UNSUPPORTED, "an option is set that lgf %s does not have",
                            lgf_version());
        }
    }
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    options->size = sizeof *options;
    return LGF_OK;
}

lgf_status lgf_read_options(const lgf_options *given, lgf_options *options) {
    *options = (lgf_options)LGF_OPTIONS_INIT;
    lgf_status status = given ? copy_options(given, options) : LGF_OK;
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
    if (options->threads == 0) {
        int threads = omp_get_max_threads();
        options->threads = threads < LGF_THREADS_MAX ? threads : LGF_THREADS_MAX;
    }
    return lgf_choose_isa(&options->isa);
}

lgf_status lgf_check_cost(lgf_cost cost, const char *who, const char *advice) {
    if (cost.bytes > BYTES_ALWAYS_THERE && cost.bytes > lgf_physical_memory()) {
        return LGF_FAIL(LGF_TOO_COSTLY, "%s would need about %.3g GB of memory; %s", who,
                        cost.bytes / 1e9, advice);
    }
    if (!(cost.seconds <= SECONDS_MAX)) {
        return LGF_FAIL(LGF_TOO_COSTLY, "%s would need about %.3g hours; %s", who,
                        cost.seconds / 3600, advice);
    }
    return LGF_OK;
}

lgf_status lgf_check_tolerance(double tolerance, double error, const char *who, int axes,
                               const int64_t *index) {
    if (!(tolerance > 0 && error > tolerance)) {
        return LGF_OK;
    }
    char third[24] = "";
    if (axes == 3) {
        snprintf(third, sizeof third, ", %" PRId64, index[2]);
    }
    return LGF_FAIL(LGF_INACCURATE,
                    "the tolerance %g was missed: %s reached %.2g at (%" PRId64 ", %" PRId64 "%s)",
                    tolerance, who, error, index[0], index[1], third);
}
