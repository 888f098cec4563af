#!/usr/bin/env bash
# The forms that Part 21 files have, the strict reading against a peer's, and saving. With --all, the large odd files too.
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

step "saving syncs the file, renames it, and syncs its folder"
need_package strace
strace -f -y -o "$scratch/calls" -e trace=fsync,rename,renameat,renameat2 \
    "$expressc" convert tests/models/yard.stp "$scratch/copy.stp" --schema tests/models/yard.exp
calls=$(tr -d '\n' < "$scratch/calls")
[[ $calls == *"fsync("*"<$(realpath "$scratch")/"*rename*"fsync("*"<$(realpath "$scratch")>)"* ]] || fail "$calls"
