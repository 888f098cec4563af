#!/usr/bin/env bash
# The forms that Part 21 files have, and the strict reading against a peer's. With --all, the large odd files too.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
need_python

step "the cases"
for topic in files reported specifications; do
    python3 "$shared/tools/cases" "$expressc" --topic $topic
done

step "--strict agrees with simple_spf"
size=$([ "${1:-}" = --all ] && echo 100M || echo 64k)
mapfile -t odd < <(find -L "$corpus/odd" -type f -size "-$size" | sort)
"$python" tests/scripts/check_strict.py "$expressc" "$corpus/schemas/ifc/IFC4.exp" "${odd[@]}"
