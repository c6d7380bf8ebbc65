# One program on eight ranks of this machine, which splits them into smaller communicators.
file(GLOB sources CONFIGURE_DEPENDS split.c test_*.c)
add_executable(test_ranks ${sources})
set_target_properties(test_ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/..)
target_link_libraries(test_ranks PRIVATE lgf_test_support lgf_mpi_static)
target_link_options(test_ranks PRIVATE LINKER:--wrap=aligned_alloc,--wrap=calloc,--wrap=free)

find_package(MPI REQUIRED COMPONENTS C)
add_test(NAME test_ranks COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 8
                                 $<TARGET_FILE:test_ranks>)
# A rank that fails a check ends the job. MPI leaks, so the test counts the library's blocks itself.
set_tests_properties(test_ranks PROPERTIES TIMEOUT 120 ENVIRONMENT
                     "${lgf_one_machine};CMOCKA_TEST_ABORT=1;LSAN_OPTIONS=detect_leaks=0")

add_library(watchful_mpi MODULE watchful_mpi.c)
set_target_properties(watchful_mpi PROPERTIES C_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/..)
target_link_libraries(watchful_mpi PRIVATE MPI::MPI_C)
add_dependencies(lgf_for_pytest watchful_mpi)

# So that the linter knows where the example's mpi.h is.
add_executable(slabs EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/mpi/slabs.c)
target_link_libraries(slabs PRIVATE lgf::mpi)
