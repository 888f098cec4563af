#!/usr/bin/env bash
# Rule packs and `eval`: the cases, the manual's packs on the official schemas, and `eval` against `validate`.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror

step "the cases"
"$shared/tools/cases" "$expressc" --topic packs

step "the manual's packs"
expect "IfcWall.Placed is broken" findings "$expressc" validate tests/manual/house.ifc --rules tests/manual/acme_buildings.exp
expect "product.numbered is broken" findings "$expressc" validate tests/manual/cart.stp --rules tests/manual/acme_parts.exp

step "eval --each is FALSE where validate reports the rule"
python3 tests/scripts/check_eval.py "$expressc" 10 "$corpus"/models/populations/*.ifc
