# lgf-bench, which is not installed. Each topic is one file that holds a BENCH_TOPIC.
file(GLOB sources CONFIGURE_DEPENDS *.c support/*.c)
add_executable(lgf-bench ${sources})
target_include_directories(lgf-bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(lgf-bench PRIVATE BENCH_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lgf-bench PRIVATE lgf_harness)
target_link_libraries(lgf-bench PRIVATE ${CMAKE_DL_LIBS})
# The peak rate is that of fused multiply-adds.
set_source_files_properties(support/peak.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)

# The topic `mpi` starts a program of its own on each number of ranks.
if(LGF_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  add_executable(lgf-bench-ranks mpi/each_rank.c)
  target_link_libraries(lgf-bench-ranks PRIVATE lgf_harness lgf_mpi_static)
  add_dependencies(lgf-bench lgf-bench-ranks)
  list(JOIN lgf_one_machine "\",\"" environment)
  target_sources(lgf-bench PRIVATE mpi/bench_mpi.c)
  set_source_files_properties(mpi/bench_mpi.c PROPERTIES COMPILE_DEFINITIONS
    "BENCH_LAUNCHER=\"env\",\"${environment}\",\"${MPIEXEC_EXECUTABLE}\",\"${MPIEXEC_NUMPROC_FLAG}\";BENCH_RANKS=\"$<TARGET_FILE:lgf-bench-ranks>\"")
endif()
