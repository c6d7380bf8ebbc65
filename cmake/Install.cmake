# What is installed. Paths inside the tree are relative, so that it can be staged or moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lgf)
set(fortran_folder ${CMAKE_INSTALL_DATADIR}/lgf/fortran)
cmake_path(SET shared_folder NORMALIZE ${CMAKE_INSTALL_BINDIR}/../share/lgf)

# The static library needs the very FFTW and OpenMP runtime that it was compiled for. They are
# given as flags, which serve a C++ or Fortran project that has no C compiler enabled.
set(static_flags)
foreach(file IN LISTS lgf_linked_files)
  get_filename_component(folder ${file} DIRECTORY)
  get_filename_component(name ${file} NAME_WE)
  if(folder AND NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    list(APPEND static_flags -L${folder})
  endif()
  string(REGEX REPLACE "^lib" "" name ${name})
  list(APPEND static_flags -l${name})
endforeach()
list(APPEND static_flags -lpthread -lm)
list(REMOVE_DUPLICATES static_flags)
set_property(TARGET lgf_static APPEND PROPERTY
             INTERFACE_LINK_LIBRARIES "$<INSTALL_INTERFACE:${static_flags}>")

# An FFTW from outside the system's folders has to be found after installation too.
set_target_properties(lgf_shared ${programs} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS lgf_shared lgf_static EXPORT lgf INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/lgf.h TYPE INCLUDE)
install(DIRECTORY bindings/fortran/ DESTINATION ${fortran_folder} FILES_MATCHING PATTERN *.f90)
include(cmake/Manual.cmake)
if(LGF_PROGRAMS)
  install(TARGETS ${programs})
  install(DIRECTORY plots ${PROJECT_BINARY_DIR}/share/lgf/examples DESTINATION ${shared_folder})
  cmake_path(SET beside_programs NORMALIZE ${CMAKE_INSTALL_BINDIR}/../libexec/lgf)
  install(TARGETS ${converters} DESTINATION ${beside_programs})
endif()

configure_package_config_file(cmake/lgfConfig.cmake.in package/lgfConfig.cmake
                              INSTALL_DESTINATION ${package_folder} PATH_VARS fortran_folder)
write_basic_package_version_file(package/lgfConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lgf NAMESPACE lgf:: FILE lgfTargets.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/package/lgfConfig.cmake
              ${PROJECT_BINARY_DIR}/package/lgfConfigVersion.cmake cmake/lgfFortran.cmake
        DESTINATION ${package_folder})

cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
           OUTPUT_VARIABLE pkgconfig_to_prefix)
cmake_path(APPEND pkgconfig_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pkgconfig_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
cmake_path(APPEND pkgconfig_fortran "\${prefix}" ${fortran_folder})
list(JOIN static_flags " " pkgconfig_private)
configure_file(cmake/lgf.pc.in package/lgf.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/lgf.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(LGF_MPI)
  include(cmake/InstallMpi.cmake)
endif()
