# liblgf_mpi works only with the MPI that it was compiled for. So the installed targets name that
# one, and a project in any language needs no search of its own.
find_package(MPI REQUIRED COMPONENTS C)
foreach(target lgf_mpi lgf_mpi_static)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES
               "$<INSTALL_INTERFACE:${MPI_C_LIBRARIES}>")
  # MPI's old C++ classes would need one more library.
  target_compile_definitions(${target} INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endforeach()
set_target_properties(lgf_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
# CMake refuses to export a folder inside the source tree, where a conda environment may lie.
set(mpi_headers)
foreach(folder IN LISTS MPI_C_INCLUDE_DIRS)
  cmake_path(IS_PREFIX PROJECT_SOURCE_DIR ${folder} NORMALIZE is_inside)
  if(NOT is_inside)
    list(APPEND mpi_headers ${folder})
  endif()
endforeach()
install(TARGETS lgf_mpi lgf_mpi_static EXPORT lgf
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${mpi_headers})
install(FILES include/lgf_mpi.h TYPE INCLUDE)
configure_file(cmake/lgf-mpi.pc.in package/lgf-mpi.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/lgf-mpi.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
