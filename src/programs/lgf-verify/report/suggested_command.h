/* Writes the command under which a diagnosed table would be audited as its maker meant it: the
 * user's own command, with the flags for the table's convention and for the digits of its file. */
#ifndef VERIFY_SUGGESTED_COMMAND_H
#define VERIFY_SUGGESTED_COMMAND_H

#include "verification.h"

#include "cli/command/command.h"

/* The result is quoted for a shell, and the caller frees it. It is NULL if the diagnosis found
 * nothing, or if no flag can declare what it found. */
char *suggest_command(const verification *verification, const command *given);

#endif
