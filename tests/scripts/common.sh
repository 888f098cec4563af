# What the scripts here share. They run from the root of the repository, and leave nothing outside target/.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
root=$PWD
shared=$(dirname "$root")/shared
corpus=$shared/corpus
expressc=$root/target/release/expressc
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export EXPRESSC_CACHE_DIR=$root/target/cache
# The status of a check that cannot run.
no_corpus=77

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

step() {
    echo "== $* (at ${SECONDS} s)"
}

need_corpus() {
    [ -d "$corpus" ] || { echo "the corpus is not at $corpus" >&2; exit $no_corpus; }
}

# Sets `python` to one that has the independent implementations that results are compared with.
need_python() {
    python=$root/target/python/bin/python
    "$python" -c 'import ifcopenshell, lxml, openpyxl, pytest' 2> /dev/null && return
    python3 -m venv --clear "$root/target/python"
    "$python" -m pip install --quiet --disable-pip-version-check ifcopenshell lxml openpyxl pytest
}

install_packages() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq --no-install-recommends "$@" > /dev/null
}

# Installs Debian's package of this name, unless its command is there.
need_package() {
    command -v "$1" > /dev/null || install_packages "$1"
}

build_expressc() {
    cargo build --quiet --release -p expressc
}

# Runs cargo in a crate outside the workspace. Such crates share one target folder, so their dependencies are built once.
outside() {
    (cd "$1" && shift && CARGO_TARGET_DIR=$root/target/outside CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0 cargo --quiet "$@")
}

# Runs a validator, for which the status 1 only means that it has findings.
findings() {
    "$@" || [ $? = 1 ]
}

# Drops from findings which other schemas have an unknown entity, since that depends on the schemas at hand.
without_other_schemas() {
    sed 's/\(has no entity [A-Z0-9_]*\); it is in [^"]*/\1/'
}

# expect TEXT COMMAND…: the command succeeds and prints the text.
expect() {
    local text=$1
    shift
    "$@" > "$scratch/output" 2>&1 || { cat "$scratch/output"; fail "$*"; }
    grep -qF -- "$text" "$scratch/output" || { tail -n 30 "$scratch/output"; fail "no \"$text\" from: $*"; }
}

# new_crate NAME DEPENDENCIES: a program in the scratch folder, whose main.rs comes from standard input.
new_crate() {
    mkdir -p "$scratch/$1/src"
    printf '[package]\nname = "%s"\nversion = "0.0.0"\nedition = "2024"\n\n%b\n' "$1" "$2" > "$scratch/$1/Cargo.toml"
    cat > "$scratch/$1/src/main.rs"
}
