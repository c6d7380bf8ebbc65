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

static bool report_has(const char *folder, const char *text) {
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
    return has_file(folder, "README.md") && !report_has(folder, EDITION_MARK);
}

bool edition_lacks_file(const char *folder, const char *name, const char *ending) {
    if (is_among(first_items, name) && strcmp(ending, EXTRA_ENDING) != 0) {
        return false;
    }
    char *file = text_of("%s%s", name, ending);
    char *link = text_of("](%s)", file);
    const bool lacks = !has_file(folder, file) && !report_has(folder, link);
    free(link);
    free(file);
    return lacks;
}

bool edition_may_lack_rows(const char *column, const char *name) {
    return (strcmp(column, "method") == 0 || strcmp(column, "source") == 0) &&
           !is_among(first_sources, name);
}
