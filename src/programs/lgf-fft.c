#include "cli/tables/method_main.h"

int main(int argc, char **argv) {
    const char *example = "lgf-fft --c 0.1 --alpha 0.5 --n 0:99 --m 0:99 --tol 1e-10 -o table.npy";
    return method_main((method_program){"fft", .example = example}, argc, argv);
}
