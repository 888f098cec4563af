#!/usr/bin/env bash
# Explanations on the cases, and the known defects of STEP.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
export IFC_SCHEMA_DIR=$corpus/mirror EXPRESS_SCHEMA_DIR=$corpus/mirror

step "the cases"
"$shared/tools/cases" "$expressc" --topic explain

step "a known defect of a STEP schema is counted apart, and waived"
part=$corpus/step-exports/ansys-hoops-twocars.stp
expect "(1 from known defects of the schema)" findings "$expressc" validate "$part"
expect "1 waived" findings "$expressc" validate "$part" --allow-known-defects
