#include "cli/tables/tabulate.h"

#include "cli/flags/file_flags.h"

static exit_status check_entries_are_chosen(const command *command, const table_request *request) {
    for (int axis = 0; axis < request->axes; axis++) {
        const char name[] = {"nml"[axis], '\0'};
        if (request->points.path && command_given(command, name)) {
            return LGF_FAIL(STATUS_BAD_INPUT, "give either --%s or --points, not both", name);
        }
        if (!request->points.path && !command_given(command, name)) {
            return LGF_FAIL(
                STATUS_BAD_INPUT,
                "--%s is missing; give an integer or a range like 0:9, or --points FILE", name);
        }
    }
    const array_source *file = &request->points;
    if (!file->path && (file->dataset || file->hints.header || file->hints.row_labels)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--dataset, --header and --row-labels need --points");
    }
    return STATUS_DONE;
}

exit_status table_parse(command *command, int axes, table_request *request, int argc, char **argv) {
    *request = (table_request){.axes = axes, .options = LGF_OPTIONS_INIT};
    const flag ranges[] = {
        {"n", "R", "an integer, or an inclusive range such as -5:5", flag_range,
         .target = &request->ranges[0]},
        {"m", "R", "the same for the second index", flag_range, .target = &request->ranges[1]},
        {"l", "R", "the same for the third index", flag_range, .target = &request->ranges[2]},
    };
    for (int axis = 0; axis < (axes == 2 ? 2 : LGF_AXES_MAX); axis++) {
        flags_add(command->flags, ranges[axis]);
    }
    flags_add(command->flags,
              (flag){"points", "FILE",
                     axes == 2   ? "instead: n,m on each line; - is standard input"
                     : axes == 3 ? "instead: n,m,l on each line; - is standard input"
                                 : "instead: n,m[,l] on each line; - is standard input",
                     flag_text, .target = &request->points.path});
    file_flags_add(command->flags, &request->points, false);
    flags_add(command->flags,
              (flag){"tol", "EPS", "the absolute tolerance; the status is 1 if it is missed",
                     flag_positive, .target = &request->options.tolerance});
    exit_status status = common_parse(command, &request->common, argc, argv);
    request->options.threads = (int32_t)request->common.threads;
    if (axes == TABLE_AXES_AS_GIVEN) {
        const bool has_third = command_given(command, "l") || command_given(command, "alpha3") ||
                               command_given(command, "period") ||
                               command_given(command, "spectral");
        request->axes = has_third ? 3 : 2;
    }
    return status == STATUS_DONE ? check_entries_are_chosen(command, request) : status;
}
