# libFuzzer targets for the readers. This is a project of its own, because it needs clang:
#
#   CC=clang cmake -S tests/fuzz -B build-fuzz -DFUZZ_SECONDS=600
#   cmake --build build-fuzz --target fuzz
#
# The corpus, and any input that fails, stay in the build folder.
cmake_minimum_required(VERSION 3.21)
project(lgf_fuzz LANGUAGES C)

if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "The fuzz targets need clang: set CC=clang")
endif()
set(FUZZ_SECONDS 600 CACHE STRING "How long each target runs")
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

get_filename_component(root ../.. ABSOLUTE)
file(GLOB readers CONFIGURE_DEPENDS ${root}/src/io/*.c)
add_library(readers STATIC ${readers} ${root}/src/lib/status.c ${root}/src/lib/memory.c)
target_include_directories(readers PUBLIC ${root}/include ${root}/src ${root}/tests)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(readers PUBLIC -g -O1 ${sanitizers})
target_link_libraries(readers PUBLIC m ${sanitizers})

add_custom_target(fuzz)
foreach(format csv npy)
  add_executable(fuzz_${format} fuzz_${format}.c)
  target_link_libraries(fuzz_${format} PRIVATE readers)
  add_custom_target(run_${format} USES_TERMINAL
    COMMAND ${CMAKE_COMMAND} -E make_directory corpus_${format}
    COMMAND fuzz_${format} -max_total_time=${FUZZ_SECONDS} -max_len=1024 -timeout=20
            -dict=${CMAKE_CURRENT_SOURCE_DIR}/${format}.dict
            corpus_${format} ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${format})
  add_dependencies(fuzz run_${format})
endforeach()
