/* The convention that an verification found, in words. */
#ifndef VERIFY_EXPLANATION_H
#define VERIFY_EXPLANATION_H

#include "verification.h"

enum { MISMATCH_TEXT_SIZE = 256, MISMATCH_KINDS = 5 };

typedef struct explanation {
    int count;
    char mismatches[MISMATCH_KINDS][MISMATCH_TEXT_SIZE];
} explanation;

explanation explanation_of(const verification *verification);

#endif
