/* The flags that every program that computes has: -o, --format, --threads and --time. */
#ifndef CLI_COMMON_H
#define CLI_COMMON_H

#include "cli/command/command.h"

/* The length of a table of flags that is added to. Start it with the program's own. */
enum { FLAGS_MAX = 48 };

typedef struct common_flags {
    const command *command;
    const char *path;
    int format; /* a file_format */
    int64_t threads;
    int64_t repeats; /* 0 without --time */
} common_flags;

/* What --time prints. */
typedef struct stopwatch {
    double seconds;
    double setup;
} stopwatch;

/* Puts a flag in the first free place of a table of FLAGS_MAX. */
void flags_add(flag *flags, flag added);

/* --planning, for an int that starts as LGF_PLANNING_QUICK. */
flag planning_flag(int *planning);

/* Adds the four flags to the command's, reads the command line, and decides the format. */
exit_status common_parse(command *command, common_flags *common, int argc, char **argv);

/* Prints the line of --time, if it was asked for. */
void common_report_time(const common_flags *common, stopwatch watch);

#endif
