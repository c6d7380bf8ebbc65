#include "audit/tolerance.h"

#include "io/text/format.h"

#include <math.h>
#include <stdlib.h>

double tolerance_round_up(double value) {
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.1e", value);
    const double nearest = strtod(text, NULL);
    if (nearest >= value) {
        return nearest;
    }
    snprintf(text, sizeof text, "%.1e", nearest + 0.1 * pow(10, floor(log10(value))));
    return strtod(text, NULL);
}
