#include "report/entry_listing.h"

#include <float.h>
#include <inttypes.h>

enum { WORST_SHOWN = 5, REAL_WIDTH = 24, VALUE_TEXT_SIZE = 96 };

typedef struct value_text {
    char text[VALUE_TEXT_SIZE];
} value_text;

/* How many digits of a number are right to a unit in the last, once it is rounded to them. */
static long double digits_known(long double value, long double doubt) {
    return value == 0 ? 0 : floorl(log10l(fabsl(value))) + 1 - ceill(log10l(2 * doubt));
}

/* A real number that is known to within `radius`, to at most 17 digits and with the last one right
 * to a unit. If not even one digit is known, it is "0" with a bound. */
static value_text known_text(long double value, double radius, bool signed_always) {
    const long double doubt = radius + LDBL_EPSILON * fabsl(value);
    const long double digits = digits_known(value, doubt);
    value_text result;
    if (digits >= 1) {
        snprintf(result.text, sizeof result.text, signed_always ? "%+.*Le" : "%.*Le",
                 (int)fminl(digits, DBL_DECIMAL_DIG) - 1, value);
    } else if (doubt == 0) {
        snprintf(result.text, sizeof result.text, signed_always ? "+0" : "0");
    } else {
        snprintf(result.text, sizeof result.text, signed_always ? "+(0 +- %.2g)" : "0 +- %.2g",
                 tolerance_round_up((double)(fabsl(value) + doubt)));
    }
    return result;
}

static value_text true_value_text(true_ball ball, bool is_complex) {
    const value_text real =
        known_text((long double)creal(ball.midpoint) + creal(ball.low), ball.radius, false);
    const value_text imaginary =
        known_text((long double)cimag(ball.midpoint) + cimag(ball.low), ball.radius, true);
    value_text both;
    snprintf(both.text, sizeof both.text, "%.40s%.40si", real.text, imaginary.text);
    return is_complex ? both : real;
}

static value_text table_value_text(double complex value, bool is_complex) {
    value_text result;
    snprintf(result.text, sizeof result.text, is_complex ? "%.16e%+.16ei" : "%.16e", creal(value),
             cimag(value));
    return result;
}

/* An error with up to this many decimals, or a bound on it if none of its digits is known. */
static value_text error_text(double error, double uncertainty, int decimals) {
    value_text result;
    const long double digits = uncertainty > 0 ? digits_known(error, uncertainty) : INFINITY;
    if (digits < 1) {
        snprintf(result.text, sizeof result.text, "<%.1e", tolerance_round_up(error + uncertainty));
    } else {
        snprintf(result.text, sizeof result.text, "%.*e", (int)fminl(decimals, digits - 1), error);
    }
    return result;
}

static void print_largest(FILE *stream, const audit *audit, const input_table *table) {
    size_t i = audit->tally.largest[ERROR_ABSOLUTE];
    entry_judgement entry = audit_entry(audit, i);
    fprintf(stream, "\nLargest absolute error  %s at %s\n",
            error_text(entry.errors[ERROR_ABSOLUTE], audit->truth.radius[i], 3).text,
            entry_name(table, i).text);
    i = audit->tally.largest[ERROR_RELATIVE];
    entry = audit_entry(audit, i);
    const double error = entry.errors[ERROR_RELATIVE];
    if (entry.size_is_known && entry.size >= audit->criterion.floor) {
        fprintf(stream, "Largest relative error  %s at %s\n",
                error_text(error, audit->truth.radius[i] / entry.size, 3).text,
                entry_name(table, i).text);
    } else if (error > 0) {
        fprintf(stream, "Largest relative error  at least %.3e at %s\n", error,
                entry_name(table, i).text);
    }
}

void listing_print(FILE *stream, const audit *audit, const input_table *table) {
    static const char *const remarks[ENTRY_OUTCOMES] = {[ENTRY_PASSES] = "",
                                                        [ENTRY_NEAR_LIMIT] = "",
                                                        [ENTRY_UNTESTED] = "  untested",
                                                        [ENTRY_FAILS] = "  fails"};
    if (audit->tally.not_finite < table->count) {
        print_largest(stream, audit, table);
    }
    const bool complex_kernel = audit->request.claim.lattice.is_complex;
    const bool is_complex = table->is_complex || complex_kernel;
    const int width = is_complex ? 2 * REAL_WIDTH : REAL_WIDTH;
    fprintf(stream, "\n%11s %11s%s %*s %*s %9s %9s\n", "n", "m",
            table->axes == 3 ? "           l" : "", width, "table", width, "true value", "error",
            "allowed");
    for (size_t k = 0; k < audit->worst.count && k < WORST_SHOWN; k++) {
        const size_t i = audit->worst.entries[k];
        const entry_judgement entry = audit_entry(audit, i);
        const true_ball ball = true_ball_at(&audit->truth, i);
        for (int axis = 0; axis < table->axes; axis++) {
            fprintf(stream, "%*" PRId64, axis == 0 ? 11 : 12, entry_point(table, i).index[axis]);
        }
        fprintf(stream, " %*s %*s %9s %9.2e%s\n", width,
                table_value_text(entry_value(table, i), is_complex).text, width,
                true_value_text(ball, complex_kernel).text,
                error_text(entry.errors[ERROR_ABSOLUTE], ball.radius, 2).text, entry.allowed,
                remarks[entry.outcome]);
    }
}
