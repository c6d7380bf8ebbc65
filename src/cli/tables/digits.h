/* --digits: tables of decimal text, from the methods in ball arithmetic. */
#ifndef CLI_DIGITS_H
#define CLI_DIGITS_H

#include "cli/tables/tabulate.h"
#include "harness/methods.h"
#include "reference/decimal.h"

/* Computes and writes the table. `plan` is the method's for the
 * same problem in doubles. */
exit_status digits_run(const table_request *request, const lgf_plan *plan,
                       const decimal_request *problem);

#endif
