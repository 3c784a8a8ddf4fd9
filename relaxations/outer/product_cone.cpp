#include "relaxations/outer/product_cone.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cones/norm_view.hpp"

namespace conecut::bcc {
namespace {

constexpr double smallest_product = 1e-3;  // violations of a smaller cone are measured against this

/// The cone row in binaries of which at most one is set, if it is such a form or a column that equals one.
std::optional<Affine> as_choice(const presolve::Structure& structure, int cone_row) {
  const Problem& problem = structure.problem();
  const Affine head = Affine::of_cone_row(problem, cone_row);
  if (structure.is_choice(head.terms)) return head;
  if (head.terms.size() != 1) return std::nullopt;
  const auto [column, scale] = head.terms[0];
  for (const auto& [row, pivot] : structure.columns()[column]) {
    if (problem.row_lower[row] != problem.row_upper[row]) continue;
    Affine choice{{}, head.constant + scale * problem.row_upper[row] / pivot};
    for (const Entry& term : problem.rows[row]) {
      if (term.index != column) choice.terms.push_back({term.index, -scale * term.value / pivot});
    }
    if (structure.is_choice(choice.terms)) return choice;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::optional<ProductCone>> ProductCone::find_in(const presolve::Structure& structure) {
  const Problem& problem = structure.problem();
  std::vector<std::optional<ProductCone>> found(problem.num_cones());
  for (int k = 0; k < problem.num_cones(); ++k) {
    const auto [kind, start, size] = problem.cones[k];
    if (as_norm(kind) != rotated_norm || size < 3) continue;
    const auto first = as_choice(structure, start);
    const auto second = first ? as_choice(structure, start + 1) : std::nullopt;
    if (!second) continue;
    ProductCone& cone = found[k].emplace();
    cone.first_ = levels_of(*first);
    cone.second_ = levels_of(*second);
    for (int i = start + 2; i < start + size; ++i) cone.tail_.push_back(Affine::of_cone_row(problem, i));
  }
  return found;
}

ProductCone::Levels ProductCone::levels_of(const Affine& head) {
  const auto root_of = [](double value) { return std::sqrt(std::numbers::sqrt2 * std::max(value, 0.0)); };
  Levels levels{{root_of(head.constant), {{}, 1.0}}};
  for (const auto& [column, value] : head.terms) {
    levels.front().share.terms.push_back({column, -1.0});
    levels.push_back({root_of(head.constant + value), Affine::of_column(column)});
  }
  std::ranges::stable_sort(levels, {}, &Level::root);
  return levels;
}

// Walks up both lists of levels, always past the one whose share runs out first. The prices of the levels add up to
// their product along the way, and to no less elsewhere, since both lists ascend.
Affine ProductCone::envelope_at(std::span<const double> x) const {
  auto a = first_.begin(), b = second_.begin();
  double price_a = a->root * b->root, price_b = 0.0;
  double lead = a->share.at(x) - b->share.at(x);
  Affine envelope;
  envelope.add(price_a, a->share);
  while (a + 1 != first_.end() || b + 1 != second_.end()) {
    if (b + 1 == second_.end() || (a + 1 != first_.end() && lead <= 0.0)) {
      price_a = (++a)->root * b->root - price_b;
      lead += a->share.at(x);
      envelope.add(price_a, a->share);
    } else {
      price_b = a->root * (++b)->root - price_a;
      lead -= b->share.at(x);
      envelope.add(price_b, b->share);
    }
  }
  return envelope;
}

double ProductCone::separate(std::span<const double> x, double tolerance, std::vector<Affine>& cuts) const {
  double norm = 0.0;
  for (const Affine& entry : tail_) norm = std::hypot(norm, entry.at(x));
  Affine cut = envelope_at(x);
  const double violation = (norm - cut.at(x)) / std::max(norm, smallest_product);
  if (violation <= tolerance || norm == 0.0) return violation;
  for (const Affine& entry : tail_) cut.add(-entry.at(x) / norm, entry);
  cuts.push_back(std::move(cut));
  return violation;
}

}  // namespace conecut::bcc
