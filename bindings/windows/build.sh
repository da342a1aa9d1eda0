#!/usr/bin/env bash
# Builds coord.dll and its import library for 64-bit Windows, with MinGW.
#
# usage: build.sh FOLDER, from the top of the repository
set -euo pipefail

folder=$1
triple=x86_64-pc-windows-gnu
build=(rustc --release --lib --crate-type cdylib --target "$triple" --target-dir "$folder/cargo")

tests/require.sh x86_64-w64-mingw32-gcc=gcc-mingw-w64-x86-64
if [ -d "$(rustc --print target-libdir --target "$triple")" ]; then
    "${CARGO:-cargo}" "${build[@]}"
else
    echo "Rust lacks the target $triple (rustup target add $triple)."
    echo "Building its standard library from Debian's sources instead."
    tests/require.sh /usr/bin/rustc=rustc-web /usr/bin/cargo=cargo-web /usr/lib/rustlib/src=rust-web-src
    RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc /usr/bin/cargo "${build[@]}" -Zbuild-std=std,panic_unwind
fi

cp "$folder/cargo/$triple/release/"{coord.dll,libcoord.dll.a} "$folder"
echo "Built $folder/coord.dll and its import library $folder/libcoord.dll.a"
