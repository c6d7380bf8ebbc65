#include "experiments/driver/edition.h"

#include "experiments/driver/catalogue.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What the first edition wrote, and so every folder has. Nothing is ever added to these. */
static const char first_items[] =
    " table1 fig01_asymptotic fig02_series fig03_trapezoid fig04_rounding fig05_short fig06_medium "
    "fig07_long fig08_infinite fig09_convergence fig10_walk fig11_cost fig12_maps fig13_fastest "
    "fig14_aliasing fig15_decay truncation f4 misprints outputs ";
static const char first_sources[] =
    " heat fft trapezoid series bessel asymptotic appell hyp4f3 certified difference walk "
    "solver_2d solver_3d kernel_3d solver_periodic kernel_periodic ";

/* What the releases wrote: edition 1 is release 1.0.0, and edition 2 is 1.1.0. */
static const struct {
    const char *mark;
    const char *new_claims; /* those on time aside */
} released[] = {
    {NULL, " table1_numbers table1_gap table1_optimiser fig01_rate fig01_near_field fig02_bound "
           "fig03_bound fig03_size fig04_bound fig05_tolerance fig06_tolerance fig07_bessel "
           "fig07_tolerance fig08_failure fig08_silent fig08_tolerance fig09_order fig10_decay "
           "fig14_tails fig15_bound truncation_loss misprint_appell misprint_hyp4f3 misprint_bound "
           "misprint_entries misprint_nodes "},
    {"<!-- edition 2 -->",
     " fig04_cause verbatim_tolerance fig09_order_heat fig10_methods fig10_decay_heat "
     "fig16_reach fig17_orders whole_bounds truncation_threshold "},
};

/* The rows of outputs.csv in the latest of them. */
enum { RELEASED_OUTPUT_ROWS = 57 };

/* The verdicts that a release gave, and that today's rule does not give on the same data. */
static const struct {
    const char *statement;
    const char *published;
    const char *verdict;
} superseded[] = {
    {"A general optimiser can fail to find N_opt (column N_df)", "5 failures of MATLAB's fmincon",
     "not reproduced"},
    {"All errors are under 1e-7 at N_pts = 40", "under 1e-7", "corrected"},
    {"The bound fails only below 1e-13, from rounding", "a few failures at small n", "reproduced"},
    {"The 3D solver with a periodic axis is of second order", "2", "reproduced"},
    {"The walk's chance of return decays exponentially, faster with more killing",
     "shown as a figure", "reproduced"},
    {"Algorithm 1 can give the walk's chance of return everywhere",
     "stated in the section on the walk", "not reproduced"},
};

static bool is_among(const char *list, const char *name) {
    char *word = text_of(" %s ", name);
    const bool found = strstr(list, word) != NULL;
    free(word);
    return found;
}

static bool has_file(const char *folder, const char *file) {
    char *path = text_of("%s/%s", folder, file);
    const bool found = access(path, F_OK) == 0;
    free(path);
    return found;
}

bool edition_report_has(const char *folder, const char *text) {
    char *path = text_of("%s/README.md", folder);
    FILE *stream = fopen(path, "r");
    char *line = NULL;
    size_t room = 0;
    bool found = false;
    while (stream && !found && getline(&line, &room, stream) >= 0) {
        found = strstr(line, text) != NULL;
    }
    if (stream) {
        fclose(stream);
    }
    free(line);
    free(path);
    return found;
}

bool edition_differs(const char *folder) {
    dataset outputs;
    const bool is_new = dataset_read(&outputs, folder, "outputs", DATA_ENDING) == STATUS_DONE &&
                        outputs.height > RELEASED_OUTPUT_ROWS;
    dataset_free(&outputs);
    return !is_new && has_file(folder, "README.md") && !edition_report_has(folder, EDITION_MARK);
}

bool edition_has_claim(const char *folder, const char *id) {
    bool reached = false;
    for (size_t i = COUNT(released); i-- > 0;) {
        reached = reached || !released[i].mark || edition_report_has(folder, released[i].mark);
        if (reached && is_among(released[i].new_claims, id)) {
            return true;
        }
    }
    return false;
}

bool edition_once_judged(const char *statement, const char *published, const char *verdict) {
    for (size_t i = 0; i < COUNT(superseded); i++) {
        if (strcmp(superseded[i].statement, statement) == 0 &&
            strcmp(superseded[i].published, published) == 0 &&
            strcmp(superseded[i].verdict, verdict) == 0) {
            return true;
        }
    }
    return false;
}

bool edition_lacks_file(const char *folder, const char *name, const char *ending) {
    if (is_among(first_items, name) && strcmp(ending, EXTRA_ENDING) != 0) {
        return false;
    }
    char *file = text_of("%s%s", name, ending);
    char *link = text_of("](%s)", file);
    const bool lacks = !has_file(folder, file) && !edition_report_has(folder, link);
    free(link);
    free(file);
    return lacks;
}

bool edition_may_lack_rows(const char *column, const char *name) {
    return (strcmp(column, "method") == 0 || strcmp(column, "source") == 0) &&
           !is_among(first_sources, name);
}
