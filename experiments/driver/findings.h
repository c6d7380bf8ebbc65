/* What a drift check found in each file. */
#ifndef EXPERIMENTS_FINDINGS_H
#define EXPERIMENTS_FINDINGS_H

#include <stddef.h>
#include <stdio.h>

typedef struct finding {
    char *name;          /* of the file, or of what was left out */
    const char *skipped; /* why it was not checked, or NULL */
    size_t unmatched;    /* rows of methods or options that only the newer of the two files has */
    double seconds;
    size_t count; /* of the things that moved */
    char *lines;  /* one for each of the first of them, or NULL */
} finding;

/* Start from zeros. */
typedef struct findings {
    size_t count;
    finding *items;
} findings;

/* A clean finding for NAME + `ending`, which is valid until the next one is added. */
finding *findings_add(findings *findings, const char *name, const char *ending);
void findings_free(findings *findings);
size_t findings_failed(const findings *findings);

/* Notes one thing that moved. It takes over `line`, which has no line break. */
void finding_note(finding *finding, char *line);

void finding_print(const finding *finding, FILE *stream);
void findings_write_junit(const findings *findings, FILE *stream);

#endif
