#!/bin/sh
# lint.sh BUILD JOBS: runs every linter, from the top of the tree, and fails if any of them does.
# BUILD is a folder configured with the tests and the benchmarks.
set -euf

build=$1
jobs=$2
python=${PYTHON:-python3}
folders="bench bindings examples experiments include plots reference scripts src tests"
status=0
# clang-tidy's analyser takes a sixth less time with huge pages.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1

# named PATTERN: the project's files of that name.
named() {
    # shellcheck disable=SC2086
    find $folders -type f -name "$1" | sort
}

# over FILES COMMAND...: runs the command on the files, one a line.
over() {
    files=$1
    shift
    echo "$*"
    echo "$files" | xargs "$@" || status=1
}

# tidy FILES [FLAGS...]: clang-tidy on each file, without its count of the warnings that it hides.
tidy() {
    files=$1
    shift
    echo "clang-tidy $*"
    echo "$files" | xargs -P "$jobs" -I FILE \
        clang-tidy --quiet --extra-arg=-fno-caret-diagnostics FILE "$@" || status=1
}

over "$(named '*.[ch]' && named '*.cpp')" clang-format --dry-run --Werror
over "$(named '*.sh' && echo .ci/run)" shellcheck
over "$(named '*.py' && echo setup.py)" "$python" -m flake8
over "$(named '*.py' | grep -v '^tests/' && echo setup.py)" "$python" -m mypy --cache-dir "$build/mypy"

# A *_simd.c file is the same code for every instruction set, so only its last command is kept.
mkdir -p "$build/tidy"
"$python" -c 'import json, sys
json.dump([*{entry["file"]: entry for entry in json.load(sys.stdin)}.values()], sys.stdout)' \
    <"$build/compile_commands.json" >"$build/tidy/compile_commands.json"

# Files that the build does not compile, such as the examples, get the flags of a user's program.
built=
unbuilt=
for file in $(named '*.c'); do
    if grep -qF "/$file\"" "$build/compile_commands.json"; then
        built="$built$file
"
    else
        unbuilt="$unbuilt$file
"
    fi
done
tidy "$built" -p "$build/tidy"
mpi_headers=$(mpicc -show | tr ' ' '\n' | sed -n 's/^-I/-isystem/p')
# shellcheck disable=SC2086
tidy "$unbuilt" -- -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -Iinclude -Isrc -Itests -I. \
    $mpi_headers
tidy "$(named '*.cpp')" -- -std=c++11 -Iinclude

exit $status
