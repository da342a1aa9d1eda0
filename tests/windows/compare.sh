#!/usr/bin/env bash
# Runs the C clients and the SAS-style calls on Linux and under Wine, and compares their draws.
# Then it races and kills the writers of a register's file under Wine.
#
# usage: compare.sh DLL_FOLDER SO_FOLDER CFLAG..., from the top of the repository
set -euo pipefail

windows=$PWD/$1
linux=$PWD/$2
flags=("${@:3}")
mingw=x86_64-w64-mingw32
work=$windows/test
export WINEPREFIX=$windows/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
# A saved register has the log, and is compared byte by byte.
export SAMPLECOORD_LOG_TIME=2026-03-01T09:30:00Z SAMPLECOORD_LOG_USER=test

mkdir -p "$work"
cp "$windows/coord.dll" "$work"
$mingw-gcc -shared "${flags[@]}" tests/windows/bcryptprimitives.c -ladvapi32 \
    -o "$work/bcryptprimitives.dll"

nm -D --defined-only "$linux/libcoord.so" | awk '{ print $NF }' | LC_ALL=C sort >"$work/exports"
$mingw-objdump -p "$work/coord.dll" | sed -n '/Ordinal\/Name Pointer/,/^$/p' |
    awk '/^\t\[/ { print $NF }' | LC_ALL=C sort | diff "$work/exports" -

for client in client register; do
    cc "${flags[@]}" tests/c/$client.c -o "$work/$client" -L"$linux" -lcoord -Wl,-rpath,"$linux" -lm
    $mingw-gcc "${flags[@]}" tests/c/$client.c -o "$work/$client.exe" "$windows/libcoord.dll.a"
    "$work/$client" >"$work/$client.linux"
    wine "$work/$client.exe" >"$work/$client.windows"
done

cc "${flags[@]}" tests/sas/calls.c -o "$work/calls" -ldl -lm
$mingw-gcc "${flags[@]}" tests/sas/calls.c -o "$work/calls.exe"
"$work/calls" "$linux/libcoord.so" >"$work/calls.linux"
wine "$work/calls.exe" coord.dll >"$work/calls.windows"

for program in client register calls; do
    diff --strip-trailing-cr "$work/$program.linux" "$work/$program.windows"
    echo "$program: the same $(wc -l <"$work/$program.linux") lines on Linux and under Wine"
done

$mingw-gcc "${flags[@]}" tests/file/races.c -o "$work/races.exe" "$windows/libcoord.dll.a"
(cd "$work" && wine races.exe races.coord)
