/* What lgf-verify prints. */
#ifndef VERIFY_VERDICT_H
#define VERIFY_VERDICT_H

#include "coverage.h"
#include "diagnosis.h"

/* The table, the tolerance, the largest errors and the worst entries. */
void report_audit(const audit *audit, const audit_request *request, const coverage *coverage);

/* Prints nothing if nothing was found. */
void report_diagnosis(const audit *audit, const claimed_kernel *kernel, const diagnosis *diagnosis);

/* Prints the last line. A failure's status comes with a message that says where. */
exit_status report_verdict(const audit *audit, const coverage *coverage);

#endif
