#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "conecut/node.hpp"
#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/dcc/source.hpp"
#include "cuts/dcc/split_cuts.hpp"
#include "presolve/structure/perspective/hull.hpp"
#include "presolve/structure/switches.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_switch = 1e-3;  // below it, x / z is mostly noise

bool is_held_on(presolve::Switch under, const NodeView& node) {
  return under.on_at(node.lower()) > 0.0 && under.on_at(node.upper()) > 0.0;
}

/// A quadric with a constant head, and a diagonal split off for its switched columns. With x measured from its value
/// when off and z the degree to which its switch is on, x^2 strengthens to x^2 / z, whose tangents are 2 p x - p^2 z.
class Tangents {
 public:
  /// How the point p of each tangent is chosen.
  enum class Touch {
    each,   ///< at x / z: the deepest cut
    common  ///< so that each z has the same coefficient, which suits a limit on their sum
  };

  static std::optional<Tangents> of(const dcc::Quadric& quadric, const presolve::Switches& switches,
                                    std::int64_t& work_left) {
    auto exposed = presolve::perspective::with_diagonal(quadric, switches.is_switched(), work_left);
    if (!exposed) return std::nullopt;
    Tangents tangents;
    tangents.quadric_ = std::move(*exposed);
    for (const dcc::Square& square : tangents.quadric_.squares)
      tangents.off_values_.push_back(switches.of(square.column)[0]);
    return tangents;
  }

  /// Holds in the whole tree.
  dcc::Quadric cut(const NodeView& node, Touch touch) const {
    const auto x = node.x();
    double spread = 0.0;
    double open = 0.0;
    for (std::size_t k = 0; k < off_values_.size(); ++k) {
      if (is_held_on(off_values_[k].under, node)) continue;
      spread += std::sqrt(quadric_.squares[k].weight) * std::abs(x[quadric_.squares[k].column] - off_values_[k].value);
      open += off_values_[k].under.on_at(x);
    }
    const double common = spread / std::max(open, least_switch);

    Affine sum{.constant = quadric_.constant};
    for (std::size_t k = 0; k < off_values_.size(); ++k) {
      const auto [column, weight, centre] = quadric_.squares[k];
      const auto [under, off] = off_values_[k];
      const double on = under.on_at(x);
      const double moved = x[column] - off;
      const bool is_own = on > least_switch && (touch == Touch::each || is_held_on(under, node));
      const bool goes_down = node.root_upper()[column] <= off || (moved < 0.0 && node.root_lower()[column] < off);
      const double point = is_own ? moved / on : (goes_down ? -common : common) / std::sqrt(weight);
      const double slope = 2.0 * weight * (point + off - centre);
      sum.terms.push_back({column, slope});
      sum.terms.push_back({under.binary, -weight * point * point * under.slope()});
      sum.constant += quadric_.squares[k].at(off) - slope * off - weight * point * point * under.off;
    }
    normalize(sum.terms);
    return {quadric_.first.plus(-1.0 / quadric_.second.constant, sum), quadric_.second, false, quadric_.rest, {}, 0.0};
  }

 private:
  dcc::Quadric quadric_;
  std::vector<presolve::OffValue> off_values_;  // by square
};

using presolve::perspective::FormCone;

constexpr std::int64_t work_for_diagonals = 100'000'000;  // enough for a dense cone on 290 columns
constexpr std::int64_t work_per_hull = 30;
constexpr double least_violation = 1e-4;  // relative; a shallower cone does not repay its place in the relaxation

/// Perspective cuts for the cones that were not reformulated, which without presolve is all of them.
class PerspectiveCuts final : public Separator {
 public:
  static std::vector<Option> options() { return {Budget::option()}; }
  explicit PerspectiveCuts(const PluginOptions& options) : budget_(options) {}

  void separate(NodeView& node) override {
    if (node.x().empty()) return;
    if (!std::exchange(has_looked_, true)) detect(node);
    add_hulls(node);
    if (!diagonals_.empty() && budget_.allowance(node) > 0) add_tangents(node);
  }

 private:
  void detect(NodeView& node) {
    const Problem& problem = node.problem();
    const presolve::Switches switches(node.structure(), node.root_lower(), node.root_upper());
    if (switches.empty()) return;
    std::int64_t work_left = work_for_diagonals;
    for (int k = 0; k < problem.num_cones() && !node.should_stop(); ++k) {
      const Cone& cone = problem.cones[k];
      if (const auto hull = hull_of(FormCone::of(problem, cone), switches)) {
        hulls_.push_back(presolve::cone_of(norm_of(hull->kind), hull->entries, k));
      } else if (auto tangents = Tangents::of(node.structure().quadric(k), switches, work_left)) {
        diagonals_.push_back(std::move(*tangents));
      }
    }
    node.charge(work_for_diagonals - work_left + problem.cone_rows.nonzeros());
    if (!hulls_.empty()) node.log("Perspective cuts: cones with one switch: " + std::to_string(hulls_.size()));
    if (!diagonals_.empty())
      node.log("Perspective cuts: quadratics with a switched diagonal: " + std::to_string(diagonals_.size()));
  }

  void add_hulls(NodeView& node) {
    node.charge(work_per_hull * std::ssize(hulls_));
    // Once taken, a cut is the pool's to keep.
    std::erase_if(hulls_, [&node](const ConeBlock& hull) { return node.add_cut(hull, Scope::global); });
  }

  void add_tangents(NodeView& node) {
    bool found = false;
    for (const Tangents& diagonal : diagonals_) {
      for (const auto touch : {Tangents::Touch::common, Tangents::Touch::each}) {
        const dcc::ConicCut cut{diagonal.cut(node, touch)};
        node.charge(dcc::work_to_copy(cut.quadric));
        if (dcc::relative_excess(cut.quadric, node.x()) > least_violation && add_cheaply(node, cut)) found = true;
      }
    }
    budget_.record(node, found);
  }

  Budget budget_;
  bool has_looked_ = false;
  std::vector<ConeBlock> hulls_;
  std::vector<Tangents> diagonals_;
};

}  // namespace

PluginRecipe perspective_cuts() { return recipe_for<Separator, PerspectiveCuts>("perspective"); }

}  // namespace conecut::cuts
