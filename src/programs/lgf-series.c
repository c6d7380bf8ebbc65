#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("series", "lgf-series --c 1 --n -2:2 --m 0 --terms 50", argc, argv);
}
