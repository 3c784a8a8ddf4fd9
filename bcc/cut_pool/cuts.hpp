#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

using Cut = std::variant<Row, ConeBlock>;
/// A cut's address is its identity.
using SharedCut = std::shared_ptr<const Cut>;

/// Relative to max(1, the largest term).
double violation(const Cut& cut, std::span<const double> x);

/// How far x is inside, on the same scale; 0 on the boundary and outside.
double slack(const Cut& cut, std::span<const double> x);

/// Normalizes a plugin's cut. Throws ModelError unless it is finite and fits the problem.
void validate(Cut& cut, const Problem& problem);
void validate(Row& row, const Problem& problem);

void append_to(Problem& problem, const Cut& cut);

/// For presolve, which takes rows as exact: a cut's rounding error would otherwise become the bound of a dear column.
Cut with_room_for_rounding(Cut cut, const Problem& problem);

/// Makes constants of the cones that these cuts replace. They keep their places, and so the duals keep theirs.
void drop_replaced_cones(Problem& problem, std::span<const SharedCut> cuts);

/// The cuts in force at a node. Local cuts form a stack that follows the path from the root.
class ActiveCuts {
 public:
  std::span<const SharedCut> global() const { return global_; }
  std::span<const SharedCut> local() const { return local_; }
  /// Changes whenever the cuts do.
  std::int64_t revision() const { return revision_; }

  void add(Cut cut, Scope scope) { add(std::make_shared<const Cut>(std::move(cut)), scope); }
  void add(SharedCut cut, Scope scope) {
    (scope == Scope::global ? global_ : local_).push_back(std::move(cut));
    ++revision_;
  }
  void clear_global() {
    global_.clear();
    ++revision_;
  }
  void truncate_local(std::size_t count) {
    if (count == local_.size()) return;
    local_.resize(count);
    ++revision_;
  }

 private:
  std::vector<SharedCut> global_;
  std::vector<SharedCut> local_;
  std::int64_t revision_ = 0;
};

}  // namespace conecut::bcc
