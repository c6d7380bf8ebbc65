/* Where a stored result came from: the version, the machine, the compiler, the libraries, the
 * threads and the command. A study's CSV and an audit's JSON record it under the same names. */
#ifndef HARNESS_PROVENANCE_H
#define HARNESS_PROVENANCE_H

#include "harness/build_info.h"

/* The fields that provenance_write_csv writes. */
#define PROVENANCE_COLUMNS "version,processor,cores,isa,compiler,fftw,gsl,arb,threads,command"

typedef struct provenance {
    build_info build;
    int threads;
    const char *command;
} provenance;

/* The command line as a shell would take it, with `program` in place of argv[0]. Call it before the
 * flags are parsed, which splits lists in place. The caller frees it. It is NULL, with a message in
 * lgf_last_error, if there is no memory. */
char *provenance_command(const char *program, int argc, char *const *argv);

/* `command` must outlive the result. */
static inline provenance provenance_of(const char *command, int threads) {
    return (provenance){build_info_get(), threads, command};
}

/* Fields, with commas between them and none around. */
void provenance_write_csv(FILE *stream, const provenance *provenance);

/* An object on one line, whose members are named as the columns are. */
void provenance_write_json(FILE *stream, const provenance *provenance);

#endif
