#include "experiments/driver/catalogue.h"

#include <string.h>

extern const experiment table1, fig01_asymptotic, fig02_series, fig03_trapezoid, fig04_rounding,
    fig05_short, fig06_medium, fig07_long, fig08_infinite, fig09_convergence, fig10_walk,
    fig11_cost, fig12_maps, fig13_fastest, fig14_aliasing, fig15_decay, truncation, f4, misprints,
    outputs;

const experiment *const experiments[] = {
    &table1,      &fig01_asymptotic, &fig02_series, &fig03_trapezoid, &fig04_rounding,
    &fig05_short, &fig06_medium,     &fig07_long,   &fig08_infinite,  &fig09_convergence,
    &fig10_walk,  &fig11_cost,       &fig12_maps,   &fig13_fastest,   &fig14_aliasing,
    &fig15_decay, &truncation,       &f4,           &misprints,       &outputs,
};

const size_t experiment_count = sizeof experiments / sizeof experiments[0];

bool experiment_has_figure(const experiment *experiment) {
    return strncmp(experiment->name, "fig", strlen("fig")) == 0;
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
