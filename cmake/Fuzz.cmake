# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, and the target `fuzz` runs them all. Seeds come
# from tests/fuzz/NAME, and tokens from NAME.dict; new inputs and findings go to the build folder.
set(LGF_FUZZ_SECONDS 600 CACHE STRING "How long each fuzz target runs")
add_custom_target(fuzz)
file(GLOB sources CONFIGURE_DEPENDS tests/fuzz/fuzz_*.c)
foreach(source IN LISTS sources)
  get_filename_component(program ${source} NAME_WE)
  string(REGEX REPLACE "^fuzz_" "" name ${program})
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE lgf_harness)
  target_link_options(${program} PRIVATE -fsanitize=fuzzer)
  file(GLOB seeds LIST_DIRECTORIES true tests/fuzz/${name})
  add_custom_target(run_${program}
    COMMAND ${CMAKE_COMMAND} -E make_directory corpus/${name}
    COMMAND ${program} -max_total_time=${LGF_FUZZ_SECONDS} -timeout=10 -malloc_limit_mb=1024
            -max_len=1024 -dict=${PROJECT_SOURCE_DIR}/tests/fuzz/${name}.dict
            -artifact_prefix=${PROJECT_BINARY_DIR}/${name}- corpus/${name} ${seeds}
    VERBATIM)
  add_dependencies(fuzz run_${program})
endforeach()
