#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("hyp4f3", "lgf-hyp4f3 --c 0.3 --n 3 --m 5 --digits 50", argc, argv);
}
