# Defines FFTW3::fftw3, and FFTW3::fftw3_threads, which holds FFTW's planner lock. A target of
# either name that a parent project has made is kept, so that the program has one FFTW.
find_path(FFTW3_INCLUDE_DIR fftw3.h)
find_library(FFTW3_LIBRARY fftw3)
get_filename_component(FFTW3_folder "${FFTW3_LIBRARY}" DIRECTORY)
find_library(FFTW3_THREADS_LIBRARY fftw3_threads HINTS "${FFTW3_folder}")
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FFTW3 REQUIRED_VARS FFTW3_LIBRARY FFTW3_THREADS_LIBRARY
                                                      FFTW3_INCLUDE_DIR)
if(FFTW3_FOUND AND NOT TARGET FFTW3::fftw3)
  add_library(FFTW3::fftw3 UNKNOWN IMPORTED)
  set_target_properties(FFTW3::fftw3 PROPERTIES IMPORTED_LOCATION "${FFTW3_LIBRARY}"
                        INTERFACE_INCLUDE_DIRECTORIES "${FFTW3_INCLUDE_DIR}")
endif()
if(FFTW3_FOUND AND NOT TARGET FFTW3::fftw3_threads)
  add_library(FFTW3::fftw3_threads UNKNOWN IMPORTED)
  set_target_properties(FFTW3::fftw3_threads PROPERTIES IMPORTED_LOCATION "${FFTW3_THREADS_LIBRARY}"
                        INTERFACE_LINK_LIBRARIES FFTW3::fftw3)
endif()
