#!/usr/bin/env bash
# Installs into a temporary prefix, and builds and runs clients from there.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix
version=$(cargo pkgid | sed 's/.*[#@]//')
warnings=(-Wall -Wextra -Werror -pedantic)

fail() {
    echo "install: $*" >&2
    exit 1
}

# usage: run PROGRAM LINKAGE
run() {
    local needs=static
    if [[ $(readelf -d "$1") == *'[libcoord.so.0]'* ]]; then needs=shared; fi
    [ "$needs" = "$2" ] || fail "$1 is linked $needs, not $2"
    local printed
    printed=$("$1") || fail "$1 failed"
    [ "$printed" = "$version" ] || fail "$1 reports version $printed, not $version"
}

# Staged and then moved, as a package is, so no file may refer to the stage.
make -s install DESTDIR="$work/stage" PREFIX="$prefix"
[ ! -e "$prefix" ] || fail "DESTDIR was ignored"
mv "$work/stage$prefix" "$prefix"
[ -z "$(find "$work/stage" ! -type d)" ] || fail "files were put outside PREFIX"
diff -r bindings/sas/macros "$prefix/share/coord/sas/macros"
[ "$("$prefix/bin/samplecoord" --version)" = "samplecoord $version" ] || fail "the program does not run"

for library in target/release/libcoord.so "$prefix/lib/libcoord.so"; do
    nm -D --defined-only "$library" | awk '{ print $3 }' | LC_ALL=C sort |
        diff tests/install/exports.txt - ||
        fail "$library differs from tests/install/exports.txt; list a new export, and name a removed one in CHANGELOG.md"
done
! grep -v '^coord_' tests/install/exports.txt || fail "an export does not begin with coord_"

# The manual says what a build on Debian 12 needs. A later glibc has later versions of more symbols.
if [ "$(getconf GNU_LIBC_VERSION 2>/dev/null)" = "glibc 2.36" ]; then
    for built in "$prefix/lib/libcoord.so" "$prefix/bin/samplecoord"; do
        needed=$(objdump -T "$built" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -1)
        [ "$needed" = GLIBC_2.34 ] || fail "$built needs $needed, and RHEL 9 has only 2.34"
    done
fi

export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
pkg-config --exact-version="$version" coord || fail "coord.pc does not have version $version"
read -ra shared < <(pkg-config --cflags --libs coord)
read -ra static < <(pkg-config --cflags --libs --static coord)
client=tests/install/client.c
cc -std=c99 "${warnings[@]}" $client -o "$work/c" "${shared[@]}" -Wl,-rpath,"$prefix/lib"
run "$work/c" shared
c++ -std=c++11 "${warnings[@]}" -x c++ $client -o "$work/cpp" "${shared[@]}" -Wl,-rpath,"$prefix/lib"
run "$work/cpp" shared
cc -std=c99 "${warnings[@]}" $client -o "$work/static" "${static[@]/#-lcoord/-l:libcoord.a}"
run "$work/static" static

# The CMake package also survives a move of the prefix.
mv "$prefix" "$work/moved prefix"
cmake -S tests/install -B "$work/cmake" -DCMAKE_PREFIX_PATH="$work/moved prefix" \
    -DEXPECTED_VERSION="$version" >/dev/null
cmake --build "$work/cmake" >/dev/null
run "$work/cmake/shared" shared
run "$work/cmake/static" static
[[ $("$work/cmake/cpp") == "expected overlap 2."* ]] || fail "the C++ example failed"

echo "install: ok"
