#!/usr/bin/env bash
# Follows docs/tutorial.md: saves its files, runs its commands, and looks for each line of output that it shows.
source "$(dirname "$0")/common.sh"
build_expressc
page=$root/docs/tutorial.md
export PATH=$(dirname "$expressc"):$PATH CARGO_TARGET_DIR=$root/target/outside CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0

# block FENCE LANGUAGE: the text of the page's blocks in that language.
block() {
    sed -n "/^$1$2\$/,/^$1\$/{//!p}" "$page"
}

cd "$scratch"
block '````' markdown > fleet.md
block '```' text > vans.stp
cargo new --quiet --vcs none report
block '```' toml | tail -n +2 >> report/Cargo.toml
block '```' rust,ignore > report/src/main.rs

while IFS= read -r line; do
    case $line in
        '$ '*) findings ${line#$ } > output 2>&1 || { cat output; fail "$line"; } ;;
        *) grep -qxF -- "$line" output || { cat output; fail "no \"$line\""; } ;;
    esac
done < <(block '```' console)
[ "$(diff vans.stp unloaded.stp | grep -c '^>')" = 1 ] || fail "more than one record has changed"
