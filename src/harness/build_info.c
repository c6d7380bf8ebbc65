#include "harness/build_info.h"

#include "lib/base/isa.h"

#include <fftw3.h>
#include <gsl/gsl_version.h>
#include <omp.h>
#include <stdbool.h>
#include <string.h>
#include <sys/utsname.h>

#if defined(LGF_ARB_IN_FLINT)
#include <flint/flint.h>
#define ARB_VERSION_TEXT flint_version
#else
#include <arb.h>
#define ARB_VERSION_TEXT arb_version
#endif

#if defined(__APPLE__)
#include <sys/sysctl.h>
#endif

#if defined(__clang__)
#define COMPILER "Clang " __clang_version__
#else
#define COMPILER "GCC " __VERSION__
#endif

/* The first line of `text`, without the spaces around it or what CSV would have to quote. */
static void set_field(char *field, const char *text) {
    size_t length = 0;
    for (text += strspn(text, " \t"); *text && *text != '\n'; text++) {
        if (!strchr(",\"\r", *text) && length + 1 < BUILD_INFO_TEXT_SIZE) {
            field[length++] = *text;
        }
    }
    while (length > 0 && field[length - 1] == ' ') {
        length--;
    }
    field[length] = '\0';
}

static const char *after(const char *text, char separator) {
    const char *found = strchr(text, separator);
    return found ? found + 1 : text;
}

static bool read_processor_name(char *field) {
    char line[4 * BUILD_INFO_TEXT_SIZE];
    bool found = false;
#if defined(__APPLE__)
    size_t size = sizeof line;
    found = sysctlbyname("machdep.cpu.brand_string", line, &size, NULL, 0) == 0;
#else
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (file) {
        while (!found && fgets(line, sizeof line, file)) {
            found = strncmp(line, "model name", strlen("model name")) == 0;
        }
        fclose(file);
    }
#endif
    if (found) {
        set_field(field, after(line, ':'));
    }
    return found;
}

build_info build_info_get(void) {
    build_info info = {.cores = omp_get_num_procs()};
    if (!read_processor_name(info.processor)) {
        struct utsname system;
        set_field(info.processor, uname(&system) == 0 ? system.machine : "unknown");
    }
    int32_t isa = LGF_ISA_AUTO;
    set_field(info.isa, lgf_choose_isa(&isa) == LGF_OK ? lgf_isa_name(isa) : "unknown");
    set_field(info.compiler, COMPILER);
    set_field(info.fftw, after(fftw_version, '-'));
    set_field(info.gsl, gsl_version);
    set_field(info.arb, ARB_VERSION_TEXT);
    return info;
}

void build_info_print(FILE *stream, const char *prefix) {
    const build_info info = build_info_get();
    fprintf(stream, "%sprocessor: %s\n", prefix, info.processor);
    fprintf(stream, "%scores: %d\n", prefix, info.cores);
    fprintf(stream, "%sinstruction set: %s\n", prefix, info.isa);
    fprintf(stream, "%scompiler: %s\n", prefix, info.compiler);
    fprintf(stream, "%sFFTW: %s\n", prefix, info.fftw);
    fprintf(stream, "%sGSL: %s\n", prefix, info.gsl);
    fprintf(stream, "%sArb: %s\n", prefix, info.arb);
}
