#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-hyp4f3 --c 0.3 --n 3 --m 5 --digits 50";
    return method_main((method_program){"hyp4f3", .example = example}, argc, argv);
}
