#!/bin/sh
# Builds build/libcoord.a. Makevars runs it in src, and its arguments go to cargo.
set -eu
PATH="$PATH:$HOME/.cargo/bin"

sh ../tools/stage-core.sh core build
cd build
# The release tarball brings its crates. A checkout fetches them.
if [ -f ../core/vendor.tar.xz ]; then
    "${R_HOME}/bin/Rscript" --vanilla -e 'untar("../core/vendor.tar.xz", tar = "internal")'
    export CARGO_HOME="$PWD/home"
    set -- "$@" --offline --config 'source.crates-io.replace-with="vendor"' \
        --config 'source.vendor.directory="vendor"'
fi
cargo rustc --lib --release --crate-type staticlib --jobs 2 --target-dir target \
    --config profile.release.lto=true "$@"
find target -name libcoord.a -exec cp {} . \;
