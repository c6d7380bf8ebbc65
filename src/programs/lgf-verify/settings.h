/* The command line of lgf-verify. */
#ifndef VERIFY_SETTINGS_H
#define VERIFY_SETTINGS_H

#include "audit/audit.h"
#include "input/table_reader.h"

#include "cli/flags/common.h"

typedef struct verify_settings {
    table_file source;
    audit_request request; /* its lattice has three axes until the table says otherwise */
    bool require_proof;
    const char *map;
    const char *json;
    const char *junit;
    bool quiet; /* the JSON or the JUnit goes to standard output, in place of the report */
    flag flags[FLAGS_MAX]; /* only their names and what was given outlast settings_read */
    command command;
    char *command_line; /* as it was typed, for the JSON */
} verify_settings;

/* Parses the flags, and finds what faults it can before a large file is read. Free `command_line`
 * whatever the status. */
exit_status settings_read(int argc, char **argv, verify_settings *settings);

#endif
