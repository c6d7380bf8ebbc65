#include "experiments/driver/produce.h"

#include "experiments/driver/edition.h"
#include "harness/gnuplot.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void make_folder(const char *folder) {
    char *path = text_of("%s/", folder);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat entry;
        const int cause = mkdir(path, 0777) == 0 ? 0 : errno;
        if (stat(path, &entry) != 0 || !S_ISDIR(entry.st_mode)) {
            require(
                LGF_FAIL(STATUS_FAILURE, "cannot make the folder %s: %s", path, strerror(cause)));
        }
        *slash = '/';
    }
    free(path);
}

result result_open(const char *folder, const char *name, const char *ending) {
    result result = {.path = text_of("%s/%s%s", folder, name, ending)};
    require(output_open(&result.output, result.path));
    return result;
}

void result_close(result *result, bool announce) {
    require(output_close(&result->output, STATUS_DONE));
    if (announce) {
        puts(result->path);
    }
    free(result->path);
}

static void render(const experiment *experiment, const char *folder, bool checking) {
    dataset data;
    require(dataset_read(&data, folder, experiment->name, DATA_ENDING));
    for (const rendering *form = experiment->renderings; form->ending; form++) {
        result file = result_open(folder, experiment->name, form->ending);
        form->write((rows){.table = &data}, file.output.stream);
        result_close(&file, !checking);
    }
    dataset_free(&data);
}

void produce_data(const experiment *experiment, const char *folder, bool checking) {
    result files[FILE_KINDS];
    sheet sheets[FILE_KINDS];
    sheet *open[FILE_KINDS] = {NULL};
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        const item_file file = experiment_file(experiment, kind);
        if (file.header && !(checking && kind == FILE_TIMINGS)) {
            files[kind] = result_open(folder, experiment->name, file.ending);
            sheets[kind] = sheet_start(files[kind].output.stream, file.header);
            open[kind] = &sheets[kind];
        }
    }
    experiment->run(&(run){open[FILE_DATA], open[FILE_EXTRA], open[FILE_TIMINGS]});
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        if (open[kind]) {
            result_close(&files[kind], !checking);
        }
    }
    if (experiment->renderings) {
        render(experiment, folder, checking);
    }
}

/* NULL for a file that the script does without. gnuplot only warns of a missing file, and may draw
 * half a figure. */
static char *input_path(const experiment *experiment, const char *folder, int kind) {
    const item_file file = experiment_file(experiment, kind);
    const char *name = experiment->name;
    if (!file.header || (kind == FILE_EXTRA && edition_lacks_file(folder, name, file.ending))) {
        return NULL;
    }
    char *path = text_of("%s/%s%s", folder, name, file.ending);
    if (access(path, R_OK) != 0) {
        require(LGF_FAIL(STATUS_BAD_INPUT, "cannot read %s: %s; compute it with `lgf-paper %s`",
                         path, strerror(errno), name));
    }
    return path;
}

/* Writes NAME + `ending` by PLACE + NAME.gp. The first of the variables is set to the format. */
static void draw(const char *place, const char *name, const char *ending, const char *folder,
                 gnuplot_variable *variables, size_t count) {
    char *script = text_of("%s%s.gp", place, name);
    variables[0] = (gnuplot_variable){"image_format", GNUPLOT_TEXT, .text = ending + 1};
    result image = result_open(folder, name, ending);
    const bool drawn = gnuplot_run(script, variables, count, image.output.stream);
    free(script);
    require(drawn ? STATUS_DONE : STATUS_FAILURE);
    result_close(&image, true);
}

void produce_figure(const experiment *experiment, const char *folder) {
    gnuplot_variable variables[1 + FILE_KINDS];
    size_t count = 1;
    char *paths[FILE_KINDS];
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        paths[kind] = input_path(experiment, folder, kind);
        if (paths[kind]) {
            variables[count++] = (gnuplot_variable){experiment_file(experiment, kind).variable,
                                                    GNUPLOT_PATH, .text = paths[kind]};
        }
    }
    draw("", experiment->name, ".svg", folder, variables, count);
    draw("", experiment->name, ".pdf", folder, variables, count);
    if (experiment->sketch) {
        draw("parts/", experiment->sketch, ".svg", folder, variables, count);
    }
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        free(paths[kind]);
    }
}
