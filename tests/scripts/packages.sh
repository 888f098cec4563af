#!/usr/bin/env bash
# What each kind of user does, from an empty folder: first through a git URL, then from the archives of `cargo package`.
# It tests what is committed. The official schemas and property sets come from the corpus, served on loopback.
source "$(dirname "$0")/common.sh"
need_corpus
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
site=$root/ifc-generated/examples/site.ifc
unset IFC_SCHEMA_DIR EXPRESS_SCHEMA_DIR

python3 -u -m http.server 0 --bind 127.0.0.1 --directory "$corpus/mirror" > "$scratch/server" 2>&1 &
trap 'kill %1; rm -rf "$scratch"' EXIT
until grep -q port "$scratch/server"; do sleep 0.1; done
EXPRESS_SCHEMA_MIRROR=http://127.0.0.1:$(sed -n 's/.* port \([0-9]*\).*/\1/p' "$scratch/server")
export EXPRESS_SCHEMA_MIRROR NO_PROXY=127.0.0.1

# try WAY INSTALL_ARGUMENTS…, where `source_of PACKAGE` says how a manifest names one of ours.
try() {
    local way=$1
    local command=$scratch/$way/bin/expressc
    export EXPRESSC_CACHE_DIR=$scratch/$way/cache
    mkdir -p "$scratch/$way"
    cd "$scratch/$way"
    echo 'SCHEMA rods; ENTITY rod; size : REAL; WHERE positive : size > 0; END_ENTITY; END_SCHEMA;' > rods.exp
    echo "ISO-10303-21;HEADER;FILE_SCHEMA(('RODS'));ENDSEC;DATA;#1=ROD(-1.);ENDSEC;END-ISO-10303-21;" > rods.stp

    step "$way: the command"
    outside . install --debug --root . "${@:2}"
    expect positive "$command" dump rods.exp --entity rod
    expect rod.positive findings "$command" validate rods.stp --schema rods.exp
    "$command" generate rods.exp --crate --out rods
    expect rod.positive findings outside rods run --example validate -- "$PWD/rods.stp"
    if "$command" validate "$site" 2> message || ! grep -q "expressc fetch ifc4" message; then fail "no advice to fetch"; fi
    "$command" fetch ifc4
    expect IfcEventType.CorrectPredefinedType findings "$command" validate "$site"
    rm -r "$EXPRESSC_CACHE_DIR"

    for module in ifc_core ifc; do
        step "$way: a crate that depends on ifc-generated, with $module"
        local features=
        [ $module = ifc_core ] || features=', features = ["ifc", "psets", "serde", "views", "xml", "download"]'
        new_crate "$way-$module" "[dependencies]\nifc-generated = { $(source_of ifc-generated)$features }" <<RUST
use ifc_generated::$module::{IfcEvent, Model};

fn main() -> Result<(), ifc_generated::Error> {
    let model = Model::open("$site")?;
    println!("{} events, {} finding", model.all::<IfcEvent>().count(), model.validate().findings().len());
    Ok(())
}
RUST
        expect "2 events, 1 finding" outside "$scratch/$way-$module" run
    done

    step "$way: a crate with its own schema"
    local dependencies="[dependencies]\nexpress-runtime = { $(source_of express-runtime) }\n"
    new_crate "$way-own" "$dependencies[build-dependencies]\nexpress-codegen = { $(source_of express-codegen) }" <<RUST
mod rods {
    express_runtime::include_schema!("rods");
}

fn main() -> express_runtime::Result<()> {
    let model = rods::Model::open("$PWD/rods.stp")?;
    model.all::<rods::Rod>().try_for_each(|rod| Ok(println!("{} {}", rod.size()?, rods::rules::rod::positive(rod)?)))
}
RUST
    echo "fn main() -> Result<(), express_codegen::Error> { express_codegen::compile([\"$PWD/rods.exp\"]) }" > "$scratch/$way-own/build.rs"
    expect "-1 FALSE" outside "$scratch/$way-own" run
    cd "$root"
}

git clone --quiet "$root" "$scratch/repository"
source_of() {
    echo "git = \"file://$scratch/repository\""
}
try git --git "file://$scratch/repository" expressc

step "packaging"
outside "$scratch/repository" package --workspace
mkdir "$scratch/unpacked" "$scratch/.cargo"
echo '[patch.crates-io]' > "$scratch/.cargo/config.toml"
for package in express-{system,tables,parser,planner,codegen,runtime,interpreter} ifc-{releases,concepts,psets-codegen,generated} step-concepts expressc; do
    tar --extract --file "target/outside/package/$package-$version.crate" --directory "$scratch/unpacked"
    echo "$package = { path = \"$scratch/unpacked/$package-$version\" }" >> "$scratch/.cargo/config.toml"
done
rm -rf "$scratch/repository"
source_of() {
    echo "version = \"$version\""
}
try archives --path "$scratch/unpacked/expressc-$version"
echo "the packages work from outside the checkout"
