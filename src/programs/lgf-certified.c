#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-certified --c 0 --difference --n 1 --m 0:1 --digits 30\n"
                          "lgf-certified --c 0 --order 4 --n 0:31 --m 0:31 --l 0:31 -o kernel.npy";
    return method_main((method_program){"certified", example, .has_third_axis = true}, argc, argv);
}
