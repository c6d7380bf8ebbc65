# A toolchain for checking that the library compiles for 64-bit ARM. Only the static library can be
# made with it: FFTW's header is the same on every processor, and its libraries are not linked.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(FFTW3_LIBRARY fftw3 CACHE STRING "Not linked")
set(FFTW3_THREADS_LIBRARY fftw3_threads CACHE STRING "Not linked")
