#include "solver/lazy_constraints.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "bcc/cut_pool/cuts.hpp"
#include "bcc/plugins/variable_map.hpp"
#include "model/validation.hpp"

namespace conecut {
namespace {

/// Remembers each constraint that a point has violated, and adds it wherever a node's solution does.
class LazyHandler final : public ConstraintHandler {
 public:
  LazyHandler(const Model* model, const LazyConstraints* constraints, double tolerance, std::recursive_mutex* callbacks)
      : model_(*model), constraints_(*constraints), tolerance_(tolerance), callbacks_(*callbacks) {}

  bool check(std::span<const double> x) override {
    const std::scoped_lock lock(callbacks_);
    bool holds = true;
    for (LinearConstraint& constraint : constraints_(x)) {
      require_bounds(constraint.lower, constraint.upper, "a lazy constraint");
      const Row row =
          bcc::row_of({model_.terms_of(constraint.expression), constraint.expression.constant()}, constraint);
      if (bcc::violation(row, x) <= tolerance_) continue;
      holds = false;
      unmapped_.push_back(std::move(constraint));
    }
    return holds;
  }

  std::optional<Branching> enforce(NodeView& node) override {
    for (const LinearConstraint& constraint : std::exchange(unmapped_, {})) remember(node.to_columns(constraint));
    for (const bcc::Cut& cut : known_) {
      const Row& row = std::get<Row>(cut);
      node.charge(2 * std::ssize(row.terms));
      if (bcc::violation(cut, node.x()) > tolerance_) node.add_cut(row, Scope::global);
    }
    return std::nullopt;
  }

 private:
  void remember(Row row) {
    const auto is_same = [&row](const bcc::Cut& cut) {
      const Row& known = std::get<Row>(cut);
      return known.lower == row.lower && known.upper == row.upper && known.terms == row.terms;
    };
    if (std::ranges::none_of(known_, is_same)) known_.emplace_back(std::move(row));
  }

  const Model& model_;
  const LazyConstraints& constraints_;
  double tolerance_;
  std::recursive_mutex& callbacks_;
  std::vector<LinearConstraint> unmapped_;  // only a node can map them to columns
  std::vector<bcc::Cut> known_;
};

}  // namespace

PluginRecipe lazy_constraints_handler(const Model& model, const LazyConstraints& constraints, double tolerance,
                                      std::recursive_mutex& callbacks) {
  return recipe_for<ConstraintHandler, LazyHandler>("lazy_constraints", &model, &constraints, tolerance, &callbacks);
}

}  // namespace conecut
