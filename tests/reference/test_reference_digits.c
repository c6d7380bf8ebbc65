/* The Arb methods to any number of digits. */
#include "harness/methods.h"
#include "reference/ball/ball.h"
#include "reference/decimal.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

enum { PRECISION = 1024 };

static const char *const routes[] = {"certified", "appell", "hyp4f3"};

/* One entry of a kernel of order 2 in the plane. */
typedef struct one_value {
    const char *c;
    const char *alpha;
    bool difference;
    int digits;
    int64_t n;
    int64_t m;
} one_value;

static decimal_request request_of(one_value one) {
    return (decimal_request){
        one.c, one.alpha, .digits = one.digits,
        .options = {sizeof(lgf_options), .threads = 2, .difference = one.difference}};
}

static lgf_status fill_one(const char *name, one_value one, char **texts) {
    const decimal_request request = request_of(one);
    const ball_entries entries = {.points = (int64_t[]){one.n, one.m, 0}, .count = 1};
    return decimal_fill(method_find(name)->def, &request, &entries, texts);
}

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

static void evaluate(arb_t ball, const char *name, one_value request) {
    char *texts[2] = {NULL};
    assert_ok(fill_one(name, request, texts));
    read_ball(ball, texts[0], texts[1], request.digits);
}

static lgf_status status_of(const char *name, one_value request) {
    char *texts[2] = {NULL};
    const lgf_status status = fill_one(name, request, texts);
    assert_true((texts[0] && texts[1]) == (status == LGF_OK));
    free(texts[0]);
    free(texts[1]);
    return status;
}

static void routes_agree_to_a_hundred_digits(void **state) {
    (void)state;
    const one_value requests[] = {{"0.3", "1", false, .digits = 100, 3, -5},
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
    const one_value requests[] = {{"+.30", "25E-1", .digits = 60, .n = -2, .m = -1},
                                  {"1e6", "1.000", .digits = 30, .n = 40, .m = 41},
                                  {"0e999999999", "0.7", true, .digits = 30, .n = 9}};
    arb_t expected;
    arb_t value;
    arb_init(expected);
    arb_init(value);
    for (size_t i = 0; i < COUNT(requests); i++) {
        one_value request = requests[i];
        const lgf_range ranges[] = {{request.n, request.n + 1}, {request.m, request.m + 2}};
        char *texts[6][2] = {{NULL}};
        const decimal_request kernel = request_of(request);
        const ball_entries window = ball_entries_window(2, ranges);
        assert_ok(decimal_fill(&recurrence_method, &kernel, &window, (char **)texts));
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
    evaluate(exact, "appell", (one_value){"1.1", "1", false, .digits = 80, 9, 2});
    for (int digits = 1; digits <= 40; digits++) {
        evaluate(value, routes[digits % 3], (one_value){"1.1", "1", false, .digits = digits, 9, 2});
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
        evaluate(value, routes[i], (one_value){spellings[i], "1.", false, .digits = 60, 0, 0});
        assert_true(arb_contains(value, expected));
    }
    /* D(2,0) = 2/pi - 1. */
    arb_const_pi(expected, PRECISION);
    arb_ui_div(expected, 2, expected, PRECISION);
    arb_sub_ui(expected, expected, 1, PRECISION);
    evaluate(value, "certified", (one_value){"0.0", "1", true, .digits = 100, 2, 0});
    assert_true(arb_contains(value, expected));
    arb_clear(expected);
    arb_clear(value);
}

/* Watson's integral in the form of Glasser and Zucker: G(0,0,0) is sqrt(6) / (192 pi^3) times the
 * product of Gamma(k/24) over k = 1, 5, 7 and 11. One point goes by the Bessel quadrature or by the
 * heat sum, and a window by the heat sum. */
static void the_cubic_lattice_has_watsons_constant(void **state) {
    (void)state;
    arb_t watson;
    arb_t x;
    arb_init(watson);
    arb_init(x);
    arb_const_pi(x, PRECISION);
    arb_pow_ui(x, x, 3, PRECISION);
    arb_sqrt_ui(watson, 6, PRECISION);
    arb_div(watson, watson, x, PRECISION);
    arb_div_ui(watson, watson, 192, PRECISION);
    static const ulong numerators[] = {1, 5, 7, 11};
    for (size_t i = 0; i < COUNT(numerators); i++) {
        arb_set_ui(x, numerators[i]);
        arb_div_ui(x, x, 24, PRECISION);
        arb_gamma(x, x, PRECISION);
        arb_mul(watson, watson, x, PRECISION);
    }
    const decimal_request request = {"0", "1", "1", .digits = 50, .options = LGF_OPTIONS_INIT};
    for (int64_t last = 0; last < 4; last += 3) {
        const ball_entries window = {{{0, 0}, {0, 0}, {0, last}}, .points = NULL};
        char *texts[4][2] = {{NULL}};
        assert_ok(decimal_fill(&certified_method, &request, &window, (char **)texts));
        for (int64_t l = last; l >= 0; l--) {
            read_ball(x, texts[l][0], texts[l][1], request.digits);
        }
        assert_true(arb_contains(x, watson));
    }
    arb_clear(watson);
    arb_clear(x);
}

static void bad_requests_are_refused_and_cost_nothing(void **state) {
    (void)state;
    const char *const bad[] = {NULL,   "",    ".",         "e5",    "1e",    "1e+",
                               "nan",  "inf", "[1 +/- 1]", "0x10",  "1,5",   " 1",
                               "-0.5", "1e9", "1e-400",    "1e400", "1e-31", "1e99999999999999"};
    for (size_t route = 0; route < COUNT(routes); route++) {
        const char *name = routes[route];
        for (size_t i = 0; i < COUNT(bad); i++) {
            const one_value request = {bad[i], "1", false, .digits = 20, 0, 0};
            assert_status(status_of(name, request), LGF_INVALID);
            const decimal_request kernel = request_of(request);
            assert_true(decimal_cost(method_find(name)->def, &kernel, &(ball_entries){0}).seconds ==
                        0);
            assert_status(status_of(name, (one_value){"1", bad[i], false, .digits = 20, 0, 0}),
                          LGF_INVALID);
        }
        assert_status(status_of(name, (one_value){"1", "1", false, .digits = 0, 0, 0}),
                      LGF_INVALID);
        assert_status(status_of(name, (one_value){"1", "1", false, .digits = INT32_MAX, 0, 0}),
                      LGF_INVALID);
        assert_status(status_of(name, (one_value){"1", "1", false, .digits = 9, INT64_MIN, 0}),
                      LGF_INVALID);
        assert_status(
            status_of(name, (one_value){"1e-3", "1", false, .digits = DECIMAL_DIGITS_MAX, 0, 0}),
            LGF_TOO_COSTLY);
    }
    assert_status(status_of("certified", (one_value){"0", "1", false, .digits = 9, 1, 0}),
                  LGF_INVALID);
    assert_status(status_of("appell", (one_value){"1", "1", true, .digits = 9, 1, 0}),
                  LGF_UNSUPPORTED);
    assert_status(
        status_of("hyp4f3", (one_value){"1", "1.00000000000000000001", false, .digits = 9, 1, 0}),
        LGF_UNSUPPORTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routes_agree_to_a_hundred_digits),
        cmocka_unit_test(recurrence_gives_a_window_of_digits),
        cmocka_unit_test(error_covers_the_rounding_of_few_digits),
        cmocka_unit_test(parameters_are_exact_decimals),
        cmocka_unit_test(the_cubic_lattice_has_watsons_constant),
        cmocka_unit_test(bad_requests_are_refused_and_cost_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
