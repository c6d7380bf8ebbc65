# A compiler from a conda environment has its own C library, and cannot use the system's headers or
# libraries. So with such a compiler every dependency comes from that environment, or from a prefix
# that the user names.
cmake_path(GET CMAKE_C_COMPILER PARENT_PATH conda_prefix)
cmake_path(GET conda_prefix PARENT_PATH conda_prefix)
if(EXISTS "${conda_prefix}/conda-meta")
  list(APPEND CMAKE_PREFIX_PATH "${conda_prefix}")
  set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)
  # The Makefile reads this, to notice a change of environment.
  set(LGF_CONDA_PREFIX "${conda_prefix}" CACHE INTERNAL "")
endif()
