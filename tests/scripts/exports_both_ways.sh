#!/usr/bin/env bash
# Every STEP file of the corpus, with the edition that its header names: generated code finds what `expressc validate` finds.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror

declare -A models
for model in "$corpus"/step-{exports,models}/*.stp; do
    edition=$(findings "$expressc" validate "$model" 2>&1 > /dev/null | sed -n 's/^note: .* is read as [^(]*(\([^)]*\)).*/\1/p')
    [ -n "$edition" ] || fail "no edition for $model"
    models[$edition]+=$model$'\n'
done

for edition in "${!models[@]}"; do
    step "$edition"
    mapfile -t files <<< "${models[$edition]%$'\n'}"
    "$expressc" generate "$corpus/mirror/$edition.exp" --crate --out "$scratch/$edition" 2> /dev/null
    optimised=(--config 'profile.dev.package.express-runtime.opt-level=3')
    findings outside "$scratch/$edition" run "${optimised[@]}" --example validate -- "${files[@]}" --format json |
        without_other_schemas > "$scratch/generated"
    findings "$expressc" validate "${files[@]}" --format json 2> /dev/null | without_other_schemas | cmp - "$scratch/generated"
    echo "${#files[@]} files, $(wc -l < "$scratch/generated") findings"
done
