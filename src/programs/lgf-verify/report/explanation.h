/* The convention that an inquiry found, in words. */
#ifndef VERIFY_EXPLANATION_H
#define VERIFY_EXPLANATION_H

#include "verification.h"

enum { SLIP_TEXT_SIZE = 256, SLIP_KINDS = 5 };

typedef struct explanation {
    int count;
    char slips[SLIP_KINDS][SLIP_TEXT_SIZE];
} explanation;

explanation explanation_of(const inquiry *inquiry);

#endif
