#!/usr/bin/env bash
# A slow sweep, outside CI: every published schema generates a crate that `cargo check` passes without a warning, with
# --keep-going only where `check` finds an error. Given files, it takes those in place of the mirror and the flawed ones.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
[ $# -gt 0 ] || set -- "$corpus"/schemas/flawed/*.exp "$corpus"/mirror/*.exp

for schema; do
    options=()
    "$expressc" check "$schema" > /dev/null 2>&1 || options=(--keep-going)
    step "$(basename "$schema") ${options[*]}"
    # One name for all, so that each crate takes the place of the last in the target folder.
    rm -rf "$scratch/published"
    expect "wrote" "$expressc" generate "$schema" "${options[@]}" --crate --out "$scratch/published"
    outside "$scratch/published" check --all-targets 2>&1 | tee "$scratch/output"
    [ ! -s "$scratch/output" ] || fail "$schema gives warnings"
done
