/* The decimal text that the methods in ball arithmetic write for --digits. A double cannot hold it,
 * so each value has two rows: the text read as a double, and a run of its later digits. */
#include "experiments/outputs/probes.h"
#include "experiments/support/measure.h"
#include "experiments/support/require.h"
#include "reference/decimal.h"

#include <ctype.h>
#include <stdlib.h>

/* The later digits are the 21st to the 32nd. The reference is Arb's quadrature, to more digits. */
enum { DIGITS = 36, REFERENCE_DIGITS = 42, SKIPPED_DIGITS = 20, LATER_DIGITS = 12 };

/* No double equals these parameters, so the later digits move unless they are read exactly. */
static const struct {
    const char *name;
    unsigned demands;
    decimal_request request;
} probes[] = {
    {"isotropic", 0, .request = {.c = "1.3", .alpha = "1"}},
    {"plane", LGF_ANISOTROPY, .request = {.c = "1.3", .alpha = "0.3"}},
    {"unscreened", LGF_ZERO_C, .request = {.c = "0", .alpha = "0.3", .options.difference = 1}},
    {"order4", LGF_HIGH_ORDER, .request = {.c = "1.3", .alpha = "0.3", .options.order = 4}},
    {"3d", LGF_THIRD_AXIS, .request = {.c = "1.3", .alpha = "0.3", .alpha3 = "0.7"}},
    {"periodic", LGF_PERIOD, .request = {.c = "1.3", .alpha = "0.3", .alpha3 = "0.7", .period = 3}},
};

typedef struct decimal_value {
    double whole;
    double later; /* the later digits, as a fraction between 0 and 1 */
} decimal_value;

static decimal_value value_by(const method *method, decimal_request request, int digits,
                              const int64_t *index) {
    request.digits = digits;
    request.options.size = sizeof request.options;
    char *texts[2] = {NULL, NULL};
    require_ok(
        decimal_fill(method->def, &request, &(ball_entries){.points = index, .count = 1}, texts));
    decimal_value value = {strtod(texts[0], NULL), 0};
    int place = 0; /* among the significant digits */
    for (const char *at = texts[0]; *at && *at != 'e'; at++) {
        if (isdigit((unsigned char)*at) && (place > 0 || *at != '0') && ++place > SKIPPED_DIGITS &&
            place <= SKIPPED_DIGITS + LATER_DIGITS) {
            value.later = 10 * value.later + (*at - '0');
        }
    }
    value.later /= pow(10, LATER_DIGITS);
    free(texts[0]);
    free(texts[1]);
    return value;
}

static void write_part(sheet *sheet, const method *method, const char *part, const char *probe,
                       probed_entry entry) {
    char *name = text_of("%s %s %s", method->name, part, probe);
    probe_write(sheet, name, entry, false);
    free(name);
}

void probe_digits(sheet *sheet) {
    for (size_t i = 0; i < COUNT(probes); i++) {
        const int64_t l = probes[i].request.alpha3 ? 1 : 0;
        const int64_t index[] = {3, 2, l};
        const decimal_value reference =
            value_by(method_find(POINT_REFEREE), probes[i].request, REFERENCE_DIGITS, index);
        for (const method *method = methods; method < methods + method_count; method++) {
            if (method->errors == ERRORS_CERTIFIED && method_meets(method, probes[i].demands)) {
                const decimal_value value = value_by(method, probes[i].request, DIGITS, index);
                write_part(sheet, method, "first_digits", probes[i].name,
                           (probed_entry){{3, 2, l}, value.whole, reference.whole, 0});
                write_part(sheet, method, "later_digits", probes[i].name,
                           (probed_entry){{3, 2, l}, value.later, reference.later, 0});
            }
        }
    }
}
