#pragma once

#include "ipm/factor/factor.hpp"
#include "ipm/factor/panel.hpp"
#include "ipm/factor/supernodes.hpp"

namespace conecut::ipm {

/// A supernodal L D L' that knows the sign of each pivot, and repairs a pivot that rounding has spoilt.
class SignedLdl final : public Factor {
 public:
  void analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree,
               std::vector<int>& positions) override;
  Out values() override { return values_; }
  bool factorize() override;
  void solve(Out x) override;

 private:
  Panel panel(int k) {
    const auto& supernode = supernodes_[k];
    return {values_.data() + supernode.values_start, supernode.rows, supernode.width};
  }
  void number_rows(int supernode);
  int position(int row, int column) const;
  void locate(const Pattern& pattern, std::vector<int>& positions);
  void eliminate_twigs();
  void eliminate_panel(int target);
  void solve_with_panels();

  Supernodes supernodes_;
  /// Where each product of two entries of a twig goes, in the order of elimination.
  std::vector<int> twig_targets_;
  std::vector<int> diagonal_;  // the position of each pivot
  Vector values_, signs_, magnitudes_, pivots_;

  std::vector<int> place_of_row_, places_, identity_, twig_start_;
  Buckets<int> coordinates_of_;
  Vector packing_, permuted_, gathered_;
};

}  // namespace conecut::ipm
