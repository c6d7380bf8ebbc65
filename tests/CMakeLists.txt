# Each test_NAME.c is a cmocka program, linked with everything in support/. The folders here
# are named after those that they test; project/ tests the build, the packages and the manual.
find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)

file(GLOB_RECURSE support CONFIGURE_DEPENDS support/*.c)
# The dense solves that the solver is compared with take most of its tests' time if instrumented.
set_source_files_properties(support/mirrors.c PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")
add_library(lgf_test_support STATIC ${support})
target_include_directories(lgf_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${CMOCKA_INCLUDE_DIR})
target_compile_definitions(lgf_test_support PUBLIC LGF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(lgf_test_support PUBLIC lgf_harness ${CMOCKA_LIBRARY})

# gold links these many small programs in under half the time of the default linker.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=gold LGF_HAVE_GOLD)
if(LGF_HAVE_GOLD)
  add_link_options(-fuse-ld=gold)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
list(FILTER sources EXCLUDE REGEX "^mpi/")
if(APPLE)
  message(NOTICE "The tests that need --wrap are left out, as Apple's linker lacks it")
  list(FILTER sources EXCLUDE REGEX "test_(allocation|control_group)\\.c$")
endif()
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE lgf_test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

if(TARGET test_allocation)
  target_link_options(test_allocation PRIVATE LINKER:--wrap=aligned_alloc,--wrap=free)
  target_link_options(test_control_group PRIVATE LINKER:--wrap=fopen)
endif()

add_custom_target(lgf_for_pytest)
add_dependencies(lgf_for_pytest lgf_products)
if(TARGET lgf-paper-perturbed)
  add_dependencies(lgf_for_pytest lgf-paper-perturbed)
endif()

if(LGF_MPI)
  add_subdirectory(mpi)
endif()
