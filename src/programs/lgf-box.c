#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-box --c 0.3 --alpha 0.5 --n 0:9 --m 0:9 --tol 1e-10";
    return method_main((method_program){"box", .example = example}, argc, argv);
}
