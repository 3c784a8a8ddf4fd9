// Times the steps before the search on a model, and on ten copies of it side by side.

#include <fmt/core.h>
#include <unistd.h>

#include <exception>

#include "bcc/limits.hpp"
#include "conecut/files.hpp"
#include "presolve/presolve.hpp"
#include "presolve/structure/binary_symmetric/weak_coupling.hpp"
#include "presolve/structure/perspective/reformulation.hpp"
#include "presolve/structure/switched_norms.hpp"
#include "presolve/units.hpp"

namespace conecut {
namespace {

Problem side_by_side(const Problem& one, int copies) {
  Problem all;
  for (int copy = 0; copy < copies; ++copy) {
    const auto shifted = [first = all.num_columns()](std::span<const Entry> row) {
      std::vector<Entry> terms(row.begin(), row.end());
      for (Entry& term : terms) term.index += first;
      return terms;
    };
    for (int j = 0; j < one.num_columns(); ++j) all.add_column(one.cost[j], one.lower[j], one.upper[j], one.integer[j]);
    for (int i = 0; i < one.num_rows(); ++i) all.add_row(shifted(one.rows[i]), one.row_lower[i], one.row_upper[i]);
    for (const auto [kind, start, size] : one.cones) {
      for (int i = start; i < start + size; ++i) all.add_cone_row(shifted(one.cone_rows[i]), one.cone_offset[i]);
      all.finish_cone(kind);
    }
  }
  return all;
}

void measure(const Problem& problem) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("conecut-growth-{}.cbf", getpid());
  write_model(Model(problem), path);
  const bcc::Stopwatch clock;
  const Model model = read_model(path);
  const double read = clock.seconds();

  const auto natural = presolve::in_natural_units(model.problem());
  presolve::Result presolved = presolve::run(natural ? natural->problem : model.problem(), {});
  const double reduced = clock.seconds();

  presolve::perspective::reformulate(presolved.problem, presolved.postsolve);
  std::int64_t work = 0;
  presolve::find_switched_norms(presolve::Structure(presolved.problem),
                                {presolved.problem.lower, presolved.problem.upper}, work);
  presolve::binary_symmetric::find_weak_coupling(presolved.problem);
  fmt::print("{:>9} nonzeros: reading {:.3f} s, presolve {:.3f} s, detection {:.3f} s\n",
             problem.rows.nonzeros() + problem.cone_rows.nonzeros(), read, reduced - read, clock.seconds() - reduced);
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace conecut

int main(int argc, char** argv) try {
  for (const char* path : std::span(argv, argc).subspan(1)) {
    fmt::print("{}\n", path);
    const conecut::Model model = conecut::read_model(path);
    for (const int copies : {1, 10}) conecut::measure(conecut::side_by_side(model.problem(), copies));
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
