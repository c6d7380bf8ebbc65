# Defines lgf::fortran in a project that has Fortran enabled. A compiled module suits one compiler
# only, so the user's own compiler builds it from lgf_FORTRAN_SOURCE.
if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET lgf_fortran)
  add_library(lgf_fortran STATIC EXCLUDE_FROM_ALL ${lgf_FORTRAN_SOURCE})
  set_target_properties(lgf_fortran PROPERTIES POSITION_INDEPENDENT_CODE ON
                        Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lgf_fortran)
  target_include_directories(lgf_fortran INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/lgf_fortran)
  target_link_libraries(lgf_fortran PUBLIC lgf::lgf)
  add_library(lgf::fortran ALIAS lgf_fortran)
endif()
