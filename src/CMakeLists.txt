# lgf_harness holds all that the programs share. Each programs/NAME.c, or each folder programs/NAME,
# is the executable NAME.
find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(GSL REQUIRED)
find_package(Arb REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS harness/*.c io/*.c files/*.c cli/*.c
     ${PROJECT_SOURCE_DIR}/reference/*.c)
add_library(lgf_harness STATIC ${sources})
target_include_directories(lgf_harness PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})
target_link_libraries(lgf_harness PUBLIC lgf_static GSL::gsl Arb::arb FFTW3::fftw3 OpenMP::OpenMP_C m)
include(${CMAKE_CURRENT_SOURCE_DIR}/harness/BuildInfo.cmake OPTIONAL)

add_subdirectory(converters)

file(GLOB entries CONFIGURE_DEPENDS programs/*)
if(NOT LGF_MPI)
  list(FILTER entries EXCLUDE REGEX "-mpi$")
endif()
foreach(entry IN LISTS entries)
  get_filename_component(program ${entry} NAME_WE)
  if(IS_DIRECTORY ${entry})
    file(GLOB entry CONFIGURE_DEPENDS ${entry}/*.c)
  endif()
  add_executable(${program} ${entry})
  target_link_libraries(${program} PRIVATE lgf_harness)
  set_property(GLOBAL APPEND PROPERTY LGF_PROGRAM_TARGETS ${program})
endforeach()
if(LGF_MPI)
  target_link_libraries(lgf-solve-mpi PRIVATE lgf_mpi_static)
endif()
