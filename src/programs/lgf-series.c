#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-series --c 1 --n -2:2 --m 0 --terms 50";
    return method_main((method_program){"series", .example = example}, argc, argv);
}
