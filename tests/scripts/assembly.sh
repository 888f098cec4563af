#!/usr/bin/env bash
# The example `parts` reads what Open CASCADE reads. One module for AP203, AP214 and AP242 opens files by their headers,
# and writes complex instances. With --all, the module has all their entities, which takes minutes to build.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror
program=$root/tests/scripts/assembly

step "placements and colours"
# `cargo test` has built it already.
cargo build --quiet --example parts
[ "$(wc -l < step-concepts/examples/parts.rs)" -le 30 ] || fail "the example has more than 30 lines"
"$shared/tools/parts" "$root/target/debug/examples/parts"

step "a shape with an item that the header's schema lacks"
sed "s/^DATA;/&#9999=DESCRIPTIVE_REPRESENTATION_ITEM('a','b');/; s/('BODY0',(#3014)/('BODY0',(#3014,#9999)/" \
    "$corpus/step-exports/acis-203.stp" > "$scratch/noted.stp"
expect '"placement"' "$root/target/debug/examples/parts" "$scratch/noted.stp"

step "one module"
runtime="[dependencies]\nexpress-runtime = { path = \"$root/runtime\" }"
concepts="step-concepts = { path = \"$root/step-concepts\", default-features = false }"
new_crate assembly "$runtime\n$concepts\n[build-dependencies]\nexpress-codegen = { path = \"$root/codegen\" }" < "$program/main.rs"
cp "$program/build.rs" Cargo.lock "$scratch/assembly"
if [ "${1-}" = --all ]; then sed -i 's/\.only([^)]*)//' "$scratch/assembly/build.rs"; fi
outside "$scratch/assembly" rustc -- --deny warnings
target/outside/debug/assembly "$corpus/step-exports"
