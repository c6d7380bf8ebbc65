#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("certified", "lgf-certified --c 0 --difference --n 1 --m 0:1 --digits 30",
                       argc, argv);
}
