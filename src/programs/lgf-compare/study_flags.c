#include "study_flags.h"

#include "sample.h"
#include "study_csv.h"
#include "typeset.h"

#include "cli/flags/common.h"
#include "cli/flags/kernel_flags.h"
#include "io/system/claim.h"
#include "io/text/number.h"
#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { PATH_SPARE = 32 };

static const char summary[] =
    "Times methods, and measures their errors against certified values, for every combination\n"
    "of the lists. Prints a table, writes it as CSV, and draws two plots beside that file.";

static const char notes[] =
    "A cell is met, missed, refused, over budget or failed. COMMAND is run by the shell with\n"
    "the flags of lgf or lgf-3d added, and writes their CSV to standard output.";

static const char example[] =
    "lgf-compare --methods heat,fft --c 0.3,0.01 --size 100,1024 --tol 1e-10 -o study.csv\n"
    "lgf-compare --methods fft --external 'mine=python3 method.py'\n"
    "lgf-compare --draw-only study.csv --baseline fft --table study.tex";

/* A size as it was written, with 1, 2 or 3 lengths. */
typedef struct written_size {
    int count;
    int64_t lengths[LGF_AXES_MAX];
} written_size;

/* The lists whose combinations are the cells. */
typedef struct study_lists {
    text_list methods;
    text_list externals;
    real_list c;
    size_t square_count;
    double squares[LIST_MAX][2];
    real_list alpha;
    size_t size_count;
    written_size sizes[LIST_MAX];
    real_list tolerances;
} study_lists;

static exit_status read_size(char *text, written_size *size) {
    exit_status status = STATUS_DONE;
    for (size->count = 0; status == STATUS_DONE && text; size->count++) {
        char *cross = strchr(text, 'x');
        if (size->count == LGF_AXES_MAX) {
            return LGF_FAIL(STATUS_BAD_INPUT, "a size is N, NxM or NxMxL");
        }
        if (cross) {
            *cross++ = '\0';
        }
        status = number_read_integer(text, false, 1, LGF_INDEX_MAX, &size->lengths[size->count]);
        text = cross;
    }
    return status;
}

/* The target of these two is a study_lists. */
static exit_status flag_sizes(const flag *flag, char *text) {
    study_lists *lists = flag->target;
    text_list words = {0};
    exit_status status = flag_text_list(&(struct flag){.target = &words}, text);
    lists->size_count = words.count;
    for (size_t i = 0; status == STATUS_DONE && i < words.count; i++) {
        status = read_size(words.items[i], &lists->sizes[i]);
    }
    return status;
}

static exit_status flag_square(const flag *flag, char *text) {
    study_lists *lists = flag->target;
    return lists->square_count == LIST_MAX
               ? LGF_FAIL(STATUS_BAD_INPUT, "give at most %d values", LIST_MAX)
               : flag_complex(&(struct flag){.target = lists->squares[lists->square_count++]},
                              text);
}

/* ---- The methods ---- */

static exit_status enter_external(study *study, char *text) {
    char *equals = strchr(text, '=');
    if (!equals || equals == text || equals[1 + strspn(equals + 1, " \t\n")] == '\0') {
        return LGF_FAIL(STATUS_BAD_INPUT, "--external takes NAME=COMMAND, such as mine=./method");
    }
    *equals = '\0';
    return study_enter(study, text, (entrant){.command = equals + 1});
}

static exit_status unknown_method(const char *name) {
    lgf_set_error("--methods: there is no method '%s'; try all", name);
    for (size_t i = 0; i < method_count; i++) {
        lgf_set_error("%s, %s", lgf_last_error(), methods[i].name);
    }
    return STATUS_BAD_INPUT;
}

static bool names_external(const text_list *externals, const char *name) {
    const size_t length = strlen(name);
    for (size_t i = 0; i < externals->count; i++) {
        if (strncmp(externals->items[i], name, length) == 0 && externals->items[i][length] == '=') {
            return true;
        }
    }
    return false;
}

static exit_status enter_built_in(study *study, bool all, const text_list *externals) {
    exit_status status = STATUS_DONE;
    for (size_t k = 0; status == STATUS_DONE && k < method_count; k++) {
        const method *method = &methods[k];
        if ((all || method->contends) && !names_external(externals, method->name)) {
            status = study_enter(
                study, method->name,
                (entrant){.method = method, .is_guest = !all && method->errors == ERRORS_NONE});
        }
    }
    return status;
}

/* Every external method is entered; naming one in --methods is the way to run it alone. It
 * displaces a built-in method of its name, so that a new method cannot break a study. */
static exit_status enter_all(study *study, const text_list *names, const text_list *externals) {
    exit_status status = names->count == 0 ? enter_built_in(study, false, externals) : STATUS_DONE;
    for (size_t i = 0; status == STATUS_DONE && i < names->count; i++) {
        const method *method = method_find(names->items[i]);
        if (names_external(externals, names->items[i])) {
            continue;
        }
        if (method) {
            status = study_enter(study, method->name, (entrant){.method = method});
        } else if (strcmp(names->items[i], "all") == 0) {
            status = enter_built_in(study, true, externals);
        } else {
            status = unknown_method(names->items[i]);
        }
    }
    for (size_t i = 0; status == STATUS_DONE && i < externals->count; i++) {
        status = enter_external(study, externals->items[i]);
    }
    return status;
}

/* ---- The cells ---- */

static int axes_of(const command *command, const study_lists *lists) {
    bool third = command_given(command, "alpha3") || command_given(command, "period");
    for (size_t i = 0; i < lists->size_count; i++) {
        third |= lists->sizes[i].count == 3;
    }
    return third ? 3 : 2;
}

/* One length stands for every axis, but goes no farther than a period. */
static exit_status set_size(cell *cell, const written_size *size) {
    const lgf_lattice *lattice = &cell->lattice;
    if (size->count == 2 && lattice->axes == 3) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--size: this study has a third axis; give N or NxMxL");
    }
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        cell->size[axis] = axis < lattice->axes ? size->lengths[size->count > 1 ? axis : 0] : 1;
    }
    if (size->count == 1 && lattice->period > 0 && lattice->period < cell->size[2]) {
        cell->size[2] = lattice->period;
    }
    return STATUS_DONE;
}

/* The heat kernel takes every valid kernel, and says what is wrong with any other. */
static exit_status check_kernel(const cell *cell) {
    lgf_plan *plan = NULL;
    const lgf_status status = lgf_plan_create_on(&plan, &cell->lattice, &cell->options);
    lgf_plan_destroy(plan);
    return exit_status_of(status);
}

static size_t take_digit(size_t *number, size_t base) {
    const size_t digit = *number % base;
    *number /= base;
    return digit;
}

/* The entrant changes fastest, then the tolerance, c, the size and alpha. */
static exit_status make_cells(study *study, const study_lists *lists, const cell *shared) {
    const size_t screenings = lists->square_count > 0 ? lists->square_count : lists->c.count;
    const size_t per_table = study->entrant_count * lists->tolerances.count;
    const size_t count = per_table * screenings * lists->size_count * lists->alpha.count;
    if (count > CELLS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "the study has %zu cells; split it into parts of at most %d", count,
                        CELLS_MAX);
    }
    study->cells = lgf_allocate(count, sizeof *study->cells);
    exit_status status = study->cells ? STATUS_DONE : STATUS_FAILURE;
    for (; status == STATUS_DONE && study->cell_count < count; study->cell_count++) {
        cell *cell = &study->cells[study->cell_count];
        size_t rest = study->cell_count;
        *cell = *shared;
        cell->entrant = take_digit(&rest, study->entrant_count);
        cell->options.tolerance =
            lists->tolerances.items[take_digit(&rest, lists->tolerances.count)];
        const size_t screening = take_digit(&rest, screenings);
        if (lists->square_count > 0) {
            memcpy(cell->lattice.c_squared, lists->squares[screening], sizeof *lists->squares);
        } else {
            cell->lattice.c = lists->c.items[screening];
        }
        status = set_size(cell, &lists->sizes[take_digit(&rest, lists->size_count)]);
        cell->lattice.alpha = lists->alpha.items[rest];
        if (status == STATUS_DONE && study->cell_count % per_table == 0) {
            status = check_kernel(cell);
        }
    }
    return status;
}

/* ---- The outputs ---- */

/* For study.csv they are study_error_time and study_time_c, with the extension of the format. */
static exit_status name_plots(study_request *request, const char *format) {
    static const char *const names[PLOTS] = {"error_time", "time_c"};
    const char *dot = strrchr(request->csv, '.');
    const size_t stem =
        dot && strcasecmp(dot, ".csv") == 0 ? (size_t)(dot - request->csv) : strlen(request->csv);
    exit_status status = STATUS_DONE;
    for (int i = 0; status == STATUS_DONE && i < PLOTS; i++) {
        request->plots[i] = lgf_allocate(stem + PATH_SPARE, 1);
        if (!request->plots[i]) {
            return STATUS_FAILURE;
        }
        snprintf(request->plots[i], stem + PATH_SPARE, "%.*s_%s.%s", (int)stem, request->csv,
                 names[i], format);
        status = claim_output(request->plots[i], "plots");
    }
    return status;
}

static exit_status choose_outputs(study_request *request, const command *command,
                                  const char *format) {
    const bool is_stream = strcmp(request->csv, "-") == 0;
    const bool draws = !is_stream && strcmp(format, "none") != 0;
    if (request->table && !typeset_takes(request->table)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--table: the file must end in .tex or .md");
    }
    if (!draws && command_given(command, "error")) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--error is for the plots, and none is drawn");
    }
    if (is_stream && !request->is_stored && !request->table && command_given(command, "baseline")) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--baseline adds to the printed table, which -o - replaces; add --table");
    }
    if (is_stream && command_given(command, "plots") && strcmp(format, "none") != 0) {
        command_say("no plot is drawn, since plots are named after the CSV file, and that is -");
    }
    if (!request->is_stored && typeset_takes(request->csv)) {
        command_say("%s gets CSV, as -o always does; --table writes LaTeX or Markdown",
                    request->csv);
    }
    request->needs_plots = command_given(command, "plots") || command_given(command, "error") ||
                           (request->is_stored && !request->table);
    return draws ? name_plots(request, format) : STATUS_DONE;
}

/* The flags after --draw-only in the table are those of a study that is run. */
static exit_status refuse_run_flags(const flag *flags) {
    bool past = false;
    for (const flag *flag = flags; flag->name; flag++) {
        if (past && flag->given) {
            return LGF_FAIL(STATUS_BAD_INPUT, "--draw-only times nothing, and so takes no --%s",
                            flag->name);
        }
        past |= strcmp(flag->name, "draw-only") == 0;
    }
    return STATUS_DONE;
}

static exit_status choose_baseline(study_request *request, const study *study, const char *name) {
    const size_t place = study_find(study, name);
    request->baseline = &study->entrants[place];
    return place < study->entrant_count
               ? STATUS_DONE
               : LGF_FAIL(STATUS_BAD_INPUT, "--baseline: '%s' is not in the study%s", name,
                          request->is_stored ? "" : "; add it to --methods");
}

/* Those of the other programs, but for the ones that are lists here. */
static void add_kernel_flags(flag *flags, kernel_flags *kernel) {
    flag all[FLAGS_MAX] = {{.name = NULL}};
    kernel_flags_add(all, kernel, 3, ~0U);
    for (const flag *flag = all; flag->name; flag++) {
        if (strcmp(flag->name, "c") != 0 && strcmp(flag->name, "c-squared") != 0 &&
            strcmp(flag->name, "alpha") != 0) {
            flags_add(flags, *flag);
        }
    }
}

/* Enters the methods and makes the cells. `shared` has the options that all cells have in common.
 */
static exit_status plan_study(study *study, const command *command, kernel_flags *kernel,
                              study_lists *lists, cell *shared) {
    kernel_flags_read(command, kernel, &shared->options);
    shared->lattice = kernel->lattice;
    shared->lattice.axes = axes_of(command, lists);
    const exit_status status = enter_all(study, &lists->methods, &lists->externals);
    return status == STATUS_DONE ? make_cells(study, lists, shared) : status;
}

static const char *const formats[] = {"svg", "pdf", "png", "none", NULL};
static const char *const measures[] = {"absolute", "relative", NULL};

exit_status study_request_read(study_request *request, study *study, int argc, char **argv) {
    static study_lists lists = {.c = {4, {1, 0.1, 0.01, 0.001}},
                                .alpha = {1, {0.5}},
                                .size_count = 1,
                                .sizes = {{1, {32}}},
                                .tolerances = {3, {1e-4, 1e-8, 1e-12}}};
    *request = (study_request){.csv = "lgf-compare.csv", .budget = 2};
    *study = (struct study){.cells = NULL};
    const char *baseline = NULL;
    const char *stored = NULL;
    int format = 0;
    int measure = 0;
    int64_t threads = 1;
    bool fast = false;
    flag flags[FLAGS_MAX] = {
        {"methods", "LIST", "or all (default: those that contend for whole tables)", flag_text_list,
         .target = &lists.methods},
        {"list", NULL, "print the methods as CSV, and study nothing", flag_switch,
         .target = &request->lists},
        {"baseline", "NAME", "give each method's speedup over this one", flag_text,
         .target = &baseline},
        {"table", "FILE", "write the table, with its speedups, as .tex or .md", flag_output,
         .target = &request->table},
        {"plots", "FORMAT", "svg, pdf, png or none (default svg)", flag_choice, .target = &format,
         .choices = formats},
        {"error", "absolute|relative", "which error is plotted (default absolute)", flag_choice,
         .target = &measure, .choices = measures},
        {"strict", NULL, "exit with 1 unless every cell is met", flag_switch,
         .target = &request->strict},
        {"draw-only", "STUDY.csv", "time nothing, and give the table and plots of a stored study",
         flag_text, .target = &stored},
        {"external", "NAME=COMMAND", "a program to enter too; may be repeated", flag_text_append,
         .target = &lists.externals, .repeatable = true},
        {"output", "FILE", "the CSV file (default lgf-compare.csv)", flag_output,
         .target = &request->csv, .letter = 'o'},
        {"tol", "LIST", "absolute tolerances (default 1e-4,1e-8,1e-12)", flag_positive_list,
         .target = &lists.tolerances},
        {"fast", NULL, "let each method skip the entries that are under the tolerance", flag_switch,
         .target = &fast},
        {"budget", "SECONDS", "the time limit of each cell (default 2)", flag_positive,
         .target = &request->budget},
        {"sample", "K", "measure errors at K indices of each axis (default: at all, where Arb can)",
         flag_integer, .target = &request->axis_sample, .low = 2, .high = AXIS_SAMPLE_MAX},
        {"threads", "K", "for each method (default 1)", flag_integer, .target = &threads, .low = 1,
         .high = LGF_THREADS_MAX},
        {"size", "LIST", "tables from the origin, each N, NxM or NxMxL (default 32)", flag_sizes,
         .target = &lists},
        {"c", "LIST", "default 1,0.1,0.01,0.001", flag_real_list, .target = &lists.c},
        {"c-squared", "RE,IM", "in place of --c: a complex c^2; may be repeated", flag_square,
         .target = &lists, .repeatable = true},
        {"alpha", "LIST", "default 0.5", flag_real_list, .target = &lists.alpha},
    };
    kernel_flags kernel;
    add_kernel_flags(flags, &kernel);
    command command = {"lgf-compare",  "[FLAG...]",        summary,
                       .notes = notes, .example = example, .flags = flags};
    exit_status status = command_parse(&command, argc, argv);
    if (status != STATUS_DONE || request->lists) {
        return status;
    }
    request->plots_relative = measure == 1;
    request->is_stored = stored != NULL;
    if (stored) {
        request->csv = stored;
        status = refuse_run_flags(flags);
    } else if (command_given(&command, "c") && lists.square_count > 0) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "give either --c or --c-squared");
    } else if (!command_given(&command, "output")) {
        status = claim_output(request->csv, "output");
    }
    status = status == STATUS_DONE ? choose_outputs(request, &command, formats[format]) : status;
    if (status == STATUS_DONE && stored) {
        status = study_csv_read(study, stored, &lists.methods);
    } else if (status == STATUS_DONE) {
        cell shared = {.options = {sizeof(lgf_options), .threads = (int32_t)threads, .fast = fast}};
        status = plan_study(study, &command, &kernel, &lists, &shared);
    }
    return status == STATUS_DONE && baseline ? choose_baseline(request, study, baseline) : status;
}

void study_request_free(study_request *request, study *study) {
    for (int i = 0; i < PLOTS; i++) {
        free(request->plots[i]);
    }
    free(study->cells);
}
