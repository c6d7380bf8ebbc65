#!/bin/sh
# configure.sh FOLDER OPTION...: configures a build folder with CMake. CMake keeps the compiler and
# the libraries that it first found, so a folder from another conda environment, or from none, starts
# afresh.
set -eu

folder=$1
shift
cache=$folder/CMakeCache.txt
if [ -e "$cache" ] && [ "$(sed -n 's/^LGF_CONDA_PREFIX:INTERNAL=//p' "$cache")" != "${LGF_CONDA:-}" ]; then
    echo "lgf: the conda environment has changed, so $folder is configured afresh"
    rm -rf -- "$cache" "$folder/CMakeFiles"
fi
exec cmake -S . -B "$folder" --log-level=NOTICE "$@"
