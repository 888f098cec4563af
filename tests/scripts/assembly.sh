#!/usr/bin/env bash
# One program prints the assembly tree of every STEP export, through one module for AP203, AP214 and AP242.
# With --all, the module has all their entities, which takes minutes to build.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror
program=$root/tests/scripts/assembly

step "building"
runtime="[dependencies]\nexpress-runtime = { path = \"$root/runtime\" }"
new_crate assembly "$runtime\n[build-dependencies]\nexpress-codegen = { path = \"$root/codegen\" }" < "$program/main.rs"
cp "$program/build.rs" Cargo.lock "$scratch/assembly"
if [ "${1-}" = --all ]; then sed -i 's/\.only([^)]*)//' "$scratch/assembly/build.rs"; fi
outside "$scratch/assembly" rustc -- --deny warnings

step "the trees"
for file in "$corpus"/step-exports/*.stp; do
    target/outside/debug/assembly "$file" > "$scratch/tree"
    [ -s "$scratch/tree" ] || fail "no tree for $file"
    diff <(sed 's/ ".*//' "$scratch/tree") <(python3 "$program/expected.py" "$file") || fail "another tree for $file"
    cat "$scratch/tree" >> "$scratch/trees"
done
grep -qx '    #[0-9]* "bolt"' "$scratch/trees" || grep -qx '      #[0-9]* "bolt"' "$scratch/trees" || fail "no bolt in AS1"
echo "$(wc -l < "$scratch/trees") lines"
