#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-appell --c 0.3 --alpha 0.5 --n 3 --m 5 --digits 50";
    return method_main((method_program){"appell", .example = example}, argc, argv);
}
