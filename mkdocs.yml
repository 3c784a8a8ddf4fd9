# ./dev site builds the manual. The home page is README.md; see tools/manual/links.py.
site_name: conecut
site_dir: build/site
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false # it would be fetched from elsewhere
hooks: [tools/manual/links.py]

strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Tutorial: tutorial/index.md
  - How to:
      - how-to/install.md
      - how-to/fast-models.md
      - how-to/other-solvers.md
      - how-to/cvxpy.md
      - how-to/ampl.md
      - how-to/pulp.md
      - how-to/risk-measures.md
      - how-to/infeasibility.md
      - how-to/certificates.md
      - how-to/limits.md
      - how-to/checkpoints.md
      - how-to/parallel.md
      - how-to/plugin-guide.md
      - how-to/compare.md
      - how-to/plots.md
      - how-to/manual.md
  - Reference:
      - reference/cpp-api.md
      - reference/c-api.md
      - reference/python.md
      - reference/command-line.md
      - reference/options.md
      - reference/formats.md
      - reference/certificate-format.md
      - reference/numerics.md
      - reference/duals.md
      - reference/constraints.md
      - reference/plugins.md
      - reference/toolkit.md
  - Methods:
      - methods/index.md
      - methods/architecture.md
      - methods/benchmarks.md
      - methods/engines.md
      - methods/interior-point.md
      - methods/warm-starts.md
      - methods/simplex.md
      - methods/quadratics.md
      - methods/cardinality.md
      - methods/cones.md
      - methods/p-order-cones.md
      - methods/presolve.md
      - methods/perspectives.md
      - methods/symmetry.md
      - methods/conflicts.md
      - methods/cuts.md
      - methods/disjunctive-cuts.md
      - methods/lift-and-project.md
      - methods/polymatroid-cuts.md
      - methods/binary-symmetric-cuts.md
      - methods/heuristics.md
      - methods/conic-rounding.md
      - methods/mean-risk.md
