#!/usr/bin/env bash
# Model views: the small cases, xBim's expected results, and the official views on the buildings.
source "$(dirname "$0")/common.sh"
need_corpus
need_python
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror

"$shared/tools/cases" "$expressc" --topic views
"$python" tests/scripts/check_views.py "$expressc" "$corpus/views" "$scratch"

step "the buildings use only what General Usage lists, and lack nothing that the Reference View demands"
for pair in 'ifc4-general-usage "kind":"concept"' 'ifc4-reference-view "severity":"error","kind":"concept"'; do
    findings "$expressc" validate "$corpus"/models/buildings/* --view "${pair%% *}" --format json > "$scratch/findings" 2> "$scratch/notes"
    if grep -F "${pair#* }" "$scratch/findings"; then fail "a false alarm from ${pair%% *}"; fi
done
grep -qF '"kind":"concept"' "$scratch/findings" || fail "the Reference View's recommendations were not checked"
