#include "io/converters/programs/inventory.h"

#include "io/converters/programs/protocol.h"
#include "io/text/number.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

/* Whether the item is more than a parameter. An output brings its own parameters in their place,
 * which in a MATLAB file are one struct. */
static bool is_content(const char *name, item_rank rank) {
    static const char own_struct[] = "parameters";
    const bool is_own = rank != ITEM_ARRAY && strcspn(name, "/") == strlen(own_struct) &&
                        strncmp(name, own_struct, strlen(own_struct)) == 0;
    return rank != ITEM_PARAMETER && !is_own;
}

bool inventory_add(inventory *inventory, const char *name, item_rank rank) {
    const char *wanted = inventory->wanted;
    const bool numeric = rank != ITEM_OTHER;
    const bool content = is_content(name, rank);
    inventory->contents += content;
    if (wanted && strcmp(wanted + (*wanted == '/'), name) == 0) {
        rank = ITEM_NAMED;
    }
    const bool best = rank > inventory->rank || !inventory->chosen;
    if (best) {
        free(inventory->chosen);
        inventory->chosen = strdup(name);
        inventory->rank = rank;
        inventory->ties = 0;
        inventory->chosen_is_content = content;
    }
    inventory->ties += rank == inventory->rank;

    const size_t used = strlen(inventory->names);
    if (numeric && used + strlen(name) + strlen(", ''") < sizeof inventory->names) {
        snprintf(inventory->names + used, sizeof inventory->names - used, "%s'%s'",
                 used > 0 ? ", " : "", name);
    } else {
        inventory->unlisted += numeric;
    }
    return best;
}

exit_status inventory_choose(const inventory *inventory) {
    if (!inventory->chosen || (inventory->rank == ITEM_OTHER && inventory->ties > 1)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "it holds no array of numbers");
    }
    if (inventory->wanted && inventory->rank != ITEM_NAMED) {
        lgf_set_error("it has no array '%.60s'; --dataset takes one of: %s", inventory->wanted,
                      inventory->names);
    } else if (inventory->ties > 1) {
        lgf_set_error("it holds several arrays; choose one with --dataset: %s", inventory->names);
    } else if (inventory->replacing && inventory->contents > (size_t)inventory->chosen_is_content) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "the output would replace it, and lose what it holds beside '%.100s'; "
                        "name another file",
                        inventory->chosen);
    } else {
        return STATUS_DONE;
    }
    return inventory->unlisted == 0 ? STATUS_BAD_INPUT
                                    : LGF_FAIL(STATUS_BAD_INPUT, "%s and %zu more",
                                               lgf_last_error(), inventory->unlisted);
}

exit_status inventory_admit(const inventory *inventory, binary_layout *layout) {
    if (layout->axes > ARRAY_AXES_MAX) {
        return INVENTORY_FAIL(inventory, "has too many axes");
    }
    if (layout->axes == 0) {
        layout->shape[layout->axes++] = 1;
    }
    for (int axis = 0; axis < layout->axes; axis++) {
        if (layout->shape[axis] <= 0) {
            return INVENTORY_FAIL(inventory,
                                  layout->shape[axis] == 0 ? "is empty" : "is too large");
        }
    }
    if (binary_entries(layout) * (layout->type.is_complex ? 2 : 1) > inventory->doubles_max) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "the shape of '%.100s' has %.3g entries, too large for the memory at hand",
                        inventory->chosen, binary_entries(layout));
    }
    return STATUS_DONE;
}

int inventory_main(int argc, char **argv,
                   exit_status convert(const char *path, inventory *inventory)) {
    signal(SIGXFSZ, SIG_IGN);
    inventory inventory = {.wanted = argc > 4 ? argv[4] : NULL,
                           .replacing = argc > 3 && strcmp(argv[3], "replace") == 0};
    exit_status status = argc < 4
                             ? LGF_FAIL(STATUS_BAD_INPUT, "this program is run by those of lgf")
                             : number_read_real(argv[2], false, &inventory.doubles_max);
    if (status == STATUS_DONE) {
        status = convert(argv[1], &inventory);
    }
    free(inventory.chosen);
    return converter_finish(status);
}
