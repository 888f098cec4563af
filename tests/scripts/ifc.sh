#!/usr/bin/env bash
# The three IFC releases against the corpus: layout, conformance both ways, identical findings, and authoring.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror

step "building"
build_expressc
# Naming the command too gives the libraries the same features as there, so that they are not built again.
cargo build --quiet --release -p expressc -p ifc-generated --features ifc2x3,ifc4,ifc4x3,serde,xml \
    --example validate --example author --example released-author --example idioms
generated=$root/target/release/examples/validate

step "layout"
python3 "$shared/tools/layout" "$expressc"

# The two validators that the expectations come from drop this file's beams, whose entity its release lacks. They then
# say that no product has the beams' 18 shapes, although each beam's record refers to its shape.
printf 'beam-standard-case.ifc\tinstance\ta record of an unknown entity still refers to others\n' > "$scratch/exceptions"
expect "has no entity IFCBEAMSTANDARDCASE" findings "$expressc" validate "$corpus/models/ifcopenshell/beam-standard-case.ifc"
conformance() {
    python3 "$shared/tools/conformance" --exceptions "$scratch/exceptions" -- "$@" {model} --format json
}
step "conformance of generated code"
conformance "$generated"
step "conformance of expressc validate"
conformance "$expressc" validate --schema {schema}

step "identical findings both ways, on one thread and on several"
mapfile -d '' models < <(find "$corpus/models" -type f -print0 | sort -z)
for threads in 1 4; do
    EXPRESS_THREADS=$threads findings "$generated" "${models[@]}" --format json > "$scratch/generated-$threads"
    EXPRESS_THREADS=$threads findings "$expressc" validate "${models[@]}" --format json |
        without_other_schemas > "$scratch/interpreted-$threads"
done
[ -s "$scratch/generated-1" ] || fail "no findings to compare"
for other in generated-4 interpreted-1 interpreted-4; do
    cmp "$scratch/generated-1" "$scratch/$other"
done
echo "$(wc -l < "$scratch/generated-1") findings in ${#models[@]} models"

step "idioms, and an ifcXML file through generated code"
rustfmt --edition 2024 < "$shared/programs/idioms.rs" | cmp - ifc-generated/examples/idioms.rs
expect "all hold" target/release/examples/idioms "$corpus/models/buildings/AC20-FZK-Haus.ifc"
findings "$generated" "$corpus/xml/models/4walls1floorSite.ifcxml" > "$scratch/generated"
findings "$expressc" validate "$corpus/xml/models/4walls1floorSite.ifcxml" | cmp - "$scratch/generated"

step "a model written from nothing, checked by IfcOpenShell"
need_python
for example in author released-author; do
    "target/release/examples/$example" "$scratch/authored.ifc"
    "$python" tests/scripts/check_authored.py "$scratch/authored.ifc"
    "$expressc" validate "$scratch/authored.ifc" --strict
done
