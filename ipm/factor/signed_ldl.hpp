#pragma once

#include "ipm/factor/factor.hpp"
#include "ipm/factor/panel.hpp"
#include "ipm/factor/supernodes.hpp"

namespace conecut::ipm {

/// A supernodal L D L' that knows the sign of each pivot, and repairs a pivot that rounding has spoilt.
class SignedLdl final : public Factor {
 public:
  /// Call it before analyze(). The factor is the same with any number.
  void use_threads(int count) { threads_ = count; }
  void analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree, std::vector<int>& positions,
               LimitCheck& check) override;
  Out values() override { return values_; }
  bool factorize(LimitCheck& check) override;
  void solve(Out x, LimitCheck& check) override;

 private:
  /// What one thread needs in order to eliminate a panel.
  struct Scratch {
    std::vector<int> place_of_row, places;
    Vector packing;
  };

  Panel panel(int k) {
    const auto& supernode = supernodes_[k];
    return {values_.data() + supernode.values_start, supernode.rows, supernode.width};
  }
  void number_rows(int supernode, Scratch& scratch) const;
  int position(int row, int column) const;
  void locate(const Pattern& pattern, std::vector<int>& positions, LimitCheck& check);
  void eliminate_twigs();
  template <class Await>
  void eliminate_panel(int target, Scratch& scratch, Await await, LimitCheck& check);
  void order_by_height();
  void eliminate_panels_on_threads(LimitCheck& check);
  void solve_with_panels(LimitCheck& check);

  Supernodes supernodes_;
  /// Where each product of two entries of a twig goes, in the order of elimination.
  std::vector<int> twig_targets_;
  std::vector<int> diagonal_;  // the position of each pivot
  Vector values_, signs_, magnitudes_, pivots_;
  Vector row_magnitudes_;  // for each row of each panel, what that panel adds to the row's magnitude

  int threads_ = 1;
  bool uses_blas_ = false;
  std::vector<Scratch> scratch_;
  std::vector<int> identity_, twig_start_, by_height_;
  Buckets<int> coordinates_of_;
  Vector permuted_, gathered_;
};

}  // namespace conecut::ipm
