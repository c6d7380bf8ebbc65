# All that `make paper` and `make test` need, without root. docs/install.md shows how to use it.
name: lgf
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - fortran-compiler
  - binutils
  - cmake
  - make
  - fftw
  - gsl
  - libflint>=3
  - gnuplot
  - hdf5
  - libmatio
  - libzip
  - zlib
  - cmocka
  - git
  - pkg-config
  - python
  - numpy>=2
  - scipy
  - h5py
  - pytest
  - pytest-xdist
  - patchelf
  - pip
  - setuptools
  - wheel
