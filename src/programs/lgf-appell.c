#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("appell", "lgf-appell --c 0.3 --alpha 0.5 --n 3 --m 5 --digits 50", argc,
                       argv);
}
