#!/usr/bin/env bash
# Saving syncs the file, renames it, and syncs its folder.
source "$(dirname "$0")/common.sh"
build_expressc
need_package strace
strace -f -y -o "$scratch/calls" -e trace=fsync,rename,renameat,renameat2 \
    "$expressc" convert tests/models/yard.stp "$scratch/copy.stp" --schema tests/models/yard.exp
calls=$(tr -d '\n' < "$scratch/calls")
[[ $calls == *"fsync("*"<$(realpath "$scratch")/"*rename*"fsync("*"<$(realpath "$scratch")>)"* ]] || fail "$calls"
