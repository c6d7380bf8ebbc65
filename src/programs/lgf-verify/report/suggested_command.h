/* The command that declares what an verification found: the convention, and the digits of the file.
 */
#ifndef VERIFY_SUGGESTED_COMMAND_H
#define VERIFY_SUGGESTED_COMMAND_H

#include "verification.h"

#include "cli/command/command.h"

/* The given command with those changes, quoted for a shell, for the caller to free. It is NULL if
 * there is nothing to declare, or if no flag can. */
char *suggest_command(const verification *verification, const command *given);

#endif
