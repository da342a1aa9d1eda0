#!/usr/bin/env bash
# Puts the core's crates in a copy of the package, and credits their authors.
#
# usage: vendor.sh PACKAGE
set -euo pipefail

package=$(cd "$1" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

sh "$package/tools/stage-core.sh" "$package/src/core" "$stage/core"
cd "$stage/core"
cargo vendor --quiet --respect-source-config >/dev/null
cp Cargo.lock "$package/src/core/Cargo.lock"
tar --format=ustar -cJf "$package/src/core/vendor.tar.xz" vendor

mkdir -p "$package/inst"
cargo metadata --format-version 1 >metadata.json
Rscript --vanilla "$package/dev/authors.R" metadata.json >"$package/inst/AUTHORS"
