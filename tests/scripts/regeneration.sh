#!/usr/bin/env bash
# Adding, editing or removing a file in schemas/ changes the bindings on the next build, and no change regenerates nothing.
source "$(dirname "$0")/common.sh"

copy=$scratch/copy
mkdir "$copy"
git ls-files -z | tar --null --files-from - --create | tar --extract --directory "$copy"

# uses CODE: whether a program with this in its main function compiles.
uses() {
    new_crate user "[dependencies]\nifc-generated = { path = \"$copy\", default-features = false }" <<< "fn main() { $1 }"
    outside "$scratch/user" check --message-format json-render-diagnostics > "$scratch/built" 2> "$scratch/errors"
}
compiles() {
    uses "$1" || { cat "$scratch/errors"; fail "this does not compile: $1"; }
}
is_unknown() {
    if uses "$1" || ! grep -qE 'E04(25|32|33)|E0599' "$scratch/errors"; then cat "$scratch/errors"; fail "this is not unknown: $1"; fi
}
# Whether the last build found nothing to do for the library, as it would have after a run of build.rs.
was_fresh() {
    grep -q '"name":"ifc_generated".*"fresh":true' "$scratch/built"
}

step "no change"
compiles 'let _ = ifc_generated::ifc_core::Model::new();'
compiles 'let _ = ifc_generated::ifc_core::Model::default();'
was_fresh || fail "build.rs ran again"

step "adding, editing and removing"
size='let _ = ifc_generated::rods::Rod::SIZE;'
colour='let _ = ifc_generated::rods::Rod::COLOUR;'
is_unknown "$size"
echo 'SCHEMA any_name; ENTITY rod; size : REAL; END_ENTITY; END_SCHEMA;' > "$copy/schemas/rods.exp"
compiles "$size"
! was_fresh || fail "a new run of build.rs does not show"
is_unknown "$colour"
sed -i 's/size : REAL;/& colour : STRING;/' "$copy/schemas/rods.exp"
compiles "$colour"
rm "$copy/schemas/rods.exp"
is_unknown "$size"

step "bindings of another version say first of all what to do"
for stale in "$(cat tests/released/saved/rods.rs.txt)" "$(cat tests/released/d5d3fb2/saved/rods.rs.txt)" \
    'express_runtime::support::require_version!(99);'; do
    new_crate stale "[dependencies]\nexpress-runtime = { path = \"$copy/runtime\" }" <<< "$stale fn main() {}"
    if outside "$scratch/stale" check 2> "$scratch/errors"; then fail "stale bindings compile"; fi
    grep -m 1 ^error "$scratch/errors" | grep -q "generate them again" || { cat "$scratch/errors"; fail "no advice"; }
done
