// A substituted column stays in the ledger. Each reason cancels it with its equation, and its bounds absorb the rest.

#include <algorithm>

#include "certify/preparation/steps.hpp"

namespace conecut::certify {
namespace {

class Substitution {
 public:
  explicit Substitution(Formulation& formulation)
      : formulation_(formulation),
        ledger_(formulation.ledger),
        in_rows_(ledger_.num_columns()),
        in_cones_(ledger_.num_columns()),
        above_(ledger_.num_columns()) {
    for (const Constraint& row : formulation.rows) {
      const bool is_counted = row.terms.size() > 1 && row.terms.back().index != ledger_.objective();
      for (const Entry& term : row.terms) in_rows_[term.index] += is_counted ? 1 : 0;
    }
    for (const WorkingCone& cone : formulation.cones) {
      for (const Affine& entry : cone.entries) {
        for (const Entry& term : entry.terms) ++in_cones_[term.index];
      }
    }
    for (const auto* ids : {&formulation.guarded_rows, &formulation.quadratic_rows}) {
      for (const int id : *ids) keep_columns_of(ledger_.row(id));
    }
  }

  void run() {
    std::vector<Constraint> kept;
    for (Constraint& row : formulation_.rows) {
      const int pivot = row.equation != Ledger::none ? pivot_of(row) : Ledger::none;
      if (pivot == Ledger::none) {
        kept.push_back(std::move(row));
        continue;
      }
      ledger_.substitute(pivot, row.equation);
      raise(pivot);
      pivots_.push_back(pivot);
    }
    formulation_.rows.clear();
    for (const int pivot : pivots_) keep_bounds_of(pivot, kept);
    for (const Constraint& row : kept) add_unless_redundant(formulation_.restated(row));
    for (WorkingCone& cone : formulation_.cones) cone = formulation_.working(cone.id);
  }

 private:
  /// Definitions may rest on each other to this depth.
  static constexpr int longest_chain = 4;

  void keep_columns_of(const RowFact& row) {
    for (const Entry& term : row.terms) above_[term.index] = longest_chain;
    for (const Product& product : row.products) above_[product.first] = above_[product.second] = longest_chain;
  }

  /// Of the definitions below a row, which must not lead back to the pivot.
  int depth_below(int row, int defined, int pivot) const {
    int depth = 1;
    for (const auto& [j, value] : ledger_.row(row).terms) {
      if (j == defined) continue;
      if (j == pivot) return 2 * longest_chain;
      if (const int next = ledger_.definition_of(j); next != Ledger::none)
        depth = std::max(depth, 1 + depth_below(next, j, pivot));
    }
    return depth;
  }

  void raise(int column) {
    if (ledger_.definition_of(column) == Ledger::none) return;
    for (const auto& [j, value] : ledger_.row(ledger_.definition_of(column)).terms) {
      if (j == column || above_[j] > above_[column]) continue;
      above_[j] = above_[column] + 1;
      raise(j);
    }
  }

  int pivot_of(const Constraint& row) const {
    double largest = 0.0;
    int size = 0;
    for (const auto& [j, value] : row.terms) {
      if (j == ledger_.objective()) return Ledger::none;
      if (ledger_.is_fixed(j)) continue;
      largest = std::max(largest, std::abs(value));
      ++size;
    }
    int best = Ledger::none;
    for (const auto& [j, value] : row.terms) {
      const Interval range = ledger_.range(j);
      if (ledger_.is_integer(j) || ledger_.definition_of(j) != Ledger::none || ledger_.is_fixed(j)) continue;
      if (std::isinf(range.upper - range.lower) || std::abs(value) < 1e-3 * largest) continue;
      const bool is_slack = in_rows_[j] == 1 && in_cones_[j] == 0;
      if (!is_slack && size > (in_rows_[j] <= 2 ? 3 : 2)) continue;
      if (best != Ledger::none && in_rows_[j] > in_rows_[best]) continue;
      if (above_[j] + depth_below(row.equation, j, j) <= longest_chain && row.in_equation(ledger_, j) != 0.0) best = j;
    }
    return best;
  }

  /// A bound that was derived need not become a row, unless a row was dropped on the strength of it.
  void keep_bounds_of(int pivot, std::vector<Constraint>& rows) const {
    const Interval stated = formulation_.needed_range(pivot);
    const int equation = ledger_.definition_of(pivot);
    const double sign = std::ranges::find(ledger_.row(equation).terms, pivot, &Entry::index)->value > 0.0 ? 1.0 : -1.0;
    for (const double side : {1.0, -1.0}) {
      if (std::isinf(side > 0.0 ? stated.lower : stated.upper)) continue;
      ledger_.substitute(pivot, Ledger::none);
      const int id = ledger_.derive_on_demand(Reason::of_row(equation, -side * sign), Ledger::Assuming::nothing, pivot);
      ledger_.substitute(pivot, equation);
      if (id != Ledger::none) rows.push_back(Constraint::of_row(ledger_, id));
    }
  }

  void add_unless_redundant(Constraint row) {
    const Interval range = ledger_.range(Affine{row.terms});
    const auto noise = [](double side) { return 1e-13 * std::max(1.0, std::abs(side)); };
    const bool has_objective = !row.terms.empty() && row.terms.back().index == ledger_.objective();
    if (!has_objective && range.lower >= row.lower - noise(row.lower) && range.upper <= row.upper + noise(row.upper)) {
      for (const auto& [j, value] : row.terms) {
        if (row.has_side(value)) formulation_.rely_on_bound(j, Side::lower);
        if (row.has_side(-value)) formulation_.rely_on_bound(j, Side::upper);
      }
      return;
    }
    formulation_.rows.push_back(std::move(row));
  }

  Formulation& formulation_;
  Ledger& ledger_;
  std::vector<int> in_rows_, in_cones_;
  std::vector<int> above_;  // the longest chain of definitions that leads to a column
  std::vector<int> pivots_;
};

}  // namespace

void substitute_columns(Formulation& formulation) { Substitution(formulation).run(); }

}  // namespace conecut::certify
