// A clique grows by one split for each member. Where the new member is 0, the smaller clique's row holds. Where it is
// 1, the rows that it shares with the others make them all 0.

#include <algorithm>
#include <map>

#include "certify/search/cuts.hpp"

namespace conecut::certify {
namespace {

/// Twice a binary's column, plus 1 for its complement.
using Literal = int;

Affine form_of(Literal literal) {
  return literal % 2 == 0 ? Affine::of_column(literal / 2) : Affine{{{literal / 2, -1.0}}, 1.0};
}

class Cliques {
 public:
  Cliques(Ledger& ledger, Relaxation& relaxation) : ledger_(ledger), relaxation_(relaxation) {
    for (const Relaxation::Row& row : relaxation.rows()) {
      for (const double sign : {1.0, -1.0}) {
        if (row.origin == Relaxation::Row::Origin::formulation && row.has_side(sign)) read_packing(row, sign);
      }
    }
  }

  int run() {
    constexpr int most_cuts = 30;
    int added = 0;
    std::map<Literal, bool> is_used;
    for (const auto& [first, neighbours] : edges_) {
      if (is_used[first] || added == most_cuts) continue;
      const std::vector<Literal> clique = heavy_clique(first);
      double weight = 0.0;
      for (const Literal literal : clique) weight += value_of(literal);
      if (weight < 1.05) continue;
      for (const Literal literal : clique) is_used[literal] = true;
      const int id = derive(clique);
      relaxation_.add_cut(id, Relaxation::Row::Origin::cut);
      added += id == Ledger::none ? 0 : 1;
    }
    return added;
  }

 private:
  double value_of(Literal literal) const { return form_of(literal).at(relaxation_.x()); }

  /// Takes the pairs of fractional literals from a row that says  sum of literals <= 1.
  void read_packing(const Constraint& row, double sign) {
    constexpr std::size_t most_literals = 30;
    if (row.terms.empty()) return;
    const double unit = std::abs(row.terms[0].value);
    double room = -sign * (sign > 0.0 ? row.lower : row.upper);
    std::vector<Literal> literals;
    for (const auto& [j, value] : row.terms) {
      if (!ledger_.is_integer(j) || ledger_.range(j).lower < 0.0 || ledger_.range(j).upper > 1.0) return;
      if (std::abs(value) != unit) return;
      const Literal literal = 2 * j + (sign * value > 0.0 ? 1 : 0);
      room += std::max(sign * value, 0.0);
      if (value_of(literal) > 1e-3 && value_of(literal) < 1.0 - 1e-3) literals.push_back(literal);
    }
    if (room != unit || literals.size() > most_literals) return;
    for (const Literal first : literals) {
      for (const Literal second : literals) {
        if (first != second) edges_[first][second] = row.term(sign / unit);
      }
    }
  }

  std::vector<Literal> heavy_clique(Literal first) const {
    std::vector<Literal> candidates, clique{first};
    for (const auto& [literal, row] : edges_.at(first)) candidates.push_back(literal);
    std::ranges::stable_sort(candidates, std::greater(), [this](Literal literal) { return value_of(literal); });
    for (const Literal next : candidates) {
      if (std::ranges::all_of(clique, [&](Literal member) { return edges_.at(next).contains(member); }))
        clique.push_back(next);
    }
    return clique;
  }

  int derive(const std::vector<Literal>& clique) {
    Affine sum = form_of(clique[0]);
    int id = Ledger::none;
    for (std::size_t k = 1; k < clique.size(); ++k) {
      Reason below{.hypothesis = 1.0}, above{.hypothesis = static_cast<double>(k - 1)};
      if (id != Ledger::none) below.rows.push_back({id, 1.0});
      for (std::size_t i = 0; i < k; ++i) above.rows.push_back(edges_.at(clique[k]).at(clique[i]));
      sum = sum.plus(1.0, form_of(clique[k]));
      const int smaller =
          std::exchange(id, ledger_.derive_by_split(sum.times(-1.0).terms, form_of(clique[k]), below, above));
      if (smaller != Ledger::none) ledger_.forget_row(smaller);
      if (id == Ledger::none) break;
    }
    return id;
  }

  Ledger& ledger_;
  Relaxation& relaxation_;
  std::map<Literal, std::map<Literal, Entry>> edges_;  // with the multiple of a row that shows each
};

}  // namespace

int separate_cliques(Ledger& ledger, Relaxation& relaxation) { return Cliques(ledger, relaxation).run(); }

}  // namespace conecut::certify
