#!/usr/bin/env bash
# IDS: buildingSMART's test cases, and the real files.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror

"$shared/tools/ids" "$expressc"

step "every real IDS is understood whole, and has a verdict for each specification"
options=()
for file in "$corpus"/ids/real/*.ids; do options+=(--ids "$file"); done
findings "$expressc" validate "$corpus"/models/buildings/* "${options[@]}" > "$scratch/report" 2> "$scratch/notes"
if grep -E 'not understood|^undecided' "$scratch/notes" "$scratch/report"; then fail "a real IDS was not checked whole"; fi
grep -q '^  not met  ' "$scratch/report" || fail "no specification was checked"
