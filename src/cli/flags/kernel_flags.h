/* The flags that say which kernel is meant, for every program that takes one. */
#ifndef CLI_KERNEL_FLAGS_H
#define CLI_KERNEL_FLAGS_H

#include "cli/command/command.h"

typedef struct kernel_flags {
    lgf_lattice lattice;
    int stencil; /* an lgf_stencil_kind */
    int order;   /* its place among 2, 4, 6 and 8 */
    bool difference;
    bool spectral;
} kernel_flags;

/* Adds the flags for a lattice of that many axes to a table of FLAGS_MAX. Help leaves out those
 * that make a demand which is not in `meets`, and the plan refuses them by name. */
void kernel_flags_add(flag *flags, kernel_flags *kernel, int axes, unsigned meets);

/* --order, for an int that starts as 0, and the order that the int then stands for. */
flag order_flag(int *choice);

static inline int32_t order_chosen(int choice) {
    return 2 * choice + 2;
}

/* --stencil, for an int that starts as 0 and gets an lgf_stencil_kind. */
flag stencil_flag(int *kind);

/* Sets the stencil and the order of the options from what those two flags got. Without --order it
 * is the stencil's default, which for the spectral stencil is 0. The library checks the pair. */
void stencil_flags_read(const command *command, int kind, int order_choice, lgf_options *options);

/* Once the command line is read: completes the lattice, and sets the options that it concerns. */
void kernel_flags_read(const command *command, kernel_flags *kernel, lgf_options *options);

#endif
