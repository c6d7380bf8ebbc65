#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example =
        "lgf-3d --c 0 --n 0:2 --m 0 --l 0\n"
        "lgf-3d --c 0.1 --alpha3 4 --period 16 --n 0:63 --m 0:63 --l 0:15 -o kernel.npy";
    return method_main((method_program){"heat", example, .name_3d = "lgf-3d"}, argc, argv);
}
