# lgf-bench, which is not installed. Each topic is one file that holds a BENCH_TOPIC.
file(GLOB sources CONFIGURE_DEPENDS *.c support/*.c)
add_executable(lgf-bench ${sources})
target_include_directories(lgf-bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(lgf-bench PRIVATE BENCH_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lgf-bench PRIVATE lgf_harness)
target_link_libraries(lgf-bench PRIVATE ${CMAKE_DL_LIBS})
# The peak rate is that of fused multiply-adds.
set_source_files_properties(support/peak.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
