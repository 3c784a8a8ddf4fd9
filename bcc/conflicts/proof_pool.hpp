#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bcc/domain/domain.hpp"
#include "bcc/relaxation.hpp"

namespace conecut::bcc {

/// The limit on terms'x that a proof sets for the points that are still wanted.
inline double limit_of(const Proof& proof, double objective_limit) {
  return (proof.uses_objective ? objective_limit : 0.0) - proof.constant;
}

/// A few dual proofs, kept as rows that tighten integer bounds. Proofs are dense, so each bound holds its coefficients
/// in all of them side by side, and a change of the bound is one pass over a short array.
class ProofPool {
 public:
  ProofPool(const Problem& problem, Domain& domain, double feasibility_tolerance);

  const Proof& operator[](int slot) const { return proofs_[slot]; }

  /// Replaces the proof that has been idle for longest. The changes before `global_changes` must hold for good.
  /// Returns false for a proof that has no least value under those.
  bool add(const Proof& proof, int global_changes);
  void propagate(double objective_limit);
  /// Makes all proofs older by a node, and drops those that have long been idle.
  void age();
  void clear();

  std::int64_t work() const { return work_; }

 private:
  static constexpr int slots = 64;
  static constexpr int unused = -1;
  template <class Value>
  using BySlot = std::array<Value, slots>;

  /// An integer term, and how far it can vary in the whole tree.
  struct Swing {
    int column;
    double coefficient;
    double width;
  };

  void shorten(const Proof& proof, int global_changes, int slot);
  bool may_tighten(int slot, double slack);
  void rewind();
  void advance();
  void move_bound(BoundChange bound, double from);
  void remove(int slot);
  void visit(int slot, double limit);

  const Problem& problem_;
  Domain& domain_;
  double tolerance_;
  TrailReader reader_;
  BySlot<Proof> proofs_;
  BySlot<double> least_{};             // incremental, so only a hint
  BySlot<double> visited_{};           // the slack at the last visit: a second one would find nothing
  BySlot<std::vector<Swing>> swings_;  // of the integer terms, widest first
  BySlot<std::int64_t> last_use_{};
  std::vector<int> line_of_;  // by bound, its place in lines_
  std::vector<BySlot<double>> lines_;
  int count_ = 0;
  std::int64_t time_ = 0;  // in nodes
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
