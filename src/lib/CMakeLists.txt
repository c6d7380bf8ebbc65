# liblgf, shared and static, from one set of objects.
find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(simd_sources ${sources})
list(FILTER simd_sources INCLUDE REGEX "_simd\\.c$")
list(FILTER sources EXCLUDE REGEX "_simd\\.c$")

function(lgf_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name} PRIVATE FFTW3::fftw3 OpenMP::OpenMP_C)
  # A parent project with no build type still gets an optimised library.
  target_compile_options(${name} PRIVATE -fno-math-errno $<$<CONFIG:>:-O3>)
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

lgf_add_objects(lgf_objects ${sources})

set(instruction_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  list(APPEND instruction_sets avx2 avx512)
endif()
set(avx2_flags -mavx2 -mfma)
set(avx512_flags -mavx512f -mavx512dq -mfma -mprefer-vector-width=512)
foreach(isa IN LISTS instruction_sets)
  if(simd_sources)
    lgf_add_objects(lgf_objects_${isa} ${simd_sources})
    target_compile_definitions(lgf_objects_${isa} PRIVATE LGF_SIMD_SUFFIX=${isa})
    target_compile_options(lgf_objects_${isa} PRIVATE -ffp-contract=fast ${${isa}_flags})
  endif()
endforeach()

add_library(lgf_shared SHARED ${objects})
add_library(lgf_static STATIC ${objects})
foreach(library lgf_shared lgf_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME lgf LINKER_LANGUAGE C
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE FFTW3::fftw3 OpenMP::OpenMP_C m)
endforeach()
set_target_properties(lgf_shared PROPERTIES VERSION ${PROJECT_VERSION}
                                            SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(lgf::lgf ALIAS lgf_shared)
add_library(lgf::static ALIAS lgf_static)
