#!/usr/bin/env bash
# check.sh CHECK CHECKOUT BUILD uses a finished build as a user would, in a scratch folder outside the checkout.
set -euo pipefail

checkout=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
set -x

# solves PROGRAM: the largest x + y over the integers with |(x, y)| <= 5 is 7, at (3, 4).
solves() {
  cat >disc.lp <<'END'
Maximize
 sum: x + y
Subject To
 disc: [ x ^ 2 + y ^ 2 ] <= 25
General
 x y
End
END
  "$1" solve disc.lp --json result.json
  grep -E '"status": *"optimal"' result.json
  grep -E '"objective": *7(\.0*)?,' result.json
}

# The installed files can move, and name neither the checkout nor a dependency's CMake package.
installed() {
  "$CMAKE" --install "$build" --prefix "$scratch/staged"
  mv staged prefix
  if grep -rIF "$checkout/" prefix; then return 1; fi
  cp -r "$checkout/examples" examples
  "$CMAKE" -S examples -B consumer -DCMAKE_PREFIX_PATH="$scratch/prefix" -DCMAKE_DISABLE_FIND_PACKAGE_{fmt,Eigen3}=ON
  "$CMAKE" --build consumer --target example_modelling
  "$CTEST" --test-dir consumer --no-tests=error --output-on-failure -R example_modelling

  rm -r prefix/lib*
  solves prefix/bin/conecut
}

# A project that embeds conecut needs only what the library needs, and installs nothing of it.
embedded() {
  "$CMAKE" -S "$checkout/tests/package/embedding" -B consumer -DCHECKOUT="$checkout" -DCMAKE_BUILD_TYPE= \
    -DCMAKE_DISABLE_FIND_PACKAGE_{doctest,CLI11,nlohmann_json,Eigen3}=ON
  "$CMAKE" --build consumer --target user_source
  "$CMAKE" --install consumer --prefix "$scratch/prefix"
  [[ ! -e prefix ]]
}

archives() {
  "$CPACK" --config "$build/CPackConfig.cmake" -B "$scratch"
  tar -xf conecut-*.tar.gz
  solves conecut-*/bin/conecut
  if command -v dpkg-shlibdeps; then
    dpkg-deb --field conecut_*.deb Depends | grep libcholmod | grep libopenblas
    dpkg-deb --extract conecut_*.deb root
    solves root/usr/bin/conecut
  fi
}

"$1"
