#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("asymptotic", "lgf-asymptotic --c 0.3 --n 20:25 --m 10", argc, argv);
}
