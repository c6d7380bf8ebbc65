#include "convention/fitting.h"

#include "io/text/format.h"

#include <stdlib.h>

/* A slope is left out of the median if the kernel changes along it by less than this fraction of
 * the greatest change, because noise in the table would swamp it. */
#define SIGNAL_FRACTION 1e-3

/* A fitted factor within this fraction of a usual one is tried as that one. */
#define NEAR 0.02

/* A fitted number is rounded to SHORT_DIGITS if that moves it by less than this fraction. */
#define NOISE 1e-13
enum { SHORT_DIGITS = 8, ANCHORS = 9 };

/* The usual factors: 2 for resistances, 4 and 6 for the visits of a walk, and powers of pi from the
 * continuum's kernel and from the Fourier transform. */
static const struct {
    double size;
    const char *name;
} usual[] = {{1, NULL},
             {2, NULL},
             {4, NULL},
             {6, NULL},
             {0.5, NULL},
             {0.25, NULL},
             {M_PI, "pi"},
             {2 * M_PI, "2 pi"},
             {4 * M_PI, "4 pi"},
             {4 * M_PI * M_PI, "4 pi^2"},
             {8 * M_PI * M_PI * M_PI, "8 pi^3"},
             {1 / M_PI, "1/pi"},
             {1 / (2 * M_PI), "1/(2 pi)"},
             {1 / (4 * M_PI), "1/(4 pi)"},
             {1 / (4 * M_PI * M_PI), "1/(4 pi^2)"},
             {1 / (8 * M_PI * M_PI * M_PI), "1/(8 pi^3)"}};
enum { USUAL_FACTORS = sizeof usual / sizeof usual[0] };

double usual_factor_near(double factor) {
    for (int i = 0; i < USUAL_FACTORS; i++) {
        if (fabs(fabs(factor) / usual[i].size - 1) < NEAR) {
            return copysign(usual[i].size, factor);
        }
    }
    return NAN;
}

const char *usual_factor_name(double factor) {
    for (int i = 0; i < USUAL_FACTORS; i++) {
        if (fabs(factor) == usual[i].size) {
            return usual[i].name;
        }
    }
    return NULL;
}

/* 3 for 3.0000000000000004. */
static double tidy(double fitted) {
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*e", SHORT_DIGITS - 1, fitted);
    const double rounded = strtod(text, NULL);
    return fabs(rounded - fitted) <= NOISE * fabs(fitted) ? rounded : fitted;
}

/* In the plane of (kernel, table value), the median slope from one point to each sample entry. */
static double median_slope(const sample_entries *sample, const double complex *kernel,
                           double complex from_kernel, double complex from_value) {
    double strongest = 0;
    for (int k = 0; k < sample->count; k++) {
        strongest = fmax(strongest, magnitude(kernel[k] - from_kernel));
    }
    double slopes[SAMPLE_MAX];
    int count = 0;
    for (int k = 0; k < sample->count; k++) {
        if (magnitude(kernel[k] - from_kernel) > SIGNAL_FRACTION * strongest) {
            slopes[count++] = creal((sample->values[k] - from_value) / (kernel[k] - from_kernel));
        }
    }
    return median_of(slopes, count);
}

/* With a free offset the slopes start from sample entries too, which is Siegel's repeated median
 * (Biometrika 69, 1982). */
double fit_factor(const sample_entries *sample, const double complex *kernel,
                  const double *offset) {
    if (offset) {
        return tidy(median_slope(sample, kernel, 0, *offset));
    }
    double slopes[ANCHORS];
    for (int anchor = 0; anchor < ANCHORS; anchor++) {
        const int k = (2 * anchor + 1) * sample->count / (2 * ANCHORS);
        slopes[anchor] = median_slope(sample, kernel, kernel[k], sample->values[k]);
    }
    return tidy(median_of(slopes, ANCHORS));
}

double fit_offset(const sample_entries *sample, const double complex *kernel, double factor) {
    double gaps[SAMPLE_MAX];
    double largest = 0;
    for (int k = 0; k < sample->count; k++) {
        gaps[k] = creal(sample->values[k] - factor * kernel[k]);
        largest = fmax(largest, magnitude(factor * kernel[k]));
    }
    const double offset = median_of(gaps, sample->count);
    return fabs(offset) <= NOISE * largest ? 0 : tidy(offset);
}
