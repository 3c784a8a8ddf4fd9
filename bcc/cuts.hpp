#pragma once

#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

using Cut = std::variant<Row, ConeBlock>;

/// Relative to max(1, the largest term), as in the check of a point.
double violation(const Cut& cut, std::span<const double> x);

/// Normalizes a plugin's cut. Throws ModelError unless it is finite and on these columns.
void validate(Cut& cut, int columns);

void append_to(Problem& problem, const Cut& cut);

/// The cuts in force at a node. Local cuts form a stack that follows the path from the root.
class ActiveCuts {
 public:
  std::span<const Cut> global() const { return global_; }
  std::span<const Cut> local() const { return local_; }
  /// Changes whenever the cuts do.
  std::int64_t revision() const { return revision_; }

  void add(Cut cut, Scope scope) {
    (scope == Scope::global ? global_ : local_).push_back(std::move(cut));
    ++revision_;
  }
  void truncate_local(std::size_t count) {
    if (count == local_.size()) return;
    local_.resize(count);
    ++revision_;
  }

 private:
  std::vector<Cut> global_;
  std::vector<Cut> local_;
  std::int64_t revision_ = 0;
};

}  // namespace conecut::bcc
