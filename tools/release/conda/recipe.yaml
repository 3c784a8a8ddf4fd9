# `./dev conda` builds this with rattler-build.
package:
  name: conecut
  version: 0.1.0

source:
  path: ${{ env.get("CONECUT_SDIST") }}

build:
  number: 0
  script: build.sh

requirements:
  build:
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake 3.25.*  # as for the portable wheel, whose cached objects this build reuses
    - ninja
  host:
    - python
    - pip
    - nanobind >=2.12
    - scikit-build-core >=1.1
    - libcholmod 5.3.1.*
    - libamd
    - openblas 0.3.34.*
    - libblas * *openblas
    - nauty 2.8.9.*
    - gmp 6.3.0.*
    - fmt 9.1.0.*
    - cli11 2.3.2.*
    - zlib
    - bzip2
    - liblzma-devel
  run:
    - python
    - numpy >=1.26
    - libopenblas

tests:
  - script:
      - conecut solve instances/samples/knapsack_20.cbf --quiet
      - python examples/branching_rule.py
      - test -f "$(python -m conecut --prefix)/lib/cmake/conecut/conecutConfig.cmake"
    files:
      source:
        - instances/samples/knapsack_20.cbf
        - examples/branching_rule.py

about:
  summary: Solver for mixed-integer conic programs
  license: MIT
  license_file: LICENSE
