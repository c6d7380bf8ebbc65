#include "cli/flags/common.h"

#include "io/converters/converter.h"
#include "io/file_format.h"
#include "lib/problem/problem.h"

enum { REPEATS_MAX = 1000000 };

void flags_add(flag *flags, flag added) {
    for (int i = 0; i < FLAGS_MAX - 1; i++) {
        if (!flags[i].name) {
            flags[i] = added;
            return;
        }
    }
}

flag planning_flag(int *planning) {
    static const char *const names[] = {
        [LGF_PLANNING_QUICK] = "quick", [LGF_PLANNING_MEASURE] = "measure", NULL};
    return (flag){"planning",
                  "quick|measure",
                  "measure lets FFTW time its candidates first: slower to start, and the last "
                  "digits may vary between runs (default: quick)",
                  flag_choice,
                  .target = planning,
                  .choices = names};
}

exit_status common_parse(command *command, common_flags *common, int argc, char **argv) {
    *common = (common_flags){command, .format = FORMAT_UNDECIDED};
    const flag flags[] = {
        {"output", "FILE", "appears whole or not at all (default: standard output)", flag_output,
         .target = &common->path, .letter = 'o'},
        {"format", "csv|npy|raw|hdf5|mat", "default: by the extension of the output, else csv",
         flag_choice, .target = &common->format, .choices = file_format_names},
        {"threads", "K", "default: OMP_NUM_THREADS, else all usable cores", flag_integer,
         .target = &common->threads, .low = 1, .high = LGF_THREADS_MAX},
        {"time", "R", "compute R times, and print seconds=BEST setup=ONCE on standard error",
         flag_integer, .target = &common->repeats, .low = 1, .high = REPEATS_MAX},
    };
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++) {
        flags_add(command->flags, flags[i]);
    }
    exit_status status = command_parse(command, argc, argv);
    if (status == STATUS_DONE) {
        status = file_format_decide(common->path, &common->format);
    }
    return status == STATUS_DONE ? converter_check_format(common->format) : status;
}

void common_report_time(const common_flags *common, stopwatch watch) {
    if (common->repeats > 0) {
        fprintf(stderr, "seconds=%.9f setup=%.9f\n", watch.seconds, watch.setup);
    }
}
