#pragma once

#include <span>
#include <vector>

namespace conecut::presolve {

/// A literal says that a binary column is at its upper bound, or at its lower one.
inline int literal_of(int column, bool is_upper) { return 2 * column + static_cast<int>(is_upper); }

/// Sets of literals of which at most one holds.
class CliqueTable {
 public:
  int size() const { return static_cast<int>(start_.size()) - 1; }
  std::span<const int> operator[](int clique) const {
    return {literals_.data() + start_[clique], literals_.data() + start_[clique + 1]};
  }
  void add(std::span<const int> literals);

 private:
  std::vector<int> start_{0};
  std::vector<int> literals_;
};

}  // namespace conecut::presolve
