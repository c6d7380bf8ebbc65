/* What a timing was taken on. */
#ifndef HARNESS_BUILD_INFO_H
#define HARNESS_BUILD_INFO_H

#include <stdio.h>

enum { BUILD_INFO_TEXT_SIZE = 128 };

/* No text holds a comma, a quote or a line break, so each can be a CSV field as it stands. */
typedef struct build_info {
    char processor[BUILD_INFO_TEXT_SIZE]; /* "AMD EPYC 7763 64-Core Processor" */
    char compiler[BUILD_INFO_TEXT_SIZE];  /* "GCC 12.2.0" */
    char isa[BUILD_INFO_TEXT_SIZE];       /* what LGF_ISA_AUTO comes to: "avx2" */
    char fftw[BUILD_INFO_TEXT_SIZE];      /* "3.3.10-sse2-avx" */
    char gsl[BUILD_INFO_TEXT_SIZE];       /* "2.7.1" */
    char arb[BUILD_INFO_TEXT_SIZE];       /* "2.23.0", or FLINT's version from FLINT 3 on */
    int cores;
} build_info;

build_info build_info_get(void);

/* One "name: value" line for each field, with `prefix`, such as "# ", before it. */
void build_info_print(FILE *stream, const char *prefix);

#endif
