#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/linear/probing.hpp"

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_implication = 4;
constexpr double widest_step = 1e5;  // between the two bounds; a wider one is a big M that cleaning would undo

/// If a literal z implies y <= b, and y <= u holds anyway, then y + (u - b) z <= u; likewise for lower bounds.
class ImpliedBound final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override {
    if (!probing_.probe(round, implications_)) return;
    const auto x = round.x();
    const ColumnDomains& root = round.domains();
    round.charge(work_per_implication * std::ssize(implications_));
    Inequality cut;
    for (const auto& [literal, bounds] : implications_) {
      const double truth = literal.value(x);
      if (truth <= point_tolerance) continue;
      if (round.is_over()) return;
      round.charge(work_per_implication * std::ssize(bounds));
      for (const auto& [column, side, value] : bounds) {
        // Mirrored so that the bound is an upper one.
        const double sign = side == Side::upper ? 1.0 : -1.0;
        const double general = side == Side::upper ? root.upper[column] : -root.lower[column];
        const double step = general - sign * value;
        if (step <= 0.0 || step > widest_step || sign * x[column] + step * truth <= general + least_efficacy) continue;
        cut.terms.assign({{column, sign}});
        cut.rhs = general;
        add_literal(cut, literal, step);
        round.offer(cut);
      }
    }
  }

  void forget() override {
    probing_ = {};
    implications_.clear();
  }

  Probing probing_;
  std::vector<Implications> implications_;
};

}  // namespace

PluginRecipe implied_bound_cuts() { return recipe_for<Separator, ImpliedBound>("implied_bound"); }

}  // namespace conecut::cuts
