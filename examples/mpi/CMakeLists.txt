# A project that uses an installed liblgf_mpi:   cmake -S examples/mpi -B out -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.21)
project(lgf_mpi_examples LANGUAGES C Fortran)

find_package(lgf 1 REQUIRED COMPONENTS mpi)

add_executable(slabs_c slabs.c)
target_link_libraries(slabs_c PRIVATE lgf::mpi)

find_package(MPI REQUIRED COMPONENTS Fortran)
add_executable(slabs_fortran slabs.f90)
target_link_libraries(slabs_fortran PRIVATE lgf::fortran_mpi MPI::MPI_Fortran)
