#!/usr/bin/env bash
# The users' programs as written and a company's own library, in a crate outside the workspace, against IfcOpenShell.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror
here=$root/tests/scripts/concepts
buildings=$corpus/models/buildings
programs=$root/target/outside/debug

step "building"
dependencies="[dependencies]\nanyhow = \"1\"\nserde_json = \"1\"
ifc-generated = { path = \"$root\", features = [\"agreements\", \"ifc\", \"psets\", \"serde\"] }
[build-dependencies]\nifc-psets-codegen = { path = \"$root/ifc-psets-codegen\" }"
new_crate acme "$dependencies" < "$here/acme.rs"
crate=$scratch/acme
mkdir "$crate/src/bin" "$crate/examples"
echo "fn main() -> Result<(), ifc_psets_codegen::Error> { ifc_psets_codegen::compile(\"ifc\", \"$here/acme.ifc\") }" > "$crate/build.rs"
cp Cargo.lock "$crate"
cp "$here/refused.rs" "$crate/examples"
cp "$shared/programs/author.rs" "$crate/src/bin"
rustfmt --edition 2024 < "$shared/programs/author.rs" | cmp - ifc-generated/examples/cabin.rs
for program in tree elements takeoff edit rearrange rewrite merge; do
    cp "$shared/programs/$program.rs" "$crate/src/bin"
    rustfmt --edition 2024 < "$shared/programs/$program.rs" | cmp - "ifc-generated/examples/$program.rs"
done
sed -n '/^```rust,ignore/,/^```$/p' README.md | grep -v '^```' | sed '/^}$/q' > "$crate/src/bin/readme.rs"
cp ifc-generated/examples/agreements.rs "$crate/src/bin"
outside "$crate" build

step "the README's first program"
cp "$buildings/duplex.ifc" "$scratch/house.ifc"
expect "Pset_WallCommon.IsExternal = " env --chdir "$scratch" "$programs/readme"

step "the agreements on Model, against the command line"
build_expressc
for model in "$buildings"/{duplex,IfcOpenHouse_IFC4,infra-bridge}.ifc; do
    cmp <("$programs/agreements" "$model") <(findings "$expressc" validate "$model" --agreements)
done

step "typed sets"
expect "190.47 m2" "$programs/takeoff" "$buildings/AC20-FZK-Haus.ifc"
expect "23 external walls" "$programs/takeoff" "$buildings/duplex.ifc"
expect "      IfcBuildingStorey Level 1" "$programs/tree" "$buildings/duplex.ifc"
sed "s/FILE_SCHEMA(('IFC4'))/FILE_SCHEMA(('IFC4X3_ADD2'))/" ifc-generated/examples/house.ifc > "$scratch/house.ifc"
expect "all hold" "$programs/acme" "$buildings"/{duplex,IfcOpenHouse_IFC4}.ifc "$scratch/house.ifc"
if outside "$crate" build --example refused --message-format short 2> "$scratch/errors"; then fail "refused.rs compiles"; fi
grep -n ') // ' "$here/refused.rs" | while IFS=: read -r line text; do
    grep "refused.rs:$line:" "$scratch/errors" | grep -qF -- "${text#* // }" || { cat "$scratch/errors"; fail "line $line"; }
done

step "reading and editing, compared with IfcOpenShell"
need_python
"$python" "$here/elements.py" "$shared/tools/elements" read "$programs/elements" "$buildings"/* "$corpus"/elements/*

step "authoring, rearranging, rewriting and merging, compared with IfcOpenShell"
edits() { "$python" "$shared/tools/edits" "$1" "$programs/$1" "${@:2}"; }
edits author &
authoring=$!
edits rearrange "$buildings"/{duplex,IfcOpenHouse_IFC4}.ifc
edits rewrite "$buildings/SampleHouse4.ifc"
edits merge "$buildings"/{IfcOpenHouse_IFC4,AC20-FZK-Haus}.ifc
wait "$authoring"
build_expressc
for schema in IFC2X3 IFC4 IFC4X3_ADD2; do
    "$programs/author" "$schema" "$scratch/cabin.ifc"
    expect "0 errors" "$expressc" validate "$scratch/cabin.ifc" --strict --psets --agreements
done

# Runs `edit`, and fails if what it saves has a kind of finding that the original lacks.
cat > "$scratch/edit" <<SCRIPT
#!/usr/bin/env bash
set -eu
kinds() {
    "$expressc" validate "\$@" --psets --format json | python3 -c 'import json, sys
print(*sorted({str([it[key] for key in ("kind", "entity", "attribute", "rule")]) for it in map(json.loads, sys.stdin)}), sep="\n")'
}
"$programs/edit" "\$@"
! kinds "\$4" "\$5" | grep -vxFf <(kinds "\$1"; echo)
SCRIPT
chmod +x "$scratch/edit"
"$python" "$shared/tools/elements" edit "$scratch/edit" "$buildings"/*
