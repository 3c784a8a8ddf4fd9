#include "bench/spellings/changes.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <utility>
#include <vector>

#include "model/affine.hpp"
#include "model/interval.hpp"
#include "model/validation.hpp"

namespace conecut::bench {
namespace {

/// The old column is origin + unit * the new one.
struct Image {
  int column = 0;
  double unit = 1.0;
  double origin = 0.0;
};

std::vector<Image> identity(const Problem& problem) {
  std::vector<Image> images(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) images[j].column = j;
  return images;
}

void substitute(Problem& problem, const std::vector<Image>& images) {
  const Problem old = problem;
  const auto map = [&](std::span<Entry> terms) {
    double shift = 0.0;
    for (Entry& term : terms) {
      const Image& image = images[term.index];
      shift += term.value * image.origin;
      term = {image.column, term.value * image.unit};
    }
    std::ranges::sort(terms, {}, &Entry::index);
    return shift;
  };
  for (int j = 0; j < old.num_columns(); ++j) {
    const auto [k, unit, origin] = images[j];
    const Interval bounds = Interval{old.lower[j] - origin, old.upper[j] - origin} / unit;
    problem.lower[k] = bounds.lower;
    problem.upper[k] = bounds.upper;
    problem.integer[k] = old.integer[j];
    problem.cost[k] = old.cost[j] * unit;
    problem.cost_offset += old.cost[j] * origin;
  }
  for (int i = 0; i < old.num_rows(); ++i) {
    const double shift = map(problem.rows[i]);
    problem.row_lower[i] -= shift;
    problem.row_upper[i] -= shift;
  }
  for (int i = 0; i < old.cone_rows.size(); ++i) problem.cone_offset[i] += map(problem.cone_rows[i]);
}

/// Passes each cone's kind and entries to `edit`.
void edit_cones(Problem& problem, auto edit) {
  const Problem old = problem;
  problem.cones.clear();
  problem.cone_rows = {};
  problem.cone_offset.clear();
  for (auto [kind, start, size] : old.cones) {
    std::vector<Affine> entries;
    for (int i = start; i < start + size; ++i) entries.push_back(Affine::of_cone_row(old, i));
    edit(kind, entries);
    for (const Affine& entry : entries) problem.add_cone_row(entry.terms, entry.constant);
    problem.finish_cone(kind);
  }
}

double any_unit(std::mt19937& random) { return std::array{0.1, 0.25, 1.0, 3.0, 10.0}[random() % 5]; }

void reorder(Problem& problem, std::mt19937& random) {
  std::vector<Image> images = identity(problem);
  for (std::size_t k = images.size(); k > 1; --k) std::swap(images[k - 1], images[random() % k]);
  substitute(problem, images);
}

void change_units(Problem& problem, std::mt19937& random) {
  std::vector<Image> images = identity(problem);
  for (Image& image : images) image.unit = problem.integer[image.column] ? 1.0 : any_unit(random);
  substitute(problem, images);
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double factor = any_unit(random);
    for (Entry& term : problem.rows[i]) term.value *= factor;
    problem.row_lower[i] *= factor;
    problem.row_upper[i] *= factor;
  }
}

void complement(Problem& problem, std::mt19937& random) {
  std::vector<Image> images = identity(problem);
  for (Image& image : images) {
    if (problem.integer[image.column] && random() % 2 == 0) image = {image.column, -1.0, 1.0};
  }
  substitute(problem, images);
}

void unrotate(Problem& problem, std::mt19937& /*random*/) {
  edit_cones(problem, [](ConeKind& kind, std::vector<Affine>& entries) {
    if (std::exchange(kind, ConeKind::quadratic) != ConeKind::rotated) return;
    entries[1] = std::exchange(entries[0], entries[0].plus(1.0, entries[1])).plus(-1.0, entries[1]);
    for (Affine& entry : std::span(entries).subspan(2)) entry = entry.times(std::numbers::sqrt2);
  });
}

/// Each entry of a cone gets a column and an equation.
void name_entries(Problem& problem, std::mt19937& /*random*/) {
  edit_cones(problem, [&problem](ConeKind /*kind*/, std::vector<Affine>& entries) {
    for (Affine& entry : entries) {
      const Affine name = Affine::of_column(problem.add_column(0.0, -infinity, infinity));
      require_nonnegative(problem, std::exchange(entry, name).add(-1.0, name), 0.0);
    }
  });
}

void add_epigraph(Problem& problem, std::mt19937& /*random*/) {
  Affine excess;
  for (int j = 0; j < problem.num_columns(); ++j) excess.terms.push_back({j, -std::exchange(problem.cost[j], 0.0)});
  excess.terms.push_back({problem.add_column(1.0, -infinity, infinity), 1.0});
  require_nonnegative(problem, excess);
}

void add_slacks(Problem& problem, std::mt19937& /*random*/) {
  const SparseRows rows = std::exchange(problem.rows, {});
  for (int i = 0; i < rows.size(); ++i) {
    for (const auto& [j, value] : rows[i]) problem.rows.push(j, value);
    problem.rows.push(
        problem.add_column(0.0, std::exchange(problem.row_lower[i], 0.0), std::exchange(problem.row_upper[i], 0.0)),
        -1.0);
    problem.rows.finish_row();
  }
}

/// Half of the first row that has only binaries, with positive coefficients and an upper side.
void add_redundant_row(Problem& problem, std::mt19937& /*random*/) {
  const auto is_counted = [&problem](const Entry& term) { return is_binary(problem, term.index) && term.value > 0.0; };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto row = problem.rows[i];
    if (row.size() < 4 || problem.row_upper[i] == infinity || !std::ranges::all_of(row, is_counted)) continue;
    problem.add_row(std::vector(row.begin(), row.begin() + std::ssize(row) / 2), -infinity, problem.row_upper[i]);
    return;
  }
}

void add_tiny_cost(Problem& problem, std::mt19937& /*random*/) {
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (is_binary(problem, j)) return void(problem.cost[j] += 1e-9);
  }
}

void apply_all(Problem& problem, std::mt19937& random) {
  for (const Change& change : harmless_changes().first(harmless_changes().size() - 1)) change.apply(problem, random);
}

}  // namespace

std::span<const Change> harmless_changes() {
  static constexpr std::array changes = std::to_array<Change>({{"row", add_redundant_row},
                                                               {"cost", add_tiny_cost},
                                                               {"unrotate", unrotate},
                                                               {"names", name_entries},
                                                               {"epigraph", add_epigraph},
                                                               {"slacks", add_slacks},
                                                               {"turned", complement},
                                                               {"units", change_units},
                                                               {"order", reorder},
                                                               {"all", apply_all}});
  return changes;
}

}  // namespace conecut::bench
