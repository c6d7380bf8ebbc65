/* The convention that a failed table follows, in words: one phrase for each mismatch. */
#ifndef VERIFY_EXPLANATION_H
#define VERIFY_EXPLANATION_H

#include "verification.h"

enum { MISMATCH_TEXT_SIZE = 256, MISMATCH_KINDS = 6 };

typedef struct stencil_phrase {
    char text[64];
} stencil_phrase;

/* Such as "order 4", "the spectral stencil" or "the left Mehrstellen stencil of order 6". */
stencil_phrase stencil_in_words(lgf_stencil stencil);

typedef struct explanation {
    int count;
    char mismatches[MISMATCH_KINDS][MISMATCH_TEXT_SIZE];
} explanation;

explanation explanation_of(const verification *verification);

#endif
