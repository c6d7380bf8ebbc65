#include "cli/method_main.h"

int main(int argc, char **argv) {
    return method_main("fft",
                       "lgf-fft --c 0.1 --alpha 0.5 --n 0:99 --m 0:99 --tol 1e-10 -o table.npy",
                       argc, argv);
}
