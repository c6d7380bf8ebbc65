#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-recurrence --c 0.3 --alpha 0.5 --n 0:99 --m 0:99 -o table.npy\n"
                          "lgf-recurrence --c 0 --difference --n 0:30 --m 0 --bits 53";
    return method_main((method_program){"recurrence", .example = example}, argc, argv);
}
