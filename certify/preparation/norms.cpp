// A norm is restated by products: if equations turn an entry w into u, then w^2 - u^2 is those equations times w + u.

#include <algorithm>

#include "algebra/square_matrix.hpp"
#include "certify/preparation/steps.hpp"
#include "cones/norm_view.hpp"
#include "presolve/structure/diagonal_split.hpp"

namespace conecut::certify {
namespace {

/// A cone over other columns, with the reasons for it.
struct Restatement {
  ConeFact cone;
  Reason determinant = {}, heads = {};
  std::size_t products_of_heads = 0;  ///< they come first in the determinant
};

class Norms {
 public:
  explicit Norms(Formulation& formulation)
      : formulation_(formulation),
        ledger_(formulation.ledger),
        switches_(find_switches(formulation)),
        equation_of_(ledger_.num_columns(), nullptr) {
    std::vector<int> uses(ledger_.num_columns());
    for (const Constraint& row : formulation.rows) {
      for (const Entry& term : row.terms) {
        const bool is_only = ++uses[term.index] == 1 && !ledger_.is_integer(term.index);
        equation_of_[term.index] = is_only && row.equation != Ledger::none ? &row : nullptr;
      }
    }
  }

  void restate(WorkingCone& cone) {
    const ConeFact& fact = ledger_.cone(cone.id);
    if (!as_norm(fact.kind) || fact.guard.exists()) return;
    int id = Ledger::none;
    if (fact.entries.size() > 4) {
      if (Restatement dense = restatement_of(cone.id, Reach::equations); split_diagonal(dense.cone)) id = derive(dense);
    }
    for (const Reach reach : {Reach::all_entries, Reach::tail}) {
      if (id != Ledger::none) break;
      const Restatement plain = restatement_of(cone.id, reach);
      const auto same = [](const Affine& a, const Affine& b) { return a.terms == b.terms && a.constant == b.constant; };
      if (!std::ranges::equal(plain.cone.entries, fact.entries, same)) id = derive(plain);
    }
    if (id == Ledger::none) return;
    ledger_.forget_cone(cone.id);
    cone = formulation_.working(id);
  }

 private:
  /// What is restated. With `equations`, a tail's column that only one equation mentions gives way to the rest of that.
  enum class Reach { tail, all_entries, equations };

  /// Where the cone does not follow exactly, a slightly shorter tail may cover the rounding.
  int derive(Restatement proposal) {
    constexpr double allowance = 1e-9, margin = 1e-12;
    const int id = ledger_.derive_cone(proposal.cone, proposal.determinant, proposal.heads, allowance);
    if (id != Ledger::none) return id;
    for (Affine& entry : std::span(proposal.cone.entries).subspan(norm_of(proposal.cone.kind).heads))
      entry = entry.times(1.0 - margin);
    for (auto& product : std::span(proposal.determinant.row_products).subspan(proposal.products_of_heads))
      product.factor = product.factor.times(1.0 - margin);
    return ledger_.derive_cone(proposal.cone, proposal.determinant, proposal.heads, allowance);
  }

  Restatement restatement_of(int id, Reach reach) const {
    const ConeFact& old = ledger_.cone(id);
    const int heads = norm_of(old.kind).heads;
    Restatement result{{old.kind, {}}, {.determinants = {{id, 1.0}}}, {.rays = {{id, {{0, 1.0}}}}}};
    if (heads == 2) result.heads.rays[0].ray.push_back({1, 1.0});
    std::vector<Reason> steps(old.entries.size());
    std::vector<Affine>& entries = result.cone.entries;
    for (int i = 0; i < std::ssize(old.entries); ++i) {
      const std::vector<Entry>& terms = old.entries[i].terms;
      if (reach == Reach::equations && i >= heads && terms.size() == 1 && equation_of_[terms[0].index] != nullptr) {
        const Constraint& row = *equation_of_[terms[0].index];
        if (const double own = row.in_equation(ledger_, terms[0].index); own != 0.0)
          steps[i].rows.push_back({row.equation, -terms[0].value / own});
      }
      entries.push_back(ledger_.reduce(old.entries[i], steps[i]));
      if (i >= heads || reach != Reach::tail || entries[i].is_constant()) continue;
      entries[i] = old.entries[i];
      steps[i] = {};
    }
    for (int i = 0; i < std::ssize(entries); ++i) {
      if (steps[i].rows.empty()) continue;
      const bool is_pair = heads == 2 && i < 2;
      const Affine factor = !is_pair ? entries[i].plus(1.0, old.entries[i]) : i == 0 ? entries[1] : old.entries[0];
      for (const auto& [row, multiplier] : steps[i].rows) {
        result.determinant.row_products.push_back({row, (is_pair ? 2.0 : i < heads ? 1.0 : -1.0) * multiplier, factor});
        if (i < heads) result.heads.rows.push_back({row, multiplier});
      }
    }
    result.products_of_heads = result.heads.rows.size();
    if (heads == 2 && entries[0].is_constant() && !entries[1].is_constant()) std::swap(entries[0], entries[1]);
    if (heads == 1) rotate(result);
    return result;
  }

  /// A head and an entry that cancel are the heads of a rotated cone:  t^2 - w^2 = 2 (t + w) (t - w) / 2.
  static void rotate(Restatement& plain) {
    std::vector<Affine>& v = plain.cone.entries;
    for (auto w = v.begin() + 1; w != v.end() && !v[0].is_constant(); ++w) {
      if (w->terms.size() != v[0].terms.size()) continue;
      Affine sum = v[0].plus(1.0, *w), difference = v[0].plus(-1.0, *w);
      if (sum.terms.size() + difference.terms.size() >= v[0].terms.size() + w->terms.size()) continue;
      if (sum.terms.size() < difference.terms.size()) std::swap(sum, difference);
      v.erase(w);
      v[0] = difference;
      v.insert(v.begin(), sum.times(0.5));
      plain.cone.kind = rotated_norm.kind();
      plain.heads = {};  // their bounds must show it
      return;
    }
  }

  /// ||F x||^2 = sum of d x^2 + ||G x||^2, where the squares of switched columns have perspectives.
  bool split_diagonal(ConeFact& cone) const {
    constexpr int largest_order = 500;
    const std::span<const Affine> tail = std::span(cone.entries).subspan(norm_of(cone.kind).heads);
    std::vector<int> columns;
    bool is_diagonal = true;
    for (const Affine& entry : tail) {
      if (entry.constant != 0.0) return false;
      is_diagonal = is_diagonal && entry.terms.size() <= 1;
      for (const Entry& term : entry.terms) columns.push_back(term.index);
    }
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    const int order = static_cast<int>(columns.size());
    const auto switched = std::ranges::count_if(columns, [this](int j) { return switches_[j].off.column >= 0; });
    if (order > largest_order || 2 * switched < order) return false;
    if (is_diagonal) return true;

    SquareMatrix gram(order);
    for (const Affine& entry : tail) {
      std::vector<Entry> local = entry.terms;
      for (Entry& term : local)
        term.index = static_cast<int>(std::ranges::lower_bound(columns, term.index) - columns.begin());
      for (const auto& [i, first] : local) {
        for (const auto& [j, second] : local) gram(j, i) += first * second;
      }
    }
    const std::vector<double> diagonal = presolve::large_diagonal(gram.values(), order);
    if (std::ranges::max(diagonal) <= 0.0) return false;
    cone.entries.resize(cone.entries.size() - tail.size());
    for (int i = 0; i < order; ++i) {
      const double margin = 1e-11 * gram(i, i);
      gram(i, i) -= diagonal[i];
      if (diagonal[i] > margin) cone.entries.push_back(Affine::of_column(columns[i], std::sqrt(diagonal[i] - margin)));
    }
    add_axes(gram, columns, cone.entries);
    return true;
  }

  static void add_axes(SquareMatrix& matrix, const std::vector<int>& columns, std::vector<Affine>& entries) {
    EigenSolver solver;
    const std::span<const double> values = solver.decompose(matrix);
    for (int k = matrix.order() - 1; k >= 0 && values[k] > 1e-14 * values.back(); --k) {
      Affine& axis = entries.emplace_back();
      for (int i = 0; i < matrix.order(); ++i) {
        if (std::abs(matrix(i, k)) > 1e-15) axis.terms.push_back({columns[i], std::sqrt(values[k]) * matrix(i, k)});
      }
    }
  }

  Formulation& formulation_;
  Ledger& ledger_;
  std::vector<Switch> switches_;
  std::vector<const Constraint*> equation_of_;
};

}  // namespace

void restate_norms(Formulation& formulation) {
  Norms norms(formulation);
  for (WorkingCone& cone : formulation.cones) norms.restate(cone);
}

}  // namespace conecut::certify
