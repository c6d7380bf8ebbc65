#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf --c 0.1 --alpha 0.5 --n 0:99 --m 0:99 -o table.npy";
    return method_main((method_program){"heat", .example = example}, argc, argv);
}
