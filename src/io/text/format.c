#include "io/text/format.h"

#include "io/text/shortest.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* Values from 1e-4 to below 1e16 are written without an exponent. */
enum { PLAIN_EXPONENT_MIN = -4, PLAIN_EXPONENT_MAX = 15 };

/* Writes the digits so that they end just before `end`, and returns the first. */
static char *digits_before(char *end, uint64_t number) {
    for (; number >= 100; number /= 100) {
        const unsigned pair = (unsigned)(number % 100);
        *--end = (char)('0' + pair % 10);
        *--end = (char)('0' + pair / 10);
    }
    *--end = (char)('0' + number % 10);
    if (number >= 10) {
        *--end = (char)('0' + number / 10);
    }
    return end;
}

static char *append(char *at, const char *text, ptrdiff_t length) {
    memcpy(at, text, (size_t)length);
    return at + length;
}

static char *append_unsigned(char *at, uint64_t number) {
    char buffer[NUMBER_TEXT_SIZE];
    const char *first = digits_before(buffer + sizeof buffer, number);
    return append(at, first, buffer + sizeof buffer - first);
}

static char *append_positive(char *at, double value) {
    static const char zeros[] = "0000000000000000";
    const shortest decimal = shortest_decimal(value);
    char buffer[NUMBER_TEXT_SIZE];
    const char *digits = digits_before(buffer + sizeof buffer, decimal.digits);
    int count = (int)(buffer + sizeof buffer - digits);
    const int exponent = decimal.exponent + count - 1; /* of the first digit */
    while (count > 1 && digits[count - 1] == '0') {
        count--;
    }
    const bool plain = exponent >= PLAIN_EXPONENT_MIN && exponent <= PLAIN_EXPONENT_MAX;
    const int before_point = plain ? exponent + 1 : 1;
    if (before_point <= 0) {
        at = append(append(append(at, "0.", 2), zeros, -before_point), digits, count);
    } else if (before_point >= count) {
        at = append(append(at, digits, count), zeros, before_point - count);
    } else {
        at = append(append(at, digits, before_point), ".", 1);
        at = append(at, digits + before_point, count - before_point);
    }
    if (plain) {
        return at;
    }
    const int magnitude = exponent < 0 ? -exponent : exponent;
    at = append(at, exponent < 0 ? "e-0" : "e+0", magnitude < 10 ? 3 : 2);
    return append_unsigned(at, (uint64_t)magnitude);
}

size_t format_real(char *text, double value) {
    char *at = signbit(value) && !isnan(value) ? append(text, "-", 1) : text;
    if (!isfinite(value)) {
        at = append(at, isnan(value) ? "nan" : "inf", 3);
    } else {
        at = value == 0 ? append(at, "0", 1) : append_positive(at, fabs(value));
    }
    *at = '\0';
    return (size_t)(at - text);
}

size_t format_grid_value(char *text, double value) {
    const size_t length = format_real(text, value);
    if (strpbrk(text, ".en")) {
        return length;
    }
    memcpy(text + length, ".0", sizeof ".0");
    return length + 2;
}

size_t format_integer(char *text, int64_t value) {
    char *at = value < 0 ? append_unsigned(append(text, "-", 1), -(uint64_t)value)
                         : append_unsigned(text, (uint64_t)value);
    *at = '\0';
    return (size_t)(at - text);
}

number_text real_text(double value) {
    number_text number;
    format_real(number.text, value);
    return number;
}

void format_csv_field(FILE *stream, const char *text) {
    const size_t length = strlen(text);
    if (length == 0 ||
        (!strpbrk(text, ",;\"#\t\r\n") && !strchr(" %!/'", text[0]) && text[length - 1] != ' ')) {
        fputs(text, stream);
        return;
    }
    fputc('"', stream);
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text, stream);
    }
    fputc('"', stream);
}

int format_character_length(const char *text) {
    static const unsigned long least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xc0) {
        return bytes[0] >= ' ' && bytes[0] < 0x7f;
    }
    const int length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    unsigned long code = bytes[0] & (0xffU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool allowed = code >= least[length] && code <= 0x10ffff &&
                         (code < 0xd800 || code > 0xdfff) && code != 0xfffe && code != 0xffff;
    return allowed ? length : 0;
}

void format_make_printable(char *text) {
    while (*text) {
        const int length = format_character_length(text);
        if (length == 0) {
            *text = (unsigned char)*text < 0x80 ? ' ' : '?';
        }
        text += length > 0 ? length : 1;
    }
}

static void write_escaped(FILE *stream, const char *text, const char *special, bool json) {
    while (*text) {
        const int length = format_character_length(text);
        if (strchr(special, *text)) {
            fprintf(stream, json ? "\\u%04x" : "&#%d;", *text);
        } else {
            fprintf(stream, "%.*s", length > 0 ? length : 1,
                    length > 0 || *text == '\n' ? text : "?");
        }
        text += length > 0 ? length : 1;
    }
}

void format_xml_text(FILE *stream, const char *text) {
    write_escaped(stream, text, "&<>\"", false);
}

void format_json_string(FILE *stream, const char *text) {
    fputc('"', stream);
    write_escaped(stream, text, "\\\"\n", true);
    fputc('"', stream);
}
