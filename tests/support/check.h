/* cmocka, and assertions about doubles that print both numbers. NaN fails them all. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <float.h>
#include <lgf.h>
#include <math.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, __FILE__, __LINE__)
#define assert_relative(value, expected, tolerance)                                                \
    check_relative(value, expected, tolerance, __FILE__, __LINE__)
#define assert_at_most(value, limit) check_at_most(value, limit, __FILE__, __LINE__)
#define assert_status(status, expected) check_status(status, expected, __FILE__, __LINE__)
#define assert_ok(status) assert_status(status, LGF_OK)

void check_near(double value, double expected, double tolerance, const char *file, int line);
void check_relative(double value, double expected, double tolerance, const char *file, int line);
void check_at_most(double value, double limit, const char *file, int line);
void check_status(lgf_status status, lgf_status expected, const char *file, int line);

/* The processor has the instruction sets from LGF_ISA_PORTABLE up to this one. */
int32_t widest_test_isa(void);

#endif
