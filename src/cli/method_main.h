#ifndef CLI_METHOD_MAIN_H
#define CLI_METHOD_MAIN_H

/* The whole program of the method with this name in the table of methods. `example` is a command
 * line for --help. */
int method_main(const char *name, const char *example, int argc, char **argv);

#endif
