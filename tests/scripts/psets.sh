#!/usr/bin/env bash
# `validate --psets` on buildingSMART's test files: a `fail` file gets a property error, and no other gets a property finding.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror
build_expressc

files=("$corpus"/psets/*.ifc)
findings "$expressc" validate "${files[@]}" --psets --format json > "$scratch/findings"
sed -n 's/^{"file":"\([^"]*\)".*"severity":"error","kind":"property".*/\1/p' "$scratch/findings" | sort -u > "$scratch/reported"
printf '%s\n' "$corpus"/psets/fail-*.ifc | sort | diff - "$scratch/reported" || fail "< is missed, and > is a false alarm"
echo "$(wc -l < "$scratch/reported") of ${#files[@]} files are reported, as they should be"
