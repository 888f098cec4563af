#!/usr/bin/env bash
# Published schemas: the small cases, an independent validator's findings, the flawed schemas, and long forms.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
modules=$corpus/schemas/iso/modules

step "the cases"
"$shared/tools/cases" "$expressc" --topic schemas
for topic in debug lints hints; do "$shared/tools/cases" "$expressc" --topic $topic; done

step "what an independent validator finds in four AP242 files"
oracle=$corpus/step-exports/oracle
"$shared/tools/conformance" --expected "$oracle/expected.jsonl" -- \
    "$expressc" validate '{model}' --schema "$oracle/ap242e4-patched.exp" --format json

step "one model, for which only some code is compiled, has the findings that it has among others"
exports=("$corpus"/step-{exports,models}/*.stp)
validate() {
    EXPRESS_SCHEMA_DIR=$corpus/mirror findings "$expressc" validate "$@" --format json 2> /dev/null
}
validate "${exports[@]}" > "$scratch/together"
[ -s "$scratch/together" ] || fail "no findings to compare"
# With a cache, all the code would be compiled for it.
for model in "${exports[@]}"; do EXPRESSC_CACHE_DIR=/dev/null validate "$model"; done | cmp - "$scratch/together"

step "the lints find in the published schemas just the flaws that have been read"
lints="unset-variable|missing-return|index-out-of-bounds|compared-with-unset|derived-cycle|always-true|constant-condition"
lints+="|unused-query-variable|repeated-label"
hits=$(for schema in "$corpus"/mirror/*.exp; do "$expressc" check "$schema" 2>&1; done | grep -cE "^warning\[($lints)\]")
[ "$hits" = 83 ] || fail "the lints have $hits hits; read those that are new or gone"

step "only real errors are refused, and --keep-going passes those"
for schema in "$corpus"/schemas/flawed/*.exp; do
    case $schema in
        */10303-203-aim-long.exp) expect " 0 errors" "$expressc" check "$schema" ;;
        *) expect "going on past" "$expressc" generate "$schema" --keep-going --out "$scratch/flawed" ;;
    esac
done

# same OLD NEW: `diff` finds nothing.
same() {
    "$expressc" diff "$1" "$2" > "$scratch/diff" 2> /dev/null
    [ ! -s "$scratch/diff" ] || { head -n 30 "$scratch/diff"; fail "the long form of $1 differs from it"; }
}

step "the long form of a long form"
for schema in "$corpus"/mirror/*.exp "$modules"/*_lf-*.exp; do
    "$expressc" dump "$schema" --format express > "$scratch/long.exp" 2> /dev/null
    same "$schema" "$scratch/long.exp"
done

step "AP239's ARM against ISO's own long form"
# Four of its modules are in the corpus twice.
editions=()
for file in 1004-arm-elemental_geometric_shape 1006-arm-foundation_representation 1105-arm-multi_linguism 1251-arm-interface; do
    editions+=(--include "$modules/10303-$file.exp")
done
"$expressc" dump "$modules"/10303-0439-arm-*.exp "${editions[@]}" --include "$modules" --format express > "$scratch/ours.exp"
"$expressc" dump "$scratch/ours.exp" --format express > "$scratch/long.exp"
same "$scratch/ours.exp" "$scratch/long.exp"
# ISO's is in the first edition of EXPRESS, so renamed attributes and extensions are written differently.
expect "0 declarations added, 0 removed, 59 changed" "$expressc" diff "$modules"/10303-0439-arm_lf-*.exp "$scratch/ours.exp"

step "the smallest schema around an entity"
for pair in IFC4:IfcWall ap214e3:advanced_face ap242e4:product_definition; do
    "$expressc" dump "$corpus/mirror/${pair%:*}.exp" --format express --only "${pair#*:}" > "$scratch/small.exp" 2> /dev/null
    expect " 0 errors" "$expressc" check "$scratch/small.exp"
done
