#include "convention/file_precision.h"

#include "io/text/shortest.h"

#include <float.h>
#include <limits.h>

/* Values with under DIGITS_MIN digits are more likely exact than rounded. Those with over
 * DIGITS_MAX have all that a double holds. */
enum { DIGITS_MIN = 3, DIGITS_MAX = DBL_DIG };

/* Half a unit in the last place and some slack, for a real value and for a complex one. */
static const double half_unit[] = {0.51, 0.72};

/* A little above FLT_MIN and FLT_EPSILON. */
static const tolerance single_rounding = {1e-37, 1.2e-7};

/* The most decimals, or significant digits, that any value has, and how many values have that many.
 */
typedef struct digit_record {
    int most;
    size_t values;
} digit_record;

static void note(digit_record *record, int digits) {
    if (digits > record->most) {
        *record = (digit_record){digits, 0};
    }
    record->values += digits == record->most;
}

/* A file was written with a fixed number of decimals, or of significant digits: whichever more of
 * its values use up. */
file_precision precision_of(const input_table *table) {
    digit_record decimals = {INT_MIN, 0};
    digit_record significant = {0, 0};
    bool single = true;
    for (size_t i = 0;
         i < table->count << table->is_complex && (single || significant.most <= DIGITS_MAX); i++) {
        const double size = fabs(table->values[i]);
        if (size == 0 || !isfinite(size)) {
            continue;
        }
        single = single && size <= FLT_MAX && (double)(float)size == size;
        shortest decimal = shortest_decimal(size);
        for (; decimal.digits % 10 == 0; decimal.digits /= 10) {
            decimal.exponent++;
        }
        int digits = 0;
        for (; decimal.digits > 0; decimal.digits /= 10) {
            digits++;
        }
        note(&decimals, -decimal.exponent);
        note(&significant, digits);
    }
    const double half = half_unit[table->is_complex];
    if (significant.most < DIGITS_MIN || (!single && significant.most > DIGITS_MAX)) {
        return (file_precision){.kind = PRECISION_FULL};
    }
    if (single && significant.most > FLT_DECIMAL_DIG) {
        return (file_precision){PRECISION_SINGLE, FLT_DIG, single_rounding};
    }
    if (decimals.values >= significant.values && decimals.most > 0) {
        return (file_precision){
            PRECISION_DECIMALS, decimals.most, {half * pow(10, -decimals.most), 0}};
    }
    return (file_precision){
        PRECISION_SIGNIFICANT, significant.most, {0, half * pow(10, 1 - significant.most)}};
}

void precision_print(FILE *stream, const file_precision *precision) {
    if (precision->kind == PRECISION_SINGLE) {
        fputs("single precision, about six digits", stream);
    } else {
        fprintf(stream, "the %d %s that its file holds", precision->digits,
                precision->kind == PRECISION_DECIMALS ? "decimals" : "significant digits");
    }
}
