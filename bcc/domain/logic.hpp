#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bcc/domain/domain.hpp"
#include "constraints/handler.hpp"

namespace conecut::bcc {

/// The bounds that keep a term within a range. Those of an integer column are rounded.
std::vector<BoundChange> bounds_for(Entry term, Interval range, const Problem& problem);

/// A bound that crosses the domain's other bound by no more than the error of propagation, moved to meet it.
BoundChange within_reach(BoundChange change, const Domain& domain);

/// The logical constraints of a problem in which each of their entries has one column at most.
class Logic {
 public:
  /// The bounds of each child of a branching.
  using Children = std::vector<std::vector<BoundChange>>;

  /// The problem must outlive it.
  explicit Logic(const Problem& problem);

  bool empty() const { return blocks_.empty(); }
  int size() const { return static_cast<int>(blocks_.size()); }
  std::span<const int> columns() const { return columns_; }
  /// Of a pass over all of them.
  std::int64_t work() const;

  /// Their bounds do not follow from the relaxation, so it must be told of them.
  void impose_on(Domain& domain) const;

  /// The children for the constraint that x violates most, if that is by more than `least_violation`. Each tightens
  /// the domain. A constraint that holds all over the domain does not count. x may be empty.
  std::optional<Children> branch(const Domain& domain, std::span<const double> x, double least_violation) const;

  /// Confines the domain to the case of one constraint that is nearest to x. Returns whether there was a choice.
  bool settle(int constraint, Domain& domain, std::span<const double> x) const;

 private:
  struct Block {
    const constraints::Handler* handler;
    Cone cone;
  };

  void evaluate(const Block& block, const Domain& domain, std::span<const double> x, std::vector<double>& v) const;
  std::optional<Children> children_of(const Block& block, const Domain& domain, std::span<const double> v) const;
  std::optional<std::vector<BoundChange>> changes_for(const Block& block, const constraints::Ranges& box,
                                                      const Domain& domain) const;

  const Problem& problem_;
  std::vector<Block> blocks_;
  std::vector<int> columns_;  // by entry
};

}  // namespace conecut::bcc
