#!/usr/bin/env bash
# Explanations on the cases and the whole corpus, the known defects of STEP, and the HTML report in a browser.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
export IFC_SCHEMA_DIR=$corpus/mirror EXPRESS_SCHEMA_DIR=$corpus/mirror

step "the cases"
"$shared/tools/cases" "$expressc" --topic explain

step "every broken rule of the corpus has a short explanation"
mapfile -t models < <(find "$corpus/models" "$corpus/step-exports" -name '*.ifc' -o -name '*.stp' | sort)
findings "$expressc" validate "${models[@]}" --format json > "$scratch/findings.jsonl" 2> "$scratch/notes"
python3 - "$scratch/findings.jsonl" <<'END'
import json, sys
broken = [it for it in map(json.loads, open(sys.argv[1])) if it["kind"] in ("where", "global")]
poor = [it for it in broken if not 0 < len(it["because"] or "") <= 700 or "whatever the values" in it["because"]]
print(f"{len(broken)} findings of {len({it['rule'] for it in broken})} rules, {len(poor)} without a good explanation")
sys.exit(f"FAILED: {poor[:3]}" if poor or not broken else 0)
END

step "a known defect of a STEP schema is counted apart, and waived"
part=$corpus/step-exports/ansys-hoops-twocars.stp
expect "(1 from known defects of the schema)" findings "$expressc" validate "$part"
expect "1 waived" findings "$expressc" validate "$part" --allow-known-defects

step "the report in Chromium"
need_package chromium
timeout 300 python3 tests/scripts/report.py "$expressc"
