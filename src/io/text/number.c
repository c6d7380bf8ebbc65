#include "io/text/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The midpoint of two doubles has at most 768 significant digits. Of any further digits it matters
 * only whether they are all zero. */
enum { DIGITS_MAX = 770, EXPONENT_TEXT_SIZE = 24, INT64_DIGITS = 19, COMPLEX_TEXT_SIZE = 256 };
#define EXPONENT_MAX INT64_C(1000000000000)

/* The number digits * 10^exponent, with no zero at either end of the digits, or else `special`. */
typedef struct decimal {
    bool negative;
    double special; /* nan or inf, or 0 */
    int count;
    int64_t exponent;
    char digits[DIGITS_MAX + 1 + EXPONENT_TEXT_SIZE];
} decimal;

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static const char *scan_sign(const char *text, bool *negative) {
    static const char typeset_minus[] = "\xe2\x88\x92";
    if (*text == typeset_minus[0] && strncmp(text, typeset_minus, strlen(typeset_minus)) == 0) {
        *negative = true;
        return text + strlen(typeset_minus);
    }
    *negative = *text == '-';
    return text + (*text == '-' || *text == '+');
}

static const char *scan_digits(const char *text, bool fraction, decimal *number) {
    for (; is_digit(*text); text++) {
        if (number->count > DIGITS_MAX) {
            number->exponent += !fraction;
            if (*text != '0') {
                number->digits[DIGITS_MAX] = '1';
            }
            continue;
        }
        number->exponent -= fraction;
        if (number->count > 0 || *text != '0') {
            number->digits[number->count++] = *text;
        }
    }
    return text;
}

/* An exponent starts with e or d, or in Mathematica with *^. Fortran leaves the letter out to make
 * room for a third digit, as in 1.0-100. */
static bool scan_exponent(const char *text, bool has_point, decimal *number) {
    if (strchr("eEdD", *text) || strncmp(text, "*^", 2) == 0) {
        text += *text == '*' ? 2 : 1;
    } else if (!has_point || !strchr("+-", *text) || strlen(text) != 4) {
        return false;
    }
    bool negative = false;
    const char *first = scan_sign(text, &negative);
    int64_t exponent = 0;
    for (text = first; is_digit(*text); text++) {
        exponent = exponent < EXPONENT_MAX ? 10 * exponent + (*text - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return text > first && *text == '\0';
}

static bool scan(const char *text, bool decimal_comma, decimal *number) {
    number->special = 0;
    number->count = 0;
    number->exponent = 0;
    const char *first = scan_sign(text, &number->negative);
    text = scan_digits(first, false, number);
    const bool has_point = *text == '.' || (decimal_comma && *text == ',' && is_digit(text[1]));
    if (has_point) {
        text = scan_digits(text + 1, true, number);
    }
    if (text - first == has_point) {
        const bool infinite = strcasecmp(first, "inf") == 0 || strcasecmp(first, "infinity") == 0;
        number->special = infinite ? INFINITY : NAN;
        return infinite || strcasecmp(first, "nan") == 0;
    }
    while (number->count > 0 && number->digits[number->count - 1] == '0') {
        number->count--;
        number->exponent++;
    }
    return *text == '\0' || scan_exponent(text, has_point, number);
}

bool number_is_valid(const char *text, bool decimal_comma) {
    decimal number;
    return scan(text, decimal_comma, &number);
}

static exit_status refuse(const char *text, bool decimal_comma) {
    const bool comma = !decimal_comma && number_is_valid(text, true);
    return LGF_FAIL(STATUS_BAD_INPUT, "'%.40s' is not a number%s", text,
                    comma ? "; write a decimal point, and no thousands separator" : "");
}

exit_status number_read_real(const char *text, bool decimal_comma, double *value) {
    decimal number;
    if (!scan(text, decimal_comma, &number)) {
        return refuse(text, decimal_comma);
    }
    double magnitude = number.special;
    if (number.count > 0) {
        /* With no point in it, strtod reads the text alike in every locale. */
        snprintf(number.digits + number.count, EXPONENT_TEXT_SIZE, "e%" PRId64, number.exponent);
        magnitude = strtod(number.digits, NULL);
        if (isinf(magnitude)) {
            return LGF_FAIL(STATUS_BAD_INPUT, "%.40s is too large for a double", text);
        }
    }
    *value = number.negative ? -magnitude : magnitude;
    return STATUS_DONE;
}

bool number_read_complex(const char *text, double *parts) {
    char copy[COMPLEX_TEXT_SIZE];
    size_t length = 0;
    /* Copy the text without the spaces around a sign, or after a comma. */
    for (; *text && length + 1 < sizeof copy; text++) {
        const char next = text[strspn(text, " ")];
        if (*text != ' ' ||
            (next != '+' && next != '-' && (length == 0 || !strchr("+-,", copy[length - 1])))) {
            copy[length++] = *text;
        }
    }
    const bool enclosed = length > 2 && copy[0] == '(' && copy[length - 1] == ')';
    char *first = copy + enclosed;
    copy[length - enclosed] = '\0';
    char *second = enclosed ? strchr(first, ',') : NULL;
    if (second) {
        *second++ = '\0';
    } else {
        char *unit = first + strcspn(first, "ij");
        if (strcmp(unit, "i") != 0 && strcmp(unit, "j") != 0 && strcmp(unit, "im") != 0) {
            return false;
        }
        *unit = '\0';
        for (second = unit; second > first &&
                            (!*second || !strchr("+-", *second) || strchr("eEdD", second[-1]));) {
            second--;
        }
    }
    if (*text || number_read_real(second, false, &parts[1]) != STATUS_DONE) {
        return false;
    }
    *second = '\0';
    parts[0] = 0;
    return second == first || number_read_real(first, false, &parts[0]) == STATUS_DONE;
}

exit_status number_read_integer(const char *text, bool decimal_comma, int64_t low, int64_t high,
                                int64_t *value) {
    decimal number;
    if (!scan(text, decimal_comma, &number)) {
        return refuse(text, false);
    }
    if (number.special != 0 || (number.count > 0 && number.exponent < 0)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%.40s is not an integer", text);
    }
    const int64_t length = number.count > 0 ? number.count + number.exponent : 0;
    uint64_t magnitude = length > INT64_DIGITS ? UINT64_MAX : 0;
    for (int i = 0; i < length && length <= INT64_DIGITS; i++) {
        magnitude = 10 * magnitude + (uint64_t)(i < number.count ? number.digits[i] - '0' : 0);
    }
    if (magnitude <= INT64_MAX) {
        const int64_t integer = number.negative ? -(int64_t)magnitude : (int64_t)magnitude;
        if (integer >= low && integer <= high) {
            *value = integer;
            return STATUS_DONE;
        }
    }
    return LGF_FAIL(STATUS_BAD_INPUT,
                    "%.40s is out of range; it must be within [%" PRId64 ", %" PRId64 "]", text,
                    low, high);
}
