#include "cli/method_main.h"

#include "cli/digits.h"
#include "reference/decimal.h"

#define FORCED_SIZE_MAX INT64_C(1000000000000000)

typedef struct method_flags {
    double c;
    double alpha;
    bool difference;
    int64_t forced_size;
    int64_t digits;
    int planning;
    double tmax;
    int gsl_bessel;
    int oscillatory;
} method_flags;

static void add_bessel_flags(flag *flags, method_flags *given) {
    static const char *const functions[] = {"fast", "gsl", NULL};
    static const char *const forms[] = {"modified", "oscillatory", NULL};
    flags_add(flags, (flag){"tmax", "T", "QAGS on [0, T] in place of QAGI; promises no tolerance",
                            flag_positive, .target = &given->tmax});
    flags_add(flags, (flag){"bessel", "fast|gsl", "whose scaled Bessel function (default: fast)",
                            flag_choice, .target = &given->gsl_bessel, .choices = functions});
    flags_add(flags, (flag){"form", "modified|oscillatory",
                            "the integral over I_n I_m (default), or over J_n J_m", flag_choice,
                            .target = &given->oscillatory, .choices = forms});
}

static void add_own_flags(flag *flags, const method *method, method_flags *given) {
    if (method->def->difference) {
        flags_add(flags, (flag){"difference", NULL, "B(n,m) - B(0,0), which c = 0 needs",
                                flag_switch, .target = &given->difference});
    }
    if (method->size_flag) {
        flags_add(flags, (flag){method->size_flag, "N",
                                "force the size, which then promises no tolerance", flag_integer,
                                .target = &given->forced_size, .low = 1, .high = FORCED_SIZE_MAX});
    }
    if (method->decimal) {
        flags_add(flags,
                  (flag){"digits", "D", "write D digits, and read c and alpha as exact decimals",
                         flag_integer, .target = &given->digits, .low = 1,
                         .high = DECIMAL_DIGITS_MAX});
    }
    if (method->def == &lgf_fft_method) {
        flags_add(flags, planning_flag(&given->planning));
    }
    if (method->def == &bessel_method) {
        add_bessel_flags(flags, given);
    }
}

/* The context is a pointer to the plan. */
static lgf_status compute(const void *context, const chunk *chunk) {
    lgf_plan *plan = *(lgf_plan *const *)context;
    return chunk->indices[0] ? lgf_plan_points(plan, chunk->count, chunk->indices[0],
                                               chunk->indices[1], chunk->values, chunk->errors)
                             : lgf_plan_table(plan, chunk->ranges[0], chunk->ranges[1],
                                              chunk->values, chunk->errors, NULL);
}

static lgf_cost cost(const void *context, const lgf_range *ranges) {
    return lgf_plan_cost(*(lgf_plan *const *)context, ranges[0], ranges[1]);
}

static exit_status run(const command *command, const method *method, const method_flags *given,
                       const table_request *request) {
    lgf_options options = request->options;
    options.difference = given->difference;
    options.forced_size = given->forced_size;
    options.planning = given->planning;
    const bessel_settings settings = {given->tmax, given->gsl_bessel, given->oscillatory};
    lgf_plan *plan = NULL;
    exit_status status =
        exit_status_of(method_plan(method, given->c, given->alpha, &options, &settings, &plan));
    if (status == STATUS_DONE && given->digits > 0) {
        const char *alpha = command_given(command, "alpha");
        const decimal_request problem = {command_given(command, "c"), alpha ? alpha : "1",
                                         given->difference, .digits = (int)given->digits};
        status = digits_run(request, method, plan, &problem);
    } else if (status == STATUS_DONE) {
        status = table_run(request, &(table_source){compute, cost, &plan, .plan = plan});
    }
    lgf_plan_destroy(plan);
    return status;
}

static const char *accuracy_note(const method *method) {
    if (method->def == &lgf_asymptotic_method) {
        return "This form promises no tolerance, and has no error estimate.";
    }
    return method->def->full_precision ? "Without --tol the values have full precision."
                                       : "The tolerance is 1e-12 unless --tol is given.";
}

int method_main(const char *name, const char *example, int argc, char **argv) {
    const method *method = method_find(name);
    method_flags given = {.alpha = 1};
    flag flags[FLAGS_MAX] = {
        {"c", "C", "the screening constant", flag_real, .target = &given.c, .required = true},
        {"alpha", "A", "the coefficient along n (default: 1)", flag_real, .target = &given.alpha},
    };
    add_own_flags(flags, method, &given);
    char summary[LGF_MESSAGE_SIZE];
    snprintf(summary, sizeof summary,
             "The lattice Green's function B(n,m) of the screened Poisson equation, by\n%s.\n"
             "CSV has the columns n,m,value,error. NPY and raw hold the values as [n][m].",
             method->summary);
    command command = {method->program, "--c C [--alpha A] (--n R --m R | --points FILE) [FLAG...]",
                       summary,         accuracy_note(method),
                       example,         .flags = flags};
    table_request request;
    exit_status status = table_parse(&command, 2, &request, argc, argv);
    return command_finish(status == STATUS_DONE ? run(&command, method, &given, &request) : status);
}
