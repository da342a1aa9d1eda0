#!/bin/sh
# Copies the crate to a folder of its own, without what only its tests and the other bindings need.
# Cargo then drops their crates from the copy of the lock file, and keeps the other versions.
#
# usage: stage-core.sh CRATE FOLDER
set -eu

rm -rf "$2"
mkdir -p "$2"
cp -RL "$1/src" "$1/Cargo.lock" "$2"
awk '/^\[/ { keep = /^\[((package|lib|features|dependencies)[].]|profile\.release])/ } keep' \
    "$1/Cargo.toml" >"$2/Cargo.toml"
# Keeps cargo from looking for a workspace in the folders above.
echo '[workspace]' >>"$2/Cargo.toml"
