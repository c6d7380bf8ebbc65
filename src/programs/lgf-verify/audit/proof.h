/* Puts Arb's values in place of an audit's expected ones. What Arb cannot do is left as it is. */
#ifndef VERIFY_PROOF_H
#define VERIFY_PROOF_H

#include "audit/audit.h"

/* Every entry, if a route fits the audit's time: one table by recurrence, or point by point. */
void proof_of_all(audit *audit);

/* The entries in the list of the worst. */
void proof_of_worst(audit *audit);

#endif
