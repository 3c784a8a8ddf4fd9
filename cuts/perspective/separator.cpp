#include "cuts/perspective/separator.hpp"

#include <string>
#include <utility>

#include "cuts/dcc/source.hpp"
#include "presolve/structure/perspective/hull.hpp"

namespace conecut::cuts::perspective {
namespace {

using presolve::perspective::FormCone;

constexpr std::int64_t work_for_diagonals = 100'000'000;  // enough for a dense cone on 290 columns
constexpr std::int64_t work_per_hull = 30;
constexpr double least_violation = 1e-4;  // relative; a shallower cone does not repay its place in the relaxation

ConeBlock replacement_of(int cone, const FormCone& hull) {
  ConeBlock block{hull.kind, {}, {}, cone};
  for (const auto& [terms, constant] : hull.entries) {
    block.rows.append(terms);
    block.offset.push_back(constant);
  }
  return block;
}

}  // namespace

void PerspectiveCuts::separate(NodeView& node) {
  if (node.x().empty()) return;
  if (!std::exchange(has_looked_, true)) detect(node);
  add_hulls(node);
  if (!diagonals_.empty() && budget_.allowance(node) > 0) add_tangents(node);
}

void PerspectiveCuts::detect(NodeView& node) {
  const Problem& problem = node.problem();
  const presolve::Switches switches(node.structure(), node.root_lower(), node.root_upper());
  if (switches.empty()) return;
  std::int64_t work_left = work_for_diagonals;
  for (int k = 0; k < problem.num_cones() && !node.should_stop(); ++k) {
    const Cone& cone = problem.cones[k];
    if (const auto hull = hull_of(FormCone::of(problem, cone), switches)) {
      hulls_.push_back(replacement_of(k, *hull));
    } else if (auto tangents = Tangents::of(node.structure().quadric(k), switches, work_left)) {
      diagonals_.push_back(std::move(*tangents));
    }
  }
  node.charge(work_for_diagonals - work_left + problem.cone_rows.nonzeros());
  if (!hulls_.empty()) node.log("Perspective cuts: cones with one switch: " + std::to_string(hulls_.size()));
  if (!diagonals_.empty())
    node.log("Perspective cuts: quadratics with a switched diagonal: " + std::to_string(diagonals_.size()));
}

void PerspectiveCuts::add_hulls(NodeView& node) {
  node.charge(work_per_hull * std::ssize(hulls_));
  // Once taken, a cut is the pool's to keep.
  std::erase_if(hulls_, [&node](const ConeBlock& hull) { return node.add_cut(hull, Scope::global); });
}

void PerspectiveCuts::add_tangents(NodeView& node) {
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

}  // namespace conecut::cuts::perspective
