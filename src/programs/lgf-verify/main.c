/* lgf-verify: audits a table made by any program. */
#include "map.h"
#include "verdict.h"

#include "cli/command.h"
#include "harness/gnuplot.h"
#include "lib/problem/problem.h"

#include <string.h>

enum { CONFIRM_DEFAULT = 10, CONFIRM_MAX = 10000 };

typedef struct settings {
    subject_source source;
    audit_request request;
    const char *map;
} settings;

static const char summary[] =
    "Checks every entry of a table of B(n,m) against lgf, and the worst ones against Arb.\n"
    "FILE is CSV of n,m,value, a CSV grid, NPY or raw float64; - is standard input.";

static const char notes[] =
    "An entry passes if |error| <= atol + rtol |true value|. If only one of the two is given, the\n"
    "other is 0. With neither, rtol is 1e-10 and atol is 1e-11 of the largest true value.\n"
    "The exit status is 0 if every entry passes, and 1 if one fails or is missing.";

static exit_status apply_shape(const integer_list *shape, subject_source *source) {
    if (shape->count != 2) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--shape takes two numbers, such as 100,50");
    }
    for (int axis = 0; axis < 2; axis++) {
        if (!source->has_range[axis]) {
            source->range[axis] = (lgf_range){0, shape->items[axis] - 1};
            source->has_range[axis] = true;
        } else if (lgf_length(source->range[axis]) != shape->items[axis]) {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "--shape and --%s differ in length; give the range as FIRST:LAST",
                            axis == 0 ? "n" : "m");
        }
    }
    return STATUS_DONE;
}

/* Faults in the flags are found before a large file is read. */
static exit_status check_settings(const settings *settings) {
    if (settings->map && !gnuplot_image_format(settings->map)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--map: the name must end in .svg, .pdf or .png");
    }
    const claimed_kernel *kernel = &settings->request.kernel;
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = kernel->difference;
    lgf_plan *plan = NULL;
    const lgf_status status = lgf_plan_create(&plan, kernel->c, kernel->alpha, &options);
    lgf_plan_destroy(plan);
    return exit_status_of(status);
}

static exit_status read_settings(int argc, char **argv, settings *settings) {
    static const char *const formats[] = {"auto", "points", "grid", "npy", "raw", NULL};
    subject_source *source = &settings->source;
    audit_request *request = &settings->request;
    integer_list shape = {0};
    int format = TABLE_DETECT;
    int64_t confirm = CONFIRM_DEFAULT;
    int64_t threads = 0;
    flag flags[] = {
        {"c", "C", "the screening constant", flag_real, .target = &request->kernel.c,
         .required = true},
        {"alpha", "A", "the anisotropy (default 1)", flag_real, .target = &request->kernel.alpha},
        {"difference", NULL, "the table holds B(n,m) - B(0,0)", flag_switch,
         .target = &request->kernel.difference},
        {"rtol", "R", "the relative tolerance", flag_not_negative,
         .target = &request->tolerance.relative},
        {"atol", "A", "the absolute tolerance", flag_not_negative,
         .target = &request->tolerance.absolute},
        {"shape", "N,M", "the same as --n 0:N-1 --m 0:M-1", flag_integer_list, .target = &shape,
         .low = 1, .high = LGF_INDEX_MAX},
        {"n", "R", "the table's range of n (an array's default: from 0)", flag_range,
         .target = &source->range[0]},
        {"m", "R", "the same for m", flag_range, .target = &source->range[1]},
        {"transposed", NULL, "the array is [m][n], as Fortran writes B(n,m)", flag_switch,
         .target = &source->transposed},
        {"format", "F", "auto, points, grid, npy or raw", flag_choice, .target = &format,
         .choices = formats},
        {"map", "FILE", "draw the errors, as .svg, .pdf or .png", flag_text,
         .target = &settings->map},
        {"confirm", "K", "the number of worst entries for Arb (default 10)", flag_integer,
         .target = &confirm, .low = 1, .high = CONFIRM_MAX},
        {"threads", "K", "default: OMP_NUM_THREADS, else all cores", flag_integer,
         .target = &threads, .low = 1, .high = LGF_THREADS_MAX},
        {.name = NULL},
    };
    command command = {.name = "lgf-verify",
                       .usage = "--c C [FLAG...] FILE",
                       .summary = summary,
                       .notes = notes,
                       .example = "lgf-verify --c 0.1 --alpha 0.5 --atol 1e-10 table.npy",
                       .flags = flags,
                       .operands_min = 1,
                       .operands_max = 1,
                       .operand_name = "FILE"};
    const exit_status status = command_parse(&command, argc, argv);
    if (status != STATUS_DONE) {
        return status;
    }
    source->path = command.operands[0];
    source->format = (table_format)format;
    source->has_range[0] = command_given(&command, "n");
    source->has_range[1] = command_given(&command, "m");
    request->default_tolerance =
        !command_given(&command, "rtol") && !command_given(&command, "atol");
    request->confirm = (size_t)confirm;
    request->threads = (int32_t)threads;
    return shape.count > 0 ? apply_shape(&shape, source) : STATUS_DONE;
}

static exit_status present(const settings *settings, const audit *audit) {
    coverage coverage;
    diagnosis diagnosis = {0};
    exit_status status = coverage_find(audit->table, &settings->source, &coverage);
    if (status == STATUS_DONE && audit->failed > 0) {
        status = diagnose(audit, &settings->request, &diagnosis);
    }
    if (status != STATUS_DONE) {
        return status;
    }
    report_audit(audit, &settings->request, &coverage);
    report_diagnosis(audit, &settings->request.kernel, &diagnosis);
    status = report_verdict(audit, &coverage);
    if (settings->map) {
        const char *slash = strrchr(settings->source.path, '/');
        const char *name = slash ? slash + 1 : settings->source.path;
        const char *title = strcmp(name, "-") == 0 ? "standard input" : name;
        const exit_status drawn = map_draw(audit, title, settings->map);
        status = drawn == STATUS_DONE ? status : drawn;
    }
    return status;
}

static exit_status verify(const settings *settings) {
    subject table;
    audit audit = {0};
    exit_status status = table_read(&settings->source, &table);
    if (status == STATUS_DONE) {
        status = audit_run(&table, &settings->request, &audit);
    }
    if (status == STATUS_DONE) {
        status = present(settings, &audit);
    }
    audit_free(&audit);
    table_free(&table);
    return status;
}

int main(int argc, char **argv) {
    settings settings = {.request.kernel.alpha = 1};
    exit_status status = read_settings(argc, argv, &settings);
    if (status == STATUS_DONE) {
        status = check_settings(&settings);
    }
    return command_finish(status == STATUS_DONE ? verify(&settings) : status);
}
