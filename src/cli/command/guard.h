/* Keeps the exit status true when something other than `main` would end the program. */
#ifndef CLI_GUARD_H
#define CLI_GUARD_H

/* From here on, a library's call of exit, or its abort for lack of memory, ends the program with
 * STATUS_FAILURE and a message, and a closed pipe is a failed write. `program` is the name for that
 * message, and must last. */
void guard_start(const char *program);

/* Call it when `main` is about to return, so that this exit keeps its status. */
void guard_stop(void);

#endif
