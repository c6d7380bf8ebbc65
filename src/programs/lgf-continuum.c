#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-continuum --c 0 --difference --n 30:35 --m 40";
    return method_main((method_program){"continuum", .example = example}, argc, argv);
}
