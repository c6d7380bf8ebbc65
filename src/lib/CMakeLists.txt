# liblgf, shared and static, from one set of objects.
find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
set(dependencies FFTW3::fftw3_threads FFTW3::fftw3 OpenMP::OpenMP_C Threads::Threads m)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(simd_sources ${sources})
list(FILTER simd_sources INCLUDE REGEX "_simd\\.c$")
list(FILTER sources EXCLUDE REGEX "_simd\\.c$")

set(objects)
function(lgf_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden
                                           UNITY_BUILD OFF)
  target_include_directories(${name} BEFORE PRIVATE ${PROJECT_SOURCE_DIR}/include
                                                    ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name} PRIVATE ${dependencies})
  # A parent project with no build type still gets an optimised library.
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O3> ${common_flags})
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

string(REGEX REPLACE "^(amd64|AMD64)$" x86_64 this_processor "${CMAKE_SYSTEM_PROCESSOR}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS flags.txt)
file(STRINGS flags.txt rows REGEX "^[a-z]")
foreach(row IN LISTS rows)
  separate_arguments(flags UNIX_COMMAND "${row}")
  list(POP_FRONT flags isa processor)
  if(isa STREQUAL "all")
    set(common_flags ${flags})
    lgf_add_objects(lgf_objects ${sources})
  elseif(simd_sources AND (processor STREQUAL "any" OR processor STREQUAL this_processor))
    lgf_add_objects(lgf_objects_${isa} ${simd_sources})
    target_compile_options(lgf_objects_${isa} PRIVATE -DLGF_SIMD_SUFFIX=${isa} ${flags})
  endif()
endforeach()

add_library(lgf_shared SHARED ${objects})
add_library(lgf_static STATIC ${objects})
foreach(library lgf_shared lgf_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME lgf LINKER_LANGUAGE C)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE "$<BUILD_INTERFACE:${dependencies}>")
endforeach()
set_target_properties(lgf_shared PROPERTIES EXPORT_NAME lgf VERSION ${PROJECT_VERSION}
                                            SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(lgf_static PROPERTIES EXPORT_NAME static)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  # nodelete: FFTW keeps pointers to our planner lock, so dlclose must leave the code in place.
  target_link_options(lgf_shared PRIVATE LINKER:-z,nodelete
                      "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endif()
add_library(lgf::lgf ALIAS lgf_shared)
add_library(lgf::static ALIAS lgf_static)

# For the installed package: the files that the static library has to be linked with.
set(lgf_linked_files ${FFTW3_THREADS_LIBRARY} ${FFTW3_LIBRARY} ${OpenMP_C_LIBRARIES} PARENT_SCOPE)
