#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-asymptotic --c 0.3 --n 20:25 --m 10";
    return method_main((method_program){"asymptotic", .example = example}, argc, argv);
}
