#pragma once

#include <functional>
#include <memory>
#include <span>

#include "bcc/context.hpp"
#include "bcc/cut_pool/cuts.hpp"
#include "bcc/plugins/plugin_set.hpp"
#include "bcc/relaxation.hpp"

namespace conecut::bcc {

/// Turns values for the integer columns into the best point that has them. It knows nothing of nodes or cuts,
/// but it settles each logical constraint in the way that is nearest to the given values.
class Completion {
 public:
  virtual ~Completion() = default;

  /// One that a handler has added for the whole tree.
  virtual void add_constraint(SharedCut cut) = 0;
  /// Returns whether the result became the incumbent.
  virtual bool complete(std::span<const double> columns, Accuracy accuracy) = 0;
  /// The last resort for the integers of a leaf, where complete() has not settled them.
  virtual void complete_by_other_means(std::span<const double> columns) = 0;
  /// The same as complete(). Returns duals of the cones that show what these integers cost, or that they admit no
  /// point. They are valid until the next call, and may be empty.
  virtual std::span<const double> complete_for_duals(std::span<const double> columns) = 0;
  /// On every point with the integers of the last call.
  virtual proof::ProvedBound bound() const = 0;
  /// Offers a point as it is, but not if it beats the optimum for its integers. Finding that may give a better point.
  virtual Incumbent::Verdict offer(std::span<const double> columns, Leaning leaning) = 0;
  virtual std::int64_t work() const = 0;
};

/// A way to solve relaxations, as the tree sees it.
struct Engine {
  using Report = std::function<void(const Conclusion&)>;

  /// Without this, only a user's separators are called, and a fractional solution may break the cuts in force.
  bool gains_from_cuts = true;
  /// Whether a root that it cannot solve ends the search, since it has no other method for the nodes below.
  bool gives_up_at_root = false;
  /// Each thread makes its own of these two.
  std::unique_ptr<Relaxation> (*make_relaxation)(const Context&, const ActiveCuts&, Completion&, Stats&) = nullptr;
  std::unique_ptr<Completion> (*make_completion)(const Context&, Stats&) = nullptr;
  /// Whether some ray improves through whole integers. It is given one of a relaxation, or none if that failed.
  bool (*has_integer_ray)(const Context&, std::span<const double> ray, Stats&) = nullptr;
  /// May be null. A method of its own, which reports each new bound. The tree takes over where it stops short.
  Conclusion (*solve_before_tree)(const Context&, PluginSet&, Stats&, const Report&) = nullptr;
};

}  // namespace conecut::bcc
