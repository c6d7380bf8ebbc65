#include "settings.h"

#include "cli/flags/file_flags.h"
#include "cli/flags/kernel_flags.h"
#include "harness/gnuplot.h"
#include "harness/provenance.h"
#include "lib/problem/problem.h"

#include <string.h>

enum { CONFIRM_DEFAULT = 10, CONFIRM_MAX = 10000 };
#define ARB_SECONDS_DEFAULT 3.0

static const char summary[] =
    "Checks every entry of a table of B(n,m) or G(n,m,l), against Arb where that is affordable.\n"
    "FILE is a list of n,m[,l],value or an array: text, NPY, NPZ, HDF5, MATLAB or raw.\n"
    "- is standard input.";

static const char notes[] =
    "An entry passes if |error| <= atol + rtol |true value|. If only one of the two is given, the\n"
    "other is 0. With neither, rtol is 1e-10 and atol is 1e-11 of the largest true value.\n"
    "The exit status is 0 if every entry passes, and 1 if one fails or is missing, or if the "
    "verdict\n"
    "is UNDECIDED: a true value is less certain than its tolerance, or a required proof is "
    "lacking.";

/* Combines --shape with --n, --m and --l, and notes whether any flag implies a third axis. */
static exit_status read_placement(const command *command, const array *shape, placement *place) {
    static const char *const names[] = {"n", "m", "l"};
    static const char *const spatial[] = {"l", "alpha3", "period", "spectral"};
    place->axes = shape->axes;
    if (shape->axes > LGF_AXES_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--shape takes two numbers or three");
    }
    for (size_t i = 0; i < sizeof spatial / sizeof spatial[0]; i++) {
        if (command_given(command, spatial[i]) && shape->axes == 2) {
            return LGF_FAIL(STATUS_BAD_INPUT, "--%s needs three numbers in --shape", spatial[i]);
        }
        place->axes = command_given(command, spatial[i]) ? 3 : place->axes;
    }
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        const bool given = command_given(command, names[axis]);
        place->has_range[axis] = given || axis < shape->axes;
        if (axis < shape->axes && !given) {
            place->range[axis] = (lgf_range){0, shape->shape[axis] - 1};
        } else if (axis < shape->axes && lgf_length(place->range[axis]) != shape->shape[axis]) {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "--shape and --%s differ in length; give the range as FIRST:LAST",
                            names[axis]);
        }
    }
    return STATUS_DONE;
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static exit_status check(const verify_settings *settings) {
    if (settings->map && !gnuplot_image_format(settings->map)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--map: the name must end in .svg, .pdf or .png");
    }
    claimed_kernel claim = settings->request.claim;
    if (claim.scale == 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--scale 0 would leave nothing to check");
    }
    claim.lattice.axes = settings->source.place.axes == 2 ? 2 : 3;
    lgf_plan *plan = NULL;
    const lgf_status status = lgf_plan_create_on(&plan, &claim.lattice, &claim.options);
    lgf_plan_destroy(plan);
    return exit_status_of(status);
}

static void add_flags(verify_settings *settings, int64_t *confirm, int64_t *threads) {
    static const char *const formats[] = {"auto", "points", "grid", "npy", "raw", NULL};
    static const char *const wedges[] = {"auto", "lower", "upper", NULL};
    audit_request *request = &settings->request;
    placement *place = &settings->source.place;
    const flag rows[] = {
        {"scale", "S", "the table holds S * value + O (default: 1)", flag_real,
         .target = &request->claim.scale},
        {"offset", "O", "default: 0", flag_real, .target = &request->claim.offset},
        {"rtol", "R", "the relative tolerance", flag_not_negative,
         .target = &request->tolerance.relative},
        {"atol", "A", "the absolute tolerance", flag_not_negative,
         .target = &request->tolerance.absolute},
        {"n", "R", "the table's range of n (an array's default: from 0)", flag_range,
         .target = &place->range[0]},
        {"m", "R", "the same for m", flag_range, .target = &place->range[1]},
        {"l", "R", "the same for l", flag_range, .target = &place->range[2]},
        {"transposed", NULL, "the array is [m][n] or [l][m][n], as Fortran writes it", flag_switch,
         .target = &place->transposed},
        {"wedge", "lower|upper", "it holds only l <= m <= n, or only n <= m <= l", flag_choice,
         .target = &place->wedge, .choices = wedges},
        {"format", "F", "auto, points, grid, npy or raw", flag_choice,
         .target = &settings->source.format, .choices = formats},
        {"map", "FILE", "draw the errors, as .svg, .pdf or .png", flag_output,
         .target = &settings->map},
        {"json", "FILE", "write the outcome as JSON; - puts it in place of the report", flag_output,
         .target = &settings->json},
        {"junit", "FILE", "the same as JUnit XML", flag_output, .target = &settings->junit},
        {"require-proof", NULL, "exit with 1 unless the table passes and that is proved",
         flag_switch, .target = &settings->require_proof},
        {"arb-seconds", "T", "Arb takes every entry if it needs no more than this (default: 3)",
         flag_not_negative, .target = &request->arb_seconds},
        {"confirm", "K", "the number of worst entries that it takes anyway (default: 10)",
         flag_integer, .target = confirm, .low = 0, .high = CONFIRM_MAX},
        {"threads", "K", "default: OMP_NUM_THREADS, else all usable cores", flag_integer,
         .target = threads, .low = 1, .high = LGF_THREADS_MAX},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        flags_add(settings->flags, rows[i]);
    }
    file_flags_add(settings->flags, &settings->source.file, true);
}

exit_status settings_read(int argc, char **argv, verify_settings *settings) {
    *settings = (verify_settings){
        .request = {.claim = {.options = LGF_OPTIONS_INIT, .scale = 1},
                    .arb_seconds = ARB_SECONDS_DEFAULT},
        .command = {.name = "lgf-verify",
                    .usage = "--c C [FLAG...] FILE",
                    .summary = summary,
                    .notes = notes,
                    .example = "lgf-verify --c 0.1 --alpha 0.5 --atol 1e-10 table.npy\n"
                               "lgf-verify --c 0 --order 4 --shape 32,32,32 --scale -1 kernel.raw",
                    .flags = settings->flags,
                    .operands_min = 1,
                    .operands_max = 1,
                    .operand_name = "FILE"}};
    const command *command = &settings->command;
    table_file *source = &settings->source;
    audit_request *request = &settings->request;
    kernel_flags kernel;
    int64_t confirm = CONFIRM_DEFAULT;
    int64_t threads = 0;
    kernel_flags_add(settings->flags, &kernel, LGF_AXES_MAX, ~0U);
    add_flags(settings, &confirm, &threads);
    settings->command_line = provenance_command(command->name, argc, argv);
    exit_status status =
        settings->command_line ? command_parse(&settings->command, argc, argv) : STATUS_FAILURE;
    if (status != STATUS_DONE) {
        return status;
    }
    kernel_flags_read(command, &kernel, &request->claim.options);
    request->claim.lattice = kernel.lattice;
    request->claim.options.threads = (int32_t)threads;
    request->default_tolerance = !command_given(command, "rtol") && !command_given(command, "atol");
    request->confirm = (size_t)confirm;
    settings->quiet = is_standard_output(settings->json) || is_standard_output(settings->junit);
    source->file.path = command->operands[0];
    source->is_complex = kernel.lattice.is_complex;
    source->needs_3d = !kernel.lattice.is_complex && kernel.lattice.c == 0 && !kernel.difference;
    status = read_placement(command, &source->file.shape, &source->place);
    return status == STATUS_DONE ? check(settings) : status;
}
