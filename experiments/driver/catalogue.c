#include "experiments/driver/catalogue.h"

#include "experiments/driver/edition.h"

#include <string.h>

/* One line for each experiment, in the order of the report. */
// clang-format off
#define EACH_EXPERIMENT(X) \
    X(table1) \
    X(fig01_asymptotic) \
    X(fig02_series) \
    X(fig03_trapezoid) \
    X(fig04_rounding) \
    X(fig05_short) \
    X(fig06_medium) \
    X(fig07_long) \
    X(fig08_infinite) \
    X(numpy) \
    X(verbatim) \
    X(fig09_convergence) \
    X(fig10_walk) \
    X(fig11_cost) \
    X(fig12_maps) \
    X(fig13_fastest) \
    X(fig14_aliasing) \
    X(fig15_decay) \
    X(fig16_continuum) \
    X(fig17_orders) \
    X(whole_squares) \
    X(truncation) \
    X(f4) \
    X(misprints) \
    X(outputs)
// clang-format on

#define DECLARATION(name) extern const experiment name;
#define ADDRESS(name) &(name),

EACH_EXPERIMENT(DECLARATION)
const experiment *const experiments[] = {EACH_EXPERIMENT(ADDRESS)};

const size_t experiment_count = sizeof experiments / sizeof experiments[0];

bool experiment_has_figure(const experiment *experiment) {
    return strncmp(experiment->name, "fig", strlen("fig")) == 0;
}

item_file experiment_file(const experiment *experiment, int kind) {
    const item_file files[FILE_KINDS] = {
        [FILE_DATA] = {DATA_ENDING, experiment->data_header, "data"},
        [FILE_EXTRA] = {EXTRA_ENDING, experiment->extra_header, "extra"},
        [FILE_TIMINGS] = {TIMING_ENDING, experiment->timing_header, "timings"},
    };
    return files[kind];
}

bool experiment_is_newer(const experiment *experiment, const char *folder) {
    return edition_lacks_file(folder, experiment->name,
                              experiment->data_header ? DATA_ENDING : TIMING_ENDING);
}

static bool answers_to(const experiment *experiment, const char *name) {
    const char *own = experiment->name;
    if (!experiment_has_figure(experiment)) {
        return strcmp(name, own) == 0;
    }
    const char padded[] = {'f', 'i', 'g', own[3], own[4], '\0'};
    const char plain[] = {'f', 'i', 'g', own[4], '\0'};
    return strcmp(name, own) == 0 || strcmp(name, own + strlen("figNN_")) == 0 ||
           strcmp(name, padded) == 0 || (own[3] == '0' && strcmp(name, plain) == 0);
}

int experiment_find(const char *name) {
    for (size_t i = 0; i < experiment_count; i++) {
        if (answers_to(experiments[i], name)) {
            return (int)i;
        }
    }
    return -1;
}
