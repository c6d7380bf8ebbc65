/* What the programs that read a file share: their command line, and the choice of one array among
 * the items of the file.
 *
 *     CONVERTER FILE DOUBLES_MAX keep|replace [NAME]
 *
 * writes the array to standard output as NPY. "replace" says that the caller will overwrite the
 * file. A failure has an exit_status, and its message is the last line of standard error. */
#ifndef IO_INVENTORY_H
#define IO_INVENTORY_H

#include "io/binary/binary.h"

/* How likely an item is to be the array that the user means, in rising order. */
typedef enum item_rank {
    ITEM_PARAMETER, /* a scalar, or the coordinates along an axis */
    ITEM_OTHER,     /* text, a struct or an object; it is chosen only to be refused by name */
    ITEM_MEMBER,    /* an array inside a struct of MATLAB's */
    ITEM_ARRAY,
    ITEM_NAMED /* by --dataset */
} item_rank;

static inline item_rank item_rank_of(bool numeric, double entries) {
    return !numeric ? ITEM_OTHER : entries > 1 ? ITEM_ARRAY : ITEM_PARAMETER;
}

/* The items of a file that have been seen so far. */
typedef struct inventory {
    const char *wanted; /* the name from --dataset, or NULL */
    double doubles_max; /* the largest array that may be unpacked */
    bool replacing;     /* the caller's output will overwrite the file */

    item_rank rank; /* the highest so far */
    size_t ties;    /* the items that have that rank */
    char *chosen;   /* the name of the first of them */

    size_t contents;        /* the items that an output must not replace unread */
    bool chosen_is_content; /* the chosen item is one of them */

    char names[LGF_MESSAGE_SIZE / 2]; /* of the numeric items, for a message */
    size_t unlisted;                  /* those whose names did not fit */
} inventory;

/* Notes an item of the file, and returns whether it is now the chosen one. */
bool inventory_add(inventory *inventory, const char *name, item_rank rank);

/* After the last item: fails unless `chosen` is beyond doubt, and no other data will be lost. */
exit_status inventory_choose(const inventory *inventory);

/* Refuses the chosen array if it is empty, too large, or has too many axes. A scalar is given
 * one axis. */
exit_status inventory_admit(const inventory *inventory, binary_layout *layout);

/* `return INVENTORY_FAIL(inventory, "is sparse")`, about the chosen item. */
#define INVENTORY_FAIL(inventory, cause)                                                           \
    LGF_FAIL(STATUS_BAD_INPUT, "'%.100s' %s", (inventory)->chosen, cause)

/* A reading converter's `main`. `convert` lists the file's items, and writes the chosen one. */
int inventory_main(int argc, char **argv,
                   exit_status convert(const char *path, inventory *inventory));

#endif
