# Defines lgf::fortran, and with MPI lgf::fortran_mpi, in a project that has Fortran enabled. A
# compiled module suits one compiler only, so the user's own compiler builds it from lgf_FORTRAN_SOURCE.
function(lgf_add_fortran name source)
  add_library(lgf_${name} STATIC EXCLUDE_FROM_ALL ${source})
  set_target_properties(lgf_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lgf_${name})
  target_include_directories(lgf_${name} INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/lgf_${name})
  target_link_libraries(lgf_${name} PUBLIC ${ARGN})
  add_library(lgf::${name} ALIAS lgf_${name})
endfunction()

if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET lgf_fortran)
  lgf_add_fortran(fortran ${lgf_FORTRAN_SOURCE} lgf::lgf)
  if(TARGET lgf::mpi)
    get_filename_component(lgf_fortran_folder ${lgf_FORTRAN_SOURCE} DIRECTORY)
    lgf_add_fortran(fortran_mpi ${lgf_fortran_folder}/lgf_mpi.f90 lgf::fortran lgf::mpi)
  endif()
endif()
