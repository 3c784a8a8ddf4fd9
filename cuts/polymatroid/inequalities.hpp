#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cuts/cleaning.hpp"
#include "presolve/structure/switched_norms.hpp"

namespace conecut::cuts {

/// Chooses one of Atamtürk and Jeon's inequalities, by the indices of a norm's squares. With all squares in the chain
/// it is the linear one. Squares that are in neither list stay as they are.
struct Partition {
  std::vector<int> chain;   ///< S, in its order
  std::vector<int> inside;  ///< T, which shares a root with the constant
};

/// The coefficients of a square that follows others in a chain.
struct ChainStep {
  ChainStep(double weight_before, double weight);

  double rise;   ///< pi: of the root, when the square is full
  double slope;  ///< alpha: by which that falls with the level
};

/// Builds a cut of the form `sum of terms <= head` for a norm.
class NormCut {
 public:
  void add(double factor, const presolve::ScaledColumn& term);
  void add(double factor, const Problem& problem, int cone_row);
  void add(double constant) { cut_.rhs -= constant; }
  /// In units of its largest part, which is where its rounding errors come from.
  Inequality below_head(const Problem& problem, const presolve::SwitchedNorm& norm);

 private:
  Inequality cut_;
};

/// A switched norm at a point, and the lifted polymatroid inequalities there.
class NormAtPoint {
 public:
  NormAtPoint(const Problem& problem, const presolve::SwitchedNorm& norm, std::span<const double> x);

  double head() const;
  /// The left side of the inequality, which is a lower bound on the head.
  double bound(const Partition& partition) const;
  /// The inequality's tangent at the point. The bound must be positive.
  Inequality gradient_cut(const Partition& partition) const;

  /// The squares by falling indicator, by falling weight times indicator, and by falling weight over indicator.
  std::vector<std::vector<int>> orders() const;
  /// The partition with the highest bound among a few whose chains keep this order.
  Partition best_partition(const std::vector<int>& order) const;

 private:
  struct Parts {
    double inner_root = 0.0;  // of the constant and the squares inside
    double chain = 0.0;       // that root and the chain's terms, or 0 if their sum is negative
    double bound = 0.0;
  };

  Parts parts_of(const Partition& partition) const;
  std::vector<int> outside(const Partition& partition) const;
  double weight_before_chain(const Partition& partition) const;
  double weight(int i) const { return norm_.squares[i].weight; }
  double square(int i) const { return weight(i) * levels_[i] * levels_[i]; }
  double term(int i, const ChainStep& step) const;
  std::vector<int> greedy_chain(const std::vector<int>& order) const;

  const Problem& problem_;
  const presolve::SwitchedNorm& norm_;
  std::span<const double> x_;
  std::vector<presolve::ScaledColumn> signed_levels_;  // not negative at the point
  std::vector<double> levels_;
  std::vector<double> indicators_;
  std::vector<double> other_values_;
  double rest_ = 0.0;
};

/// A violated lifted cover of a conic knapsack, from one of its polymatroid inequalities. That is exact on each prefix
/// of its order, so a prefix that overfills the cone overfills the inequality too. All columns must be binary or fixed.
std::optional<Inequality> conic_cover(const Inequality& knapsack, const ColumnDomains& domains,
                                      std::span<const double> x, std::int64_t& work);

}  // namespace conecut::cuts
