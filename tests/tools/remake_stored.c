/* Writes the stored reference values to standard output.
 *
 *   remake_stored 2d < stored_2d.csv   the points of that file, with their values computed anew
 *   remake_stored 3d                   a seeded set of points over the whole range */
#include "harness/random.h"
#include "reference/stored/stored_row.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS_3D = 480, SEED = 3 };

/* A value is no smaller than about exp(-DECAY_MAX), and so a normal double. */
#define DECAY_MAX 600.0

static bool compute(stored_row *row) {
    if (stored_row_compute(row) != LGF_OK) {
        fprintf(stderr, "remake_stored: %s\n", lgf_last_error());
        return false;
    }
    return true;
}

static bool remake_2d(void) {
    char line[STORED_LINE_SIZE];
    if (!fgets(line, sizeof line, stdin)) {
        fputs("remake_stored: the input is empty\n", stderr);
        return false;
    }
    fputs(line, stdout);
    while (fgets(line, sizeof line, stdin)) {
        stored_row row;
        if (!stored_row_parse(line, 2, &row)) {
            fprintf(stderr, "remake_stored: not a row of c,alpha,n,m,value: %s", line);
            return false;
        }
        if (!compute(&row)) {
            return false;
        }
        printf("%.*s,%s\n", (int)(strrchr(line, ',') - line), line, row.text);
    }
    return true;
}

/* Three digits, so that the points do not depend on the last bit of the system's exp. */
static double round_off(double x) {
    char text[32];
    snprintf(text, sizeof text, "%.3g", x);
    return strtod(text, NULL);
}

/* One in four is at a limit or 1; of the rest half are near 1. */
static double draw_coefficient(random_state *random) {
    static const double special[] = {LGF_ALPHA_MIN, 1, 1, LGF_ALPHA_MAX};
    const int64_t kind = random_integer(random, 0, 15);
    if (kind < 4) {
        return special[kind];
    }
    const double limit = kind < 10 ? 16 : LGF_ALPHA_MAX;
    return round_off(random_log_uniform(random, 1 / limit, limit));
}

static double draw_c(random_state *random) {
    static const double special[] = {0, 0, 0, 0, LGF_C_MIN, LGF_C_MAX};
    const int64_t kind = random_integer(random, 0, 19);
    if (kind < 6) {
        return special[kind];
    }
    return round_off(kind < 14 ? random_log_uniform(random, 1e-6, 10)
                               : random_log_uniform(random, LGF_C_MIN, LGF_C_MAX));
}

/* Up to `reach`, or to where the axis has used up its third of the decay. */
static int64_t draw_index(random_state *random, double c, double coefficient, double reach) {
    const double limit = fmin(reach, DECAY_MAX / 3 / (2 * asinh(c / (2 * sqrt(coefficient)))));
    const int64_t kind = random_integer(random, 0, 7);
    const double index =
        kind < 3 ? random_uniform(random, 0, limit + 1) : random_log_uniform(random, 1, limit + 1);
    return kind == 7 ? 0 : (int64_t)round_off(floor(index));
}

static bool remake_3d(void) {
    static const double reaches[] = {4, 100, 1e5, LGF_INDEX_MAX};
    random_state random = {SEED};
    puts("c,alpha,alpha3,n,m,l,value");
    for (int i = 0; i < POINTS_3D; i++) {
        stored_row row = {.alpha = 1, .alpha3 = 1}; /* the first is Watson's constant */
        if (i > 0) {
            row.c = draw_c(&random);
            row.alpha = draw_coefficient(&random);
            row.alpha3 = draw_coefficient(&random);
            row.n = draw_index(&random, row.c, row.alpha, reaches[i % 4]);
            row.m = draw_index(&random, row.c, 1, reaches[i % 4]);
            row.l = draw_index(&random, row.c, row.alpha3, reaches[i % 4]);
        }
        if (!compute(&row)) {
            return false;
        }
        printf("%g,%g,%g,%" PRId64 ",%" PRId64 ",%" PRId64 ",%s\n", row.c, row.alpha, row.alpha3,
               row.n, row.m, row.l, row.text);
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2 || (strcmp(argv[1], "2d") != 0 && strcmp(argv[1], "3d") != 0)) {
        fputs("usage: remake_stored 2d < stored_2d.csv, or remake_stored 3d\n", stderr);
        return EXIT_FAILURE;
    }
    const bool done = argv[1][0] == '2' ? remake_2d() : remake_3d();
    return done && fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
