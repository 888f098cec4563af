#!/usr/bin/env bash
# The libraries compile for a browser. With --run, a program that uses them is also run under node, which needs the
# command `wasm-bindgen` in the version that Cargo.lock has for the crate of that name.
source "$(dirname "$0")/common.sh"
target=wasm32-unknown-unknown

step "ifc-generated compiles for $target"
[ -d "$(rustc --print target-libdir --target $target)" ] || rustup target add $target
new_crate browser "[dependencies]\nifc-generated = { path = \"$root\", features = [\"serde\", \"views\", \"xml\"] }
wasm-bindgen = \"0.2\"" < tests/scripts/wasm/main.rs
cp Cargo.lock "$scratch/browser"
outside "$scratch/browser" check --target $target
[ "${1:-}" = --run ] || exit 0

step "it reads, validates, edits and saves under node"
outside "$scratch/browser" build --target $target
wasm-bindgen --target nodejs --out-dir "$scratch/bound" "target/outside/$target/debug/browser.wasm"
gzip < ifc-generated/examples/site.ifc > "$scratch/site.ifc.gz"
node tests/scripts/wasm/run.js "$scratch/bound/browser.js" "$scratch/site.ifc.gz"
