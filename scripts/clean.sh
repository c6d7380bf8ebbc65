#!/bin/sh
# clean.sh FOLDER: removes a build folder. BUILD may be mistyped, so any folder but the default
# has to show that CMake made it.
set -eu

if [ "$1" = build ] || [ ! -e "$1" ]; then
    exec rm -rf -- "$1"
fi
for part in . lint sanitize aarch64 fuzz; do
    if [ -e "$1/$part/CMakeCache.txt" ] && [ ! -e "$1/CMakeLists.txt" ]; then
        exec rm -rf -- "$1"
    fi
done
echo "lgf: '$1' is not a build folder, so it stays" >&2
exit 1
