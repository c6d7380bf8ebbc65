/* The Arb methods to any number of digits. */
#include "harness/methods.h"
#include "reference/decimal.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

enum { PRECISION = 1024 };

static const char *const routes[] = {"certified", "appell", "hyp4f3"};

/* Takes the value as written, with the error as written for its radius, and frees both. */
static void read_ball(arb_t ball, char *value, char *error, int wanted) {
    arb_t radius;
    arb_init(radius);
    assert_int_equal(arb_set_str(ball, value, PRECISION), 0);
    assert_int_equal(arb_set_str(radius, error, PRECISION), 0);
    arb_add_error(ball, radius);
    arb_clear(radius);

    int digits = 0;
    for (const char *at = value + strspn(value, "-0."); *at && *at != 'e'; at++) {
        digits += *at != '.';
    }
    assert_int_equal(digits, wanted);
    assert_true(arb_rel_accuracy_bits(ball) >= (wanted - 1) * M_LN10 / M_LN2 - 2);
    free(value);
    free(error);
}

static void evaluate(arb_t ball, const char *name, decimal_request request) {
    char *value = NULL;
    char *error = NULL;
    assert_ok(decimal_evaluate(method_find(name)->def, &request, &value, &error));
    read_ball(ball, value, error, request.digits);
}

static lgf_status status_of(const char *name, decimal_request request) {
    char *value = NULL;
    char *error = NULL;
    const lgf_status status = decimal_evaluate(method_find(name)->def, &request, &value, &error);
    assert_true((value && error) == (status == LGF_OK));
    free(value);
    free(error);
    return status;
}

static void routes_agree_to_a_hundred_digits(void **state) {
    (void)state;
    const decimal_request requests[] = {{"0.3", "1", false, .digits = 100, 3, -5},
                                        {"1e6", "1.000", false, .digits = 100, 5000, 20000},
                                        {"0.7", "2.5", false, .digits = 100, 40, 1}};
    arb_t expected;
    arb_t value;
    arb_init(expected);
    arb_init(value);
    for (size_t i = 0; i < COUNT(requests); i++) {
        evaluate(expected, "certified", requests[i]);
        for (size_t route = 1; route < (requests[i].alpha[0] == '1' ? 3U : 2U); route++) {
            evaluate(value, routes[route], requests[i]);
            assert_true(arb_overlaps(value, expected));
        }
    }
    arb_clear(expected);
    arb_clear(value);
}

/* The second window is far under the least double. */
static void recurrence_gives_a_window_of_digits(void **state) {
    (void)state;
    const decimal_request requests[] = {{"+.30", "25E-1", .digits = 60, .n = -2, .m = -1},
                                        {"1e6", "1.000", .digits = 30, .n = 40, .m = 41},
                                        {"0e999999999", "0.7", true, .digits = 30, .n = 9}};
    const lgf_options options = {sizeof options, .threads = 2};
    arb_t expected;
    arb_t value;
    arb_init(expected);
    arb_init(value);
    for (size_t i = 0; i < COUNT(requests); i++) {
        decimal_request request = requests[i];
        const lgf_range ranges[] = {{request.n, request.n + 1}, {request.m, request.m + 2}};
        char *texts[6][2] = {{NULL}};
        assert_ok(decimal_fill(&recurrence_method, &request, &options, ranges, (char **)texts));
        for (size_t entry = 0; entry < COUNT(texts); entry++) {
            request.n = ranges[0].first + (int64_t)entry / 3;
            request.m = ranges[1].first + (int64_t)entry % 3;
            read_ball(value, texts[entry][0], texts[entry][1], request.digits);
            evaluate(expected, request.difference ? "certified" : "appell", request);
            assert_true(arb_overlaps(value, expected));
        }
    }
    arb_clear(expected);
    arb_clear(value);
}

static void error_covers_the_rounding_of_few_digits(void **state) {
    (void)state;
    arb_t exact;
    arb_t value;
    arb_init(exact);
    arb_init(value);
    evaluate(exact, "appell", (decimal_request){"1.1", "1", false, .digits = 80, 9, 2});
    for (int digits = 1; digits <= 40; digits++) {
        evaluate(value, routes[digits % 3],
                 (decimal_request){"1.1", "1", false, .digits = digits, 9, 2});
        assert_true(arb_contains(value, exact));
    }
    arb_clear(exact);
    arb_clear(value);
}

/* At c = 3/10, B(0,0) = 1 / AGM(409/100, (3/100) sqrt(809)). The nearest double would not do. */
static void parameters_are_exact_decimals(void **state) {
    (void)state;
    arb_t expected;
    arb_t value;
    arb_init(expected);
    arb_init(value);
    arb_sqrt_ui(value, 9UL * 809, PRECISION);
    arb_set_ui(expected, 409);
    arb_agm(expected, expected, value, PRECISION);
    arb_ui_div(expected, 100, expected, PRECISION);
    const char *const spellings[] = {"0.3", "+.30", "3E-1"};
    for (size_t i = 0; i < COUNT(routes); i++) {
        evaluate(value, routes[i],
                 (decimal_request){spellings[i], "1.", false, .digits = 60, 0, 0});
        assert_true(arb_contains(value, expected));
    }
    /* D(2,0) = 2/pi - 1. */
    arb_const_pi(expected, PRECISION);
    arb_ui_div(expected, 2, expected, PRECISION);
    arb_sub_ui(expected, expected, 1, PRECISION);
    evaluate(value, "certified", (decimal_request){"0.0", "1", true, .digits = 100, 2, 0});
    assert_true(arb_contains(value, expected));
    arb_clear(expected);
    arb_clear(value);
}

static void bad_requests_are_refused_and_cost_nothing(void **state) {
    (void)state;
    const char *const bad[] = {NULL,   "",    ".",         "e5",    "1e",    "1e+",
                               "nan",  "inf", "[1 +/- 1]", "0x10",  "1,5",   " 1",
                               "-0.5", "1e9", "1e-400",    "1e400", "1e-31", "1e99999999999999"};
    for (size_t route = 0; route < COUNT(routes); route++) {
        const char *name = routes[route];
        for (size_t i = 0; i < COUNT(bad); i++) {
            const decimal_request request = {bad[i], "1", false, .digits = 20, 0, 0};
            assert_status(status_of(name, request), LGF_INVALID);
            assert_true(decimal_cost(method_find(name)->def, &request).seconds == 0);
            assert_status(
                status_of(name, (decimal_request){"1", bad[i], false, .digits = 20, 0, 0}),
                LGF_INVALID);
        }
        assert_status(status_of(name, (decimal_request){"1", "1", false, .digits = 0, 0, 0}),
                      LGF_INVALID);
        assert_status(
            status_of(name, (decimal_request){"1", "1", false, .digits = INT32_MAX, 0, 0}),
            LGF_INVALID);
        assert_status(
            status_of(name, (decimal_request){"1", "1", false, .digits = 9, INT64_MIN, 0}),
            LGF_INVALID);
        assert_status(status_of(name, (decimal_request){"1e-3", "1", false,
                                                        .digits = DECIMAL_DIGITS_MAX, 0, 0}),
                      LGF_TOO_COSTLY);
    }
    assert_status(status_of("certified", (decimal_request){"0", "1", false, .digits = 9, 1, 0}),
                  LGF_INVALID);
    assert_status(status_of("appell", (decimal_request){"1", "1", true, .digits = 9, 1, 0}),
                  LGF_UNSUPPORTED);
    assert_status(status_of("hyp4f3", (decimal_request){"1", "1.00000000000000000001", false,
                                                        .digits = 9, 1, 0}),
                  LGF_UNSUPPORTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routes_agree_to_a_hundred_digits),
        cmocka_unit_test(recurrence_gives_a_window_of_digits),
        cmocka_unit_test(error_covers_the_rounding_of_few_digits),
        cmocka_unit_test(parameters_are_exact_decimals),
        cmocka_unit_test(bad_requests_are_refused_and_cost_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
