#!/bin/sh
# install-packages.sh GROUP...
# Installs, with apt, what is missing of those groups in packages.txt. With NO_INSTALL=1, or without
# apt, it only says what is needed, and leaves the build to find the software wherever it is. It does
# the same if LGF_CONDA names a conda environment, whose compiler could not use apt's packages.
set -euf

table=$(dirname "$0")/packages.txt
groups=$*

# column NUMBER: that column's packages in the chosen groups, each once.
column() {
    awk -v groups=" $groups " -v column="$1" \
        'index(groups, " " $1 " ") && $column != "-" && !seen[$column]++ { printf " %s", $column }' \
        "$table"
}

have() {
    command -v "$1" >/dev/null 2>&1
}

installed_version() {
    dpkg-query --show --showformat='${db:Status-Status} ${Version}\n' "$1" 2>/dev/null |
        awk '$1 == "installed" { print $2; exit }'
}

available_version() {
    LC_ALL=C apt-cache policy "$1" 2>/dev/null |
        awk '$1 == "Candidate:" && $2 != "(none)" { print $2; exit }'
}

# choose LOOKUP 'a>=3|b': prints the first alternative for which LOOKUP gives a version that will do.
choose() {
    for alternative in $(echo "$2" | tr '|' ' '); do
        name=${alternative%>=*}
        least=${alternative#"$name"}
        version=$("$1" "$name")
        if [ -n "$version" ] && dpkg --compare-versions "$version" ge "${least#>=}"; then
            echo "$name"
            return 0
        fi
    done
    return 1
}

fail() {
    echo "lgf: $*" >&2
    exit 1
}

for group in $groups; do
    grep -q "^$group " "$table" || fail "there is no group '$group' in $table"
done

if [ -n "${LGF_CONDA:-}" ]; then
    missing=
    for name in $(column 5); do
        find "$LGF_CONDA/conda-meta" -name "$name-[0-9]*.json" | grep -q . || missing="$missing $name"
    done
    [ -z "$missing" ] ||
        echo "lgf: if the build misses anything, try: conda install -c conda-forge$missing"
    exit 0
fi

if ! have apt-get || ! have dpkg-query; then
    echo "lgf: this system has no apt. If the build misses anything, one of these installs it:"
    echo "  brew install$(column 3)"
    echo "  sudo dnf install$(column 4)"
    echo "  conda env create --file environment.yml && conda activate lgf"
    exit 0
fi

missing=
for need in $(column 2); do
    choose installed_version "$need" >/dev/null || missing="$missing $need"
done
[ -n "$missing" ] || exit 0
names=$(echo "$missing" | sed -E 's/[^ ]*[|][^ ]*/(&)/g; s/[|]/ or /g')

if [ "${NO_INSTALL:-0}" != 0 ]; then
    echo "lgf: NO_INSTALL is set, so these packages stay missing:$names"
    exit 0
fi

as_root=
if [ "$(id -u)" != 0 ]; then
    have sudo || fail "these packages are missing, and there is no sudo:$names." \
        "Install them as root, or use conda with environment.yml," \
        "or set NO_INSTALL=1 if you have the software from elsewhere."
    as_root=sudo
fi

echo "lgf: installing missing packages with ${as_root:+sudo }apt-get (NO_INSTALL=1 turns this off):$names"
# One broken source fails the update, yet the others may well have all that is needed.
$as_root apt-get update -qq || echo "lgf: apt-get update failed; trying the lists at hand" >&2

set --
for need in $missing; do
    package=$(choose available_version "$need") ||
        fail "apt has no $need. Check its sources (Ubuntu needs 'universe'), or set NO_INSTALL=1."
    set -- "$@" "$package"
done
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends \
    --no-remove -o DPkg::Lock::Timeout=300 "$@" ||
    fail "apt-get could not install $*. Install them yourself, or set NO_INSTALL=1."
