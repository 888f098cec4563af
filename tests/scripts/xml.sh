#!/usr/bin/env bash
# The XSDs, other producers' ifcXML, and models to XML and back. With --all, every IFC4 and IFC4X3 model of the corpus.
source "$(dirname "$0")/common.sh"
need_corpus
build_expressc
need_python
export IFC_SCHEMA_DIR=$corpus/schemas/ifc

step "the XSD of IFC4 is the official one"
"$expressc" xsd "$corpus/schemas/ifc/IFC4.exp" > "$scratch/IFC4.xsd"
"$python" "$shared/tools/xsd" "$corpus/xml/IFC4_ADD2_TC1.xsd" "$scratch/IFC4.xsd"

# The next step loads that of IFC4X3.
step "other XSDs load"
"$expressc" xsd "$corpus/schemas/ifc/IFC4X3_ADD2.exp" > "$scratch/IFC4X3.xsd"
"$expressc" xsd "$corpus/schemas/step/ap214.exp" > "$scratch/ap214.xsd"
"$expressc" xsd "$shared/documents" > "$scratch/pages.xsd"
"$expressc" xsd tests/models/yard.exp > "$scratch/yard.xsd"
"$python" -c 'import sys, lxml.etree as x; [x.XMLSchema(file=path) for path in sys.argv[1:]]' "$scratch"/{ap214,pages,yard}.xsd

step "ifcXML is read and written"
"$python" tests/scripts/check_xml.py "$expressc" "$corpus" "$scratch" "$@"
