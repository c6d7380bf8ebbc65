/* The command line of a study. */
#include "study.h"

#include "cli/command/command.h"
#include "cli/flags/kernel_flags.h"
#include "io/text/number.h"

#include <ctype.h>
#include <string.h>

enum { CELLS_MAX = 10000, NAME_MAX_BYTES = 60 };

static const study defaults = {
    .c = {4, {1, 0.1, 0.01, 0.001}},
    .alpha = {1, {0.5}},
    .sizes = {1, {{32, 32}}},
    .tolerances = {3, {1e-4, 1e-8, 1e-12}},
    .budget = 2,
    .threads = 1,
    .output = "lgf-compare.csv",
};

static const char summary[] =
    "Times methods, and measures their errors against certified values, for every combination\n"
    "of the lists. Prints a table, writes it as CSV, and draws two plots beside that file.";

static const char notes[] =
    "A cell is met, missed, refused, over budget or failed. COMMAND is run by the shell with\n"
    "--c, --alpha, --n, --m and --tol added, and writes CSV of n,m,value to standard output.";

static const char example[] =
    "lgf-compare --methods heat,fft --c 0.3,0.01 --size 100,1024 --tol 1e-10 -o study.csv\n"
    "lgf-compare --methods fft --external 'mine=python3 method.py'";

size_t study_cell_count(const study *study) {
    return study->entrant_count * study->tolerances.count * study->c.count * study->sizes.count *
           study->alpha.count;
}

static size_t take_digit(size_t *number, size_t base) {
    const size_t digit = *number % base;
    *number /= base;
    return digit;
}

cell study_cell(const study *study, size_t number) {
    cell cell;
    cell.entrant = take_digit(&number, study->entrant_count);
    cell.tolerance = take_digit(&number, study->tolerances.count);
    cell.c = take_digit(&number, study->c.count);
    cell.size = take_digit(&number, study->sizes.count);
    cell.alpha = number;
    return cell;
}

/* A size_list, from N or NxM. */
static exit_status flag_sizes(const flag *flag, char *text) {
    size_list *sizes = flag->target;
    text_list words = {0};
    exit_status status = flag_text_list(&(struct flag){.target = &words}, text);
    sizes->count = words.count;
    for (size_t i = 0; status == STATUS_DONE && i < words.count; i++) {
        char *cross = strchr(words.items[i], 'x');
        if (cross) {
            *cross = '\0';
        }
        status = number_read_integer(words.items[i], false, 1, LGF_INDEX_MAX, &sizes->items[i].n);
        if (status == STATUS_DONE) {
            status = number_read_integer(cross ? cross + 1 : words.items[i], false, 1,
                                         LGF_INDEX_MAX, &sizes->items[i].m);
        }
    }
    return status;
}

static const entrant *find_entrant(const study *study, const char *name) {
    for (size_t i = 0; i < study->entrant_count; i++) {
        if (strcmp(study->entrants[i].name, name) == 0) {
            return &study->entrants[i];
        }
    }
    return NULL;
}

static exit_status enter(study *study, entrant entrant) {
    if (find_entrant(study, entrant.name)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is entered twice; give each method its own name",
                        entrant.name);
    }
    if (study->entrant_count == ENTRANTS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "a study takes at most %d methods", ENTRANTS_MAX);
    }
    study->entrants[study->entrant_count++] = entrant;
    return STATUS_DONE;
}

static exit_status enter_external(study *study, char *text) {
    char *equals = strchr(text, '=');
    if (!equals || equals == text || equals[1 + strspn(equals + 1, " \t\n")] == '\0') {
        return LGF_FAIL(STATUS_BAD_INPUT, "--external takes NAME=COMMAND, such as mine=./method");
    }
    *equals = '\0';
    bool one_line = true;
    for (const char *letter = text; *letter; letter++) {
        one_line = one_line && !iscntrl((unsigned char)*letter);
    }
    if (!one_line || strlen(text) > NAME_MAX_BYTES) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--external: a name has at most %d bytes, and no control characters",
                        NAME_MAX_BYTES);
    }
    return enter(study, (entrant){.name = text, .command = equals + 1});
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
            status = enter(study, (entrant){method->name, method,
                                            .is_guest = !all && method->errors == ERRORS_NONE});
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
            status = enter(study, (entrant){.name = method->name, .method = method});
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

static exit_status choose_baseline(study *study, const char *name) {
    if (strcmp(study->output, "-") == 0) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "--baseline adds to the printed table, which -o - replaces");
    }
    study->baseline = find_entrant(study, name);
    return study->baseline
               ? STATUS_DONE
               : LGF_FAIL(STATUS_BAD_INPUT,
                          "--baseline: '%s' is not in the study; add it to --methods", name);
}

static exit_status check_parameters(const study *study) {
    for (size_t i = 0; i < study->c.count; i++) {
        if (lgf_check_c(study->c.items[i]) != LGF_OK) {
            return STATUS_BAD_INPUT;
        }
        if (study->c.items[i] == 0 && !study->difference) {
            return LGF_FAIL(STATUS_BAD_INPUT, "B is infinite at c = 0; add --difference");
        }
    }
    for (size_t i = 0; i < study->alpha.count; i++) {
        if (lgf_check_alpha("alpha", study->alpha.items[i]) != LGF_OK) {
            return STATUS_BAD_INPUT;
        }
    }
    if (study_cell_count(study) > CELLS_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "the study has %zu cells; split it into parts of at most %d",
                        study_cell_count(study), CELLS_MAX);
    }
    return STATUS_DONE;
}

exit_status study_read(study *study, int argc, char **argv) {
    static const char *const formats[] = {"svg", "pdf", "png", "none", NULL};
    *study = defaults;
    text_list names = {0};
    text_list externals = {0};
    const char *baseline = NULL;
    int format = 0;
    int order = 0;
    flag flags[] = {
        {"methods", "LIST", "or all (default: those that contend for whole tables)", flag_text_list,
         .target = &names},
        {"list", NULL, "print the methods as CSV, and study nothing", flag_switch,
         .target = &study->lists},
        {"external", "NAME=COMMAND", "a program to enter too; may be repeated", flag_text_append,
         .target = &externals, .repeatable = true},
        {"c", "LIST", "default 1,0.1,0.01,0.001", flag_real_list, .target = &study->c},
        {"alpha", "LIST", "default 0.5", flag_real_list, .target = &study->alpha},
        {"size", "LIST", "tables from the origin, each N or NxM (default 32)", flag_sizes,
         .target = &study->sizes},
        {"tol", "LIST", "absolute tolerances (default 1e-4,1e-8,1e-12)", flag_positive_list,
         .target = &study->tolerances},
        {"difference", NULL, "study B(n,m) - B(0,0), which allows c = 0", flag_switch,
         .target = &study->difference},
        order_flag(&order),
        {"fast", NULL, "let each method skip the entries that are under the tolerance", flag_switch,
         .target = &study->fast},
        {"baseline", "NAME", "give each method's speedup over this one", flag_text,
         .target = &baseline},
        {"budget", "SECONDS", "the time limit of each cell (default 2)", flag_positive,
         .target = &study->budget},
        {"sample", "K", "measure errors at K x K entries (default: at all, where Arb can)",
         flag_integer, .target = &study->axis_sample, .low = 2, .high = AXIS_SAMPLE_MAX},
        {"threads", "K", "for each method (default 1)", flag_integer, .target = &study->threads,
         .low = 1, .high = LGF_THREADS_MAX},
        {"output", "FILE", "the CSV file (default lgf-compare.csv)", flag_output,
         .target = &study->output, .letter = 'o'},
        {"plots", "FORMAT", "svg, pdf, png or none (default svg)", flag_choice, .target = &format,
         .choices = formats},
        {"strict", NULL, "exit with 1 unless every cell is met", flag_switch,
         .target = &study->strict},
        {.name = NULL},
    };
    command command = {.name = "lgf-compare",
                       .usage = "[FLAG...]",
                       .summary = summary,
                       .notes = notes,
                       .example = example,
                       .flags = flags};
    exit_status status = command_parse(&command, argc, argv);
    if (status == STATUS_DONE) {
        study->image_format = strcmp(formats[format], "none") == 0 ? NULL : formats[format];
        study->order = order_chosen(order);
        status = enter_all(study, &names, &externals);
    }
    if (status == STATUS_DONE && baseline) {
        status = choose_baseline(study, baseline);
    }
    return status == STATUS_DONE ? check_parameters(study) : status;
}
