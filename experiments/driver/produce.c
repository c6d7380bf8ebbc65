#include "experiments/driver/produce.h"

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
    run run = {NULL, NULL};
    result data_file;
    result timing_file;
    sheet data;
    sheet timings;
    if (experiment->data_header) {
        data_file = result_open(folder, experiment->name, DATA_ENDING);
        data = sheet_start(data_file.output.stream, experiment->data_header);
        run.data = &data;
    }
    if (experiment->timing_header && !checking) {
        timing_file = result_open(folder, experiment->name, TIMING_ENDING);
        timings = sheet_start(timing_file.output.stream, experiment->timing_header);
        run.timings = &timings;
    }
    experiment->run(&run);
    if (run.data) {
        result_close(&data_file, !checking);
    }
    if (run.timings) {
        result_close(&timing_file, true);
    }
    if (experiment->renderings) {
        render(experiment, folder, checking);
    }
}

/* gnuplot only warns of a missing file, and may draw half a figure. */
static char *input_path(const char *folder, const char *name, const char *ending, bool needed) {
    char *path = text_of("%s/%s%s", folder, name, ending);
    if (needed && access(path, R_OK) != 0) {
        require(LGF_FAIL(STATUS_BAD_INPUT, "cannot read %s: %s; compute it with `lgf-paper %s`",
                         path, strerror(errno), name));
    }
    return path;
}

void produce_figure(const experiment *experiment, const char *folder) {
    const char *name = experiment->name;
    char *data = input_path(folder, name, DATA_ENDING, experiment->data_header != NULL);
    char *timings = input_path(folder, name, TIMING_ENDING, experiment->timing_header != NULL);
    char *script = text_of("%s.gp", name);
    static const char *const endings[] = {".svg", ".pdf"};
    for (size_t i = 0; i < COUNT(endings); i++) {
        const gnuplot_variable variables[] = {
            {"image_format", GNUPLOT_TEXT, .text = endings[i] + 1},
            {"data", GNUPLOT_PATH, .text = data},
            {"timings", GNUPLOT_PATH, .text = timings},
        };
        result image = result_open(folder, name, endings[i]);
        const bool drawn = gnuplot_run(script, variables, COUNT(variables), image.output.stream);
        require(drawn ? STATUS_DONE : STATUS_FAILURE);
        result_close(&image, true);
    }
    free(script);
    free(timings);
    free(data);
}
