#!/usr/bin/env bash
# The STEP protocols: all six check, and AP214 compiles without a warning and finds what `expressc validate` finds.
# With --all, the other five and two ISO modules compile too.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
protocols=$corpus/schemas/step

# compiles NAME INPUT…
compiles() {
    step "compiling $1"
    "$expressc" generate "${@:2}" --crate --out "$scratch/$1"
    if grep -q Rule::LeftOut "$scratch/$1"/src/schemas/*/tables.rs; then fail "$1 has a rule left out"; fi
    outside "$scratch/$1" clippy --all-targets -- --deny warnings
}

# agrees PROTOCOL MODEL…
agrees() {
    step "identical findings both ways for $1"
    local optimised=(--config 'profile.dev.package.express-runtime.opt-level=3')
    findings outside "$scratch/$1" run "${optimised[@]}" --example validate -- "${@:2}" --format json > "$scratch/generated"
    findings "$expressc" validate "${@:2}" --schema "$protocols/$1.exp" --format json > "$scratch/interpreted"
    [ -s "$scratch/generated" ] || fail "no findings to compare"
    cmp "$scratch/generated" "$scratch/interpreted"
    if grep -E '"kind":"(syntax|entity|not-evaluated)"' "$scratch/generated"; then fail "a model was not checked whole"; fi
}

for schema in "$protocols"/*.exp; do
    expect " 0 errors" "$expressc" check "$schema"
done
compiles ap214 "$protocols/ap214.exp"
agrees ap214 "$corpus"/step-models/*-214.stp

if [ "${1-}" = --all ]; then
    for protocol in ap203 ap209 ap239 ap242 pdm; do
        compiles "$protocol" "$protocols/$protocol.exp"
    done
    agrees ap209 "$corpus"/step-models/ATS*.stp
    modules=$corpus/schemas/iso/modules
    compiles approval "$modules/10303-1012-arm-approval.exp" --include "$modules"
    compiles structure "$modules/10303-1156-arm-Product_structure_and_classification.exp" --include "$modules"
fi
