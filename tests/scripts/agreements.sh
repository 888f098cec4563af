#!/usr/bin/env bash
# `validate --agreements` on buildingSMART's test files, and on the buildings beside what the official code reports.
source "$(dirname "$0")/common.sh"
need_corpus
export EXPRESS_SCHEMA_DIR=$corpus/mirror
build_expressc

step "the test files"
"$shared/tools/agreements" "$expressc"

step "the buildings"
python3 tests/scripts/check_agreements.py "$expressc" "$corpus"
