# The Debian package. dpkg-shlibdeps works out the shared libraries that it depends on.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
# Naming the one component leaves the manifest of a real installation alone.
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} lgf Unspecified /)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfftw3-dev")
if(LGF_PROGRAMS)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", gnuplot-nox | gnuplot-qt | gnuplot-x11")
endif()
set(CPACK_PACKAGE_DESCRIPTION
    "Values and tables in two and three dimensions, a solver for unbounded grids,
and the random walk with killing, for C, C++ and Fortran.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
    GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# The format demands a maintainer. By Debian's custom that is whoever builds the package.
if(DEFINED ENV{DEBEMAIL})
  string(STRIP "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>" CPACK_PACKAGE_CONTACT)
else()
  set(CPACK_PACKAGE_CONTACT unspecified)
endif()
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
