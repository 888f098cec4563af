#!/usr/bin/env bash
# Model views: the small cases, and xBim's expected results.
source "$(dirname "$0")/common.sh"
need_corpus
need_python
build_expressc
export EXPRESS_SCHEMA_DIR=$corpus/mirror

"$shared/tools/cases" "$expressc" --topic views
"$python" tests/scripts/check_views.py "$expressc" "$corpus/views" "$scratch"
