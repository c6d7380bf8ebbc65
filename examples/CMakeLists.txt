# A project that uses an installed lgf:   cmake -S examples -B out -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.21)
project(lgf_examples LANGUAGES C CXX Fortran)

find_package(lgf 1 REQUIRED)

add_executable(table_c table.c)
target_link_libraries(table_c PRIVATE lgf::lgf)

add_executable(solve_cpp solve.cpp)
target_link_libraries(solve_cpp PRIVATE lgf::static)

add_executable(table_fortran table.f90)
target_link_libraries(table_fortran PRIVATE lgf::fortran)
