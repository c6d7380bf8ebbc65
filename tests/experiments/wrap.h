/* For a function that the linker's --wrap redirects: declares wrap_NAME, which then takes its calls
 * from other files, and real_NAME, which is the function itself. */
#ifndef TESTS_WRAP_H
#define TESTS_WRAP_H

#define WRAP(function)                                                                             \
    __typeof__(function) real_##function __asm__("__real_" #function);                             \
    __typeof__(function) wrap_##function __asm__("__wrap_" #function)

#endif
