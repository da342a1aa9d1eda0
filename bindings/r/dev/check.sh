#!/usr/bin/env bash
# Runs R CMD check, and fails on a warning too. It leaves the package installed in
# FOLDER/samplecoord.Rcheck.
#
# usage: check.sh TARBALL FOLDER [OPTION...]
set -euo pipefail

tarball=$1
folder=$2
shift 2

# An empty repository, so that the check does not wait for one that is out of reach.
mkdir -p "$folder/repository/src/contrib"
touch "$folder/repository/src/contrib/PACKAGES"
echo "options(repos = c(CRAN = 'file://$(cd "$folder" && pwd)/repository'))" >"$folder/profile.R"

# In the C locale the check warns that it cannot switch to en_US.UTF-8.
export LC_ALL=C.UTF-8
R_PROFILE_USER=$(realpath "$folder/profile.R") NOT_CRAN=true _R_CHECK_TESTS_NLINES_=0 \
    R CMD check --no-manual --output="$folder" "$@" "$tarball"
grep '^\[ FAIL' "$folder/samplecoord.Rcheck/tests/testthat.Rout" | tail -n 1
! grep -q '^Status:.*WARNING' "$folder/samplecoord.Rcheck/00check.log"
