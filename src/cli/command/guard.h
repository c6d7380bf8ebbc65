/* Keeps the exit status true when something other than `main` would end the program. */
#ifndef CLI_GUARD_H
#define CLI_GUARD_H

/* `program` is for messages, and must last. */
void guard_start(const char *program);

/* From here on, an exit is meant. */
void guard_stop(void);

#endif
