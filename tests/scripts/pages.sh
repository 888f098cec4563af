#!/usr/bin/env bash
# Bindings from the documentation pages of the corpus, and a user's own build.rs on a real building.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc

step "the cases, and the layouts on pages of other sites"
python3 "$shared/tools/cases" "$expressc" --topic pages
python3 "$shared/tools/pages" "$expressc"

step "a crate from the five pages alone"
"$expressc" generate "$shared/documents" --crate --out "$scratch/pages"
outside "$scratch/pages" clippy --all-targets -- --deny warnings
validate_site() {
    findings outside "$scratch/pages" run --example validate -- "$root/ifc-generated/examples/site.ifc" --format json
}
sentence=$(sed -n 's/^CorrectPredefinedType | \(.*\) |$/\1/p' "$shared/documents/IfcEventType.txt")
[ -n "$sentence" ] || fail "the page has no sentence for its rule"
expect "IfcEventType.CorrectPredefinedType is broken: \\\"$sentence" validate_site

step "that crate opens an IFC4 file, reads its events and reports a broken rule"
cp "$root/tests/scripts/events.rs" "$scratch/pages/examples/events.rs"
outside "$scratch/pages" run --example events -- "$root/ifc-generated/examples/site.ifc"

step "a page with one more attribute changes the bindings"
sed 's/^UserDefinedEventTriggerType : .*/&\nVenue : OPTIONAL IfcLabel;/' "$shared/documents/IfcEventType.txt" > "$scratch/page.txt"
for base in schemas/ifc_core "$corpus/schemas/ifc/IFC4.exp"; do
    "$expressc" generate "$scratch/page.txt" --base "$base" --out "$scratch/changed"
    expect "pub fn venue" grep venue "$scratch/changed/ifc4.rs"
done

step "rustdoc of IFC4X3 with its descriptions"
"$expressc" generate "$corpus/schemas/ifc/IFC4X3_ADD2.exp" --docs "$corpus/ifc4x3-docs" --crate --out "$scratch/described"
RUSTDOCFLAGS="--deny warnings" outside "$scratch/described" doc --no-deps

step "a user's build.rs, on a real building"
dependencies="[dependencies]\nexpress-runtime = { path = \"$root/runtime\" }\n"
dependencies+="[build-dependencies]\nexpress-codegen = { path = \"$root/codegen\" }"
new_crate walls "$dependencies" <<'RUST'
mod ifc4 {
    express_runtime::include_schema!("ifc4");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = ifc4::Model::open(std::env::args().nth(1).ok_or("no model")?)?;
    let typed = model.all::<ifc4::IfcWall>().filter(|wall| wall.is_typed_by().next().is_some());
    println!("{} typed walls, {} findings", typed.count(), model.validate().findings().len());
    Ok(())
}
RUST
echo "fn main() -> Result<(), express_codegen::Error> { express_codegen::compile([\"$corpus/schemas/ifc/IFC4.exp\"]) }" > "$scratch/walls/build.rs"
house=$corpus/models/buildings/AC20-FZK-Haus.ifc
count=$(findings "$expressc" validate "$house" --schema "$corpus/schemas/ifc/IFC4.exp" --format json | wc -l)
expect "$(grep -c IFCWALLSTANDARDCASE "$house") typed walls, $count findings" outside "$scratch/walls" run -- "$house"
