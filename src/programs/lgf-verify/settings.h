/* The command line of lgf-verify. */
#ifndef VERIFY_SETTINGS_H
#define VERIFY_SETTINGS_H

#include "audit/audit.h"
#include "input/table_reader.h"

#include "cli/flags/common.h"

typedef struct verify_settings {
    table_file source;
    audit_request request; /* its lattice has three axes until the table says otherwise */
    const char *map;
    const char *json;
    const char *junit;
    bool quiet;            /* one of those two takes the place of the report */
    flag flags[FLAGS_MAX]; /* only their names and what was given outlast settings_read */
    command command;
} verify_settings;

/* It finds what faults it can before a large file is read. */
exit_status settings_read(int argc, char **argv, verify_settings *settings);

#endif
