#!/usr/bin/env bash
# Builds and runs a program that depends on the crate: as packaged, and by a git URL.
set -euo pipefail
cd "$(dirname "$0")/../.."

root=$PWD
work=$root/target/crate
export CARGO_TARGET_DIR=$work/target
rm -rf "$work"/{package,repository,client} "$CARGO_TARGET_DIR/package"
mkdir -p "$work"/{package,repository,client/src}

# usage: depend_on SOURCE
depend_on() {
    cp tests/install/client.rs "$work/client/src/main.rs"
    cp Cargo.lock "$work/client"
    cat >"$work/client/Cargo.toml" <<TOML
[package]
name = "client"
edition = "2021"

[dependencies]
samplecoord = { $1 }

[profile.dev]
debug = false

[workspace]
TOML
    cargo run --quiet --manifest-path "$work/client/Cargo.toml"
}

cargo package --quiet --allow-dirty --no-verify
tar -xzmf "$CARGO_TARGET_DIR"/package/samplecoord-*.crate -C "$work/package" --strip-components=1
depend_on "path = '$work/package'"

# A repository of the files as they are now, committed or not. With fixed dates the same files make
# the same commit, which cargo then neither fetches nor builds again.
tar -c --exclude=./target --exclude=./.git . | tar -x -C "$work/repository"
export GIT_{AUTHOR,COMMITTER}_{NAME=test,EMAIL=test@example.invalid,DATE=2000-01-01T00:00:00Z}
git -C "$work/repository" init --quiet
git -C "$work/repository" add --all
git -C "$work/repository" commit --quiet --no-gpg-sign --message "Hold the files under test"
depend_on "git = 'file://$work/repository'"

echo "crate: ok"
