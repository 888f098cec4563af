#!/usr/bin/env bash
# The HTML report in a browser.
source "$(dirname "$0")/common.sh"
build_expressc
need_package chromium
timeout 300 python3 tests/scripts/report.py "$expressc"
