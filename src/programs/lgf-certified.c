#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-certified --c 0 --difference --n 1 --m 0:1 --digits 30";
    return method_main((method_program){"certified", .example = example}, argc, argv);
}
