#!/usr/bin/env bash
# portable.sh SDIST FOLDER [PYTHON...] builds manylinux_2_28 wheels beside the sdist, with tools that it keeps in FOLDER.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
sdist=$1 folder=$2
shift 2
(($#)) || set -- 3.12 3.11

# environment NAME MICROMAMBA_ARGS...
environment() {
  local prefix=$folder/$1
  [[ -f $prefix/request && $(<"$prefix/request") == "$*" ]] && return
  rm -rf "$prefix"
  micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "${@:2}"
  echo "$*" >"$prefix/request"
}

# The names and the pins are those of conda/, so the two builds share their compiled objects.
environment build_env gxx_linux-64=12.4 sysroot_linux-64=2.28
environment host libcholmod=5.3.1 'libblas=*=*openblas' openblas=0.3.34 nauty=2.8.9 gmp=6.3.0 fmt=9.1.0 cli11=2.3.2 \
  zlib bzip2 liblzma-devel
# The newest C++ library that manylinux_2_28 may rely on.
environment runtime --no-deps libstdcxx-ng=7.3.0

export CXX=$folder/build_env/bin/x86_64-conda-linux-gnu-c++ CC=$folder/build_env/bin/x86_64-conda-linux-gnu-cc
export CMAKE_PREFIX_PATH=$folder/host CCACHE_BASEDIR=$folder
unset CFLAGS CXXFLAGS
# Only what the old C++ library lacks is linked statically. So exceptions and streams are those of the system's, which
# plugins and NumPy use too.
export LDFLAGS="-static-libstdc++ -Wl,--exclude-libs,libstdc++.a"

for version in "$@"; do
  environment "python$version" "python=$version" pip
  python=$folder/python$version/bin/python
  "$python" -m pip install --quiet --root-user-action ignore -c "$here/../requirements.txt" nanobind scikit-build-core
  rm -rf "$folder/work"
  mkdir "$folder/work"
  tar -xf "$sdist" -C "$folder/work" --strip-components 1
  "$python" -m pip wheel "$folder/work" --quiet --no-deps --no-build-isolation -w "$folder/work/bare" \
    -Cbuild-dir=build/wheel -Ccmake.define.CMAKE_CXX_STANDARD_LIBRARIES="$folder/runtime/lib/libstdc++.so"
  AUDITWHEEL_LD_LIBRARY_PATH=$folder/host/lib auditwheel repair --plat manylinux_2_28_x86_64 --only-plat \
    -w "$folder/work/repaired" "$folder"/work/bare/*.whl 2>&1 | tail -n 1 >&2
  python "$here/licences.py" "$folder"/work/repaired/*.whl --conda "$folder/host"
  mv -v "$folder"/work/repaired/*.whl "$(dirname "$sdist")" >&2
done
