#include "cli/tables/method_main.h"

#include "cli/flags/kernel_flags.h"
#include "cli/tables/digits.h"

#define FORCED_SIZE_MAX INT64_C(1000000000000000)

typedef struct method_flags {
    kernel_flags kernel;
    int64_t forced_size;
    int64_t digits;
    int planning;
    bool fast;
} method_flags;

static void add_own_flags(flag *flags, const method *method, method_flags *given) {
    flags_add(flags,
              (flag){"fast", NULL, "with --tol: write 0 for entries that are certainly under it",
                     flag_switch, .target = &given->fast,
                     .hidden = !method_meets(method, LGF_FAST)});
    if (method->size_flag) {
        const char *plain_size = "force the size, which then promises no tolerance";
        flags_add(flags, (flag){method->size_flag, "N",
                                method->size_help ? method->size_help : plain_size, flag_integer,
                                .target = &given->forced_size, .low = 1, .high = FORCED_SIZE_MAX});
    }
    if (method->errors == ERRORS_CERTIFIED) {
        flags_add(flags, (flag){"digits", "D",
                                "write D digits, and read c and each alpha as exact decimals",
                                flag_integer, .target = &given->digits, .low = 1,
                                .high = DECIMAL_DIGITS_MAX});
    }
    if (method->def->uses_fftw) {
        flags_add(flags, planning_flag(&given->planning));
    }
}

static exit_status run(const command *command, const method *method, const void *settings,
                       method_flags *given, const table_request *request) {
    if (given->fast && given->digits > 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "give --fast or --digits, not both");
    }
    lgf_options options = request->options;
    options.forced_size = given->forced_size;
    options.planning = given->planning;
    options.fast = given->fast;
    lgf_plan *plan = NULL;
    kernel_flags_read(command, &given->kernel, &options);
    given->kernel.lattice.axes = request->axes;
    exit_status status =
        exit_status_of(method_plan_on(method, given->kernel.lattice, &options, settings, &plan));
    if (status == STATUS_DONE && given->digits > 0) {
        const char *alpha = command_given(command, "alpha");
        const char *alpha3 = command_given(command, "alpha3");
        const decimal_request problem = {command_given(command, "c"),
                                         alpha ? alpha : "1",
                                         alpha3 || request->axes == 2 ? alpha3 : "1",
                                         given->kernel.lattice.period,
                                         (int)given->digits,
                                         options};
        status = digits_run(request, plan, &problem);
    } else if (status == STATUS_DONE) {
        status = table_run(request, &(table_source){.plan = plan});
    }
    lgf_plan_destroy(plan);
    return status;
}

static const char *accuracy_note(const method *method) {
    if (method->errors == ERRORS_NONE) {
        return "This form promises no tolerance, and has no error estimate.";
    }
    return method->def->full_precision ? "Without --tol the values have full precision."
                                       : "The tolerance is 1e-12 unless --tol is given.";
}

int method_main(method_program program, int argc, char **argv) {
    const method *method = method_find(program.method);
    const int axes = program.name_3d || program.has_third_axis ? 3 : 2;
    method_flags given = {.digits = 0};
    flag flags[FLAGS_MAX] = {{.name = NULL}};
    kernel_flags_add(flags, &given.kernel, axes, lgf_method_meets(method->def));
    add_own_flags(flags, method, &given);
    for (const flag *own = program.flags; own && own->name; own++) {
        flags_add(flags, *own);
    }
    char summary[LGF_MESSAGE_SIZE];
    snprintf(summary, sizeof summary,
             "The lattice Green's function B(n,m) of the screened Poisson equation, by\n%s.\n"
             "CSV has the columns n,m,value,error. NPY and raw hold the values as [n][m].",
             method->summary);
    command command = {method->program, "--c C [--alpha A] (--n R --m R | --points FILE) [FLAG...]",
                       summary,         accuracy_note(method),
                       program.example, .flags = flags};
    if (program.name_3d) {
        command.name = program.name_3d;
        command.usage = "--c C [--period P] (--n R --m R --l R | --points FILE) [FLAG...]";
        command.summary =
            "The lattice Green's function G(n,m,l) in three dimensions, to full precision.\n"
            "CSV has the columns n,m,l,value,error. NPY and raw hold [n][m][l].";
        command.notes =
            "With --period and c = 0, the mean of G over a period is (B(n,m) - B(0,0)) / P.";
    }
    if (program.has_third_axis) {
        command.usage = "--c C [--alpha A] (--n R --m R [--l R] | --points FILE) [FLAG...]";
        command.notes =
            "Without --tol the values have full precision. Any of --l, --alpha3, --period\n"
            "and --spectral adds a third axis, as in lgf-3d. For --points on the cubic\n"
            "lattice, give --alpha3 1.";
    }
    table_request request;
    const exit_status status = table_parse(
        &command, program.has_third_axis ? TABLE_AXES_AS_GIVEN : axes, &request, argc, argv);
    return command_finish(
        status == STATUS_DONE ? run(&command, method, program.settings, &given, &request) : status);
}
