#pragma once

#include <span>
#include <vector>

#include "bcc/domain/domain.hpp"

namespace conecut::bcc {

/// The bounds that hold in the whole tree, which outlive the root's turn as the active node.
class RootDomain {
 public:
  /// Takes the bounds of the root's domain, if they have changed.
  void follow(const Domain& domain) {
    if (trail_size_ == domain.mark().trail_size) return;
    trail_size_ = domain.mark().trail_size;
    lower_.assign(domain.lower().begin(), domain.lower().end());
    upper_.assign(domain.upper().begin(), domain.upper().end());
    fixed_integers_ = 0;
    for (const int j : domain.integers()) fixed_integers_ += domain.is_fixed(j);
  }

  /// For an integer column. Returns whether the bound is new.
  bool tighten(BoundChange change) {
    const auto [j, side, value] = change;
    if (side == Side::lower ? value <= lower_[j] : value >= upper_[j]) return false;
    (side == Side::lower ? lower_ : upper_)[j] = value;
    fixed_integers_ += lower_[j] == upper_[j];
    return true;
  }

  std::span<const double> lower() const { return lower_; }
  std::span<const double> upper() const { return upper_; }
  int fixed_integers() const { return fixed_integers_; }

 private:
  std::vector<double> lower_;
  std::vector<double> upper_;
  int trail_size_ = -1;
  int fixed_integers_ = 0;
};

}  // namespace conecut::bcc
