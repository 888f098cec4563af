#!/usr/bin/env bash
# The module `ifc` against each model's own schema: every explicit and inverse attribute, and the findings.
source "$(dirname "$0")/common.sh"
need_corpus
export IFC_SCHEMA_DIR=$corpus/schemas/ifc
program=$root/tests/scripts/all_releases

step "building"
build_expressc
"$expressc" generate "$IFC_SCHEMA_DIR"/IFC{2X3,4,4X3_ADD2}.exp --merge --module ifc --out "$scratch"
new_crate all-releases "[dependencies]\nifc-generated = { path = \"$root\", features = [\"ifc\"] }" < "$program/main.rs"
cp Cargo.lock "$scratch/all-releases"
python3 "$program/readers.py" "$scratch/ifc.rs" "$corpus/layout" "$scratch/all-releases/src"

step "the same values and findings"
mapfile -d '' models < <(find "$corpus/models" -type f -print0 | sort -z)
optimised=(--config 'profile.dev.package.express-runtime.opt-level=3')
outside "$scratch/all-releases" run "${optimised[@]}" -- "${models[@]}" | without_other_schemas > "$scratch/merged"
findings "$expressc" validate "${models[@]}" --format json | without_other_schemas > "$scratch/own"
[ -s "$scratch/own" ] || fail "no findings to compare"
cmp "$scratch/merged" "$scratch/own"
echo "$(wc -l < "$scratch/own") findings in ${#models[@]} models"
