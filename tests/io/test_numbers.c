/* Numbers to text and back, against the C library's conversions, and from binary arrays. */
#include "support/check.h"
#include "support/memory_input.h"

#include "harness/random.h"
#include "io/binary/binary.h"
#include "io/text/format.h"
#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

static double from_bits(uint64_t bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static int significant_digits(const char *text) {
    int count = 0;
    int zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += *text != '.';
        zeros = *text == '0' ? zeros + 1 : *text == '.' ? zeros : 0;
    }
    return count - zeros;
}

/* It reads back, one digit fewer would not, and printf's digits are the same if they read back. */
static void check_shortest(double value) {
    const number_text ours = real_text(value);
    const int digits = significant_digits(ours.text);
    char fewer[NUMBER_TEXT_SIZE];
    char same[NUMBER_TEXT_SIZE];
    snprintf(fewer, sizeof fewer, "%.*e", digits - 2, value);
    snprintf(same, sizeof same, "%.*e", digits - 1, value);
    double back = NAN;
    assert_int_equal(number_read_real(ours.text, false, &back), STATUS_DONE);
    if (back != value || strtod(ours.text, NULL) != value ||
        (digits > 1 && strtod(fewer, NULL) == value) ||
        (strtod(same, NULL) == value && strtold(same, NULL) != strtold(ours.text, NULL))) {
        fail_msg("%a is written as %s", value, ours.text);
    }
}

static void doubles_are_written_with_the_fewest_digits(void **state) {
    (void)state;
    for (int exponent = -1074; exponent < 1024; exponent++) {
        const double power = ldexp(1, exponent);
        check_shortest(power);
        check_shortest(nextafter(power, INFINITY));
        check_shortest(nextafter(power, DBL_TRUE_MIN));
    }
    random_state random = {1};
    for (int i = 0; i < 30000; i++) {
        const double any = from_bits(random_bits(&random));
        check_shortest(isfinite(any) ? any : DBL_MAX);
        check_shortest(from_bits((uint64_t)i + 1));
        check_shortest((double)random_integer(&random, 1, 99999) *
                       pow(10, (double)random_integer(&random, -25, 25)));
    }
}

static void the_notation_is_fixed(void **state) {
    (void)state;
    const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},           {-0.0, "-0"},    {0.1, "0.1"},
                 {-3, "-3"},         {1200, "1200"},  {12.5, "12.5"},
                 {1e-4, "0.0001"},   {1e-5, "1e-05"}, {1e15, "1000000000000000"},
                 {1e16, "1e+16"},    {1e23, "1e+23"}, {-1.5e-300, "-1.5e-300"},
                 {5e-324, "5e-324"}, {-NAN, "nan"},   {-INFINITY, "-inf"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const number_text written = real_text(cases[i].value);
        assert_string_equal(written.text, cases[i].text);
    }
    char text[NUMBER_TEXT_SIZE];
    assert_int_equal(format_integer(text, INT64_MIN), 20);
    assert_string_equal(text, "-9223372036854775808");
}

static void reals_are_read_in_every_notation(void **state) {
    (void)state;
    const struct {
        const char *text;
        double value;
    } cases[] = {{"1.0D-03", 1e-3},
                 {"+.5", 0.5},
                 {"5.", 5},
                 {"2,5e1", 25},
                 {"0.25-100", 0.25e-100},
                 {"\u22121.5E\u22122", -0.015},
                 {"1e-999", 0},
                 {"0e999999999999999999999", 0},
                 {"-Infinity", -INFINITY}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double value = NAN;
        assert_int_equal(number_read_real(cases[i].text, true, &value), STATUS_DONE);
        assert_true(value == cases[i].value);
    }
    const char *const bad[] = {"",    ".",     "-",     "e5",    "1e",    "1e+",
                               " 1",  "1 ",    "0x10",  "1,",    "1f",    "1-100",
                               "--1", "1.2.3", "1,2,3", "1.0-5", "1e999", ".nan"};
    for (size_t i = 0; i < COUNT(bad); i++) {
        double value = NAN;
        assert_int_equal(number_read_real(bad[i], true, &value), STATUS_BAD_INPUT);
    }
    assert_false(number_is_valid("0,5", false));
}

static void a_far_digit_breaks_a_tie(void **state) {
    (void)state;
    char text[2000];
    double value = NAN;
    snprintf(text, sizeof text, "9007199254740993.%01500d", 0);
    assert_int_equal(number_read_real(text, false, &value), STATUS_DONE);
    assert_true(value == 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01500d", 1);
    assert_int_equal(number_read_real(text, false, &value), STATUS_DONE);
    assert_true(value == 0x1p53 + 2);
}

static void integers_are_exact(void **state) {
    (void)state;
    const char *const threes[] = {"3",     "+003",  "3.0", "3.000000000000000000e+00",
                                  "0.3D1", "300e-2"};
    int64_t value = 0;
    for (size_t i = 0; i < COUNT(threes); i++) {
        assert_int_equal(number_read_integer(threes[i], false, 3, 3, &value), STATUS_DONE);
    }
    assert_int_equal(number_read_integer("9223372036854775807", false, 0, INT64_MAX, &value), 0);
    assert_true(value == INT64_MAX);
    const char *const bad[] = {"3.00000000000000000001",
                               "1e-400",
                               "nan",
                               "inf",
                               "1e400",
                               "9223372036854775808",
                               "18446744073709551615",
                               "18446744073709551619"};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_int_equal(number_read_integer(bad[i], false, INT64_MIN, INT64_MAX, &value),
                         STATUS_BAD_INPUT);
    }
}

/* Each value is its own indices as digits, and its imaginary part is the negative. */
static void four_complex_axes_come_in_c_order(void **state) {
    (void)state;
    const binary_layout layout = {
        {'f', sizeof(float), HOST_BIG_ENDIAN, true}, 4, {2, 3, 4, 9}, true};
    float stored[9][4][3][2][2];
    for (int i = 0; i < 2 * 3 * 4 * 9; i++) {
        const int at[] = {i % 2, i / 2 % 3, i / 6 % 4, i / 24};
        float *parts = stored[at[3]][at[2]][at[1]][at[0]];
        parts[0] = (float)(1000 * at[0] + 100 * at[1] + 10 * at[2] + at[3]);
        parts[1] = -parts[0];
    }
    input input;
    array read;
    assert_int_equal(memory_input(&input, stored, sizeof stored), STATUS_DONE);
    assert_int_equal(binary_read_array(&input, &layout, &read), STATUS_DONE);
    for (size_t i = 0; i < array_entries(&read); i++) {
        const size_t digits = 1000 * (i / 108) + 100 * (i / 36 % 3) + 10 * (i / 9 % 4) + i % 9;
        assert_true(read.values[2 * i] == (double)digits &&
                    read.values[2 * i + 1] == -(double)digits);
    }
    free(read.values);
    input_close(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(doubles_are_written_with_the_fewest_digits),
        cmocka_unit_test(the_notation_is_fixed),
        cmocka_unit_test(reals_are_read_in_every_notation),
        cmocka_unit_test(a_far_digit_breaks_a_tie),
        cmocka_unit_test(integers_are_exact),
        cmocka_unit_test(four_complex_axes_come_in_c_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
