/* What the converters share: their command line, and the choice of one array in a file.
 *
 *     CONVERTER FILE DOUBLES_MAX [NAME]
 *
 * writes the array to standard output as NPY. A failure has an exit_status, and its message is the
 * last line of standard error. */
#ifndef IO_INVENTORY_H
#define IO_INVENTORY_H

#include "io/binary/binary.h"

/* By rising claim to be the array that is meant. A scalar beside a struct is only a parameter. */
typedef enum item_rank { ITEM_SCALAR, ITEM_OTHER, ITEM_ARRAY, ITEM_NAMED } item_rank;

typedef struct inventory {
    const char *wanted; /* NULL for the only array */
    double doubles_max;

    item_rank rank; /* the highest so far, and how many items have it */
    size_t rivals;
    char *chosen; /* the first of those */

    char names[LGF_MESSAGE_SIZE / 2]; /* of the items, as far as they fit */
    size_t unlisted;
} inventory;

/* Notes an item of the file, and returns whether it is now the chosen one. */
bool inventory_add(inventory *inventory, const char *name, bool numeric, double entries);

/* After the last item: whether `chosen` is beyond doubt. */
exit_status inventory_choose(const inventory *inventory);

/* Refuses the chosen array if it is empty, too large, or has too many axes. A scalar gets one. */
exit_status inventory_admit(const inventory *inventory, binary_layout *layout);

/* `return INVENTORY_FAIL(inventory, "is sparse")`, about the chosen item. */
#define INVENTORY_FAIL(inventory, cause)                                                           \
    LGF_FAIL(STATUS_BAD_INPUT, "'%.100s' %s", (inventory)->chosen, cause)

/* What a converter's `main` returns, given its status. */
int converter_finish(exit_status status);

int inventory_main(int argc, char **argv,
                   exit_status convert(const char *path, inventory *inventory));

#endif
