#!/usr/bin/env bash
# Migrations: the small cases, and real models to both other IFC releases, compared with IfcOpenShell.
source "$(dirname "$0")/common.sh"
need_corpus
need_python
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror
buildings=$corpus/models/buildings

"$shared/tools/cases" "$expressc" --topic evolve

step "every element keeps what it has, and every loss is reported"
# IfcOpenShell prints the sections of each swept solid.
printf '%s\0' "$buildings"/*.ifc "$corpus"/elements/*.ifc |
    xargs -0 -n 1 -P "$(nproc)" "$python" "$shared/tools/edits" migrate "$expressc" > "$scratch/edits" ||
    { grep -a '\.ifc: ' "$scratch/edits"; fail "a migration changed an element, or lost something in silence"; }

step "an upgrade adds no error"
for building in AC20-FZK-Haus IfcOpenHouse_IFC4 SampleHouse4 infra-bridge; do
    expect ": 0 errors" "$expressc" migrate "$buildings/$building.ifc" "$scratch/out.ifc" --to ifc4x3
done
for release in ifc4 ifc4x3; do
    # Later releases ask each space boundary for its element, and 28 of these have none.
    "$expressc" migrate "$buildings/duplex.ifc" "$scratch/out.ifc" --to "$release" --force --format json 2> /dev/null |
        "$python" -c '
import json, sys
errors = {(it["entity"], it["instance"]) for it in map(json.loads, sys.stdin) if it["severity"] == "error"}
assert len(errors) == 28 and {entity for entity, _ in errors} == {"IfcRelSpaceBoundary"}, errors'
done
