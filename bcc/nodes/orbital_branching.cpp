#include "bcc/nodes/orbital_branching.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace conecut::bcc {
namespace {

constexpr double count_noise = 1e-3;

template <class Predicate>
std::vector<int> reach_from(int column, const presolve::Symmetry& symmetry, Predicate is_usable) {
  std::vector<int> reached{column};
  std::unordered_set<int> seen{column};
  for (std::size_t k = 0; k < reached.size(); ++k) {
    for (const auto& [permutation, image] : symmetry.moves_of(reached[k])) {
      if (is_usable(permutation) && seen.insert(image).second) reached.push_back(image);
    }
  }
  return reached;
}

}  // namespace

void OrbitalBranching::extend(Split& split, ActiveNode& node) {
  const int column = split.column;
  if (column < 0 || symmetry_.moves_of(column).empty() || node.x().empty() || !find_broken_permutations(node)) return;
  orbit_ = reach_from(column, symmetry_, [this](int permutation) { return is_broken_[permutation] == 0; });
  if (orbit_.size() == 1) return;

  // What has been deduced for one column holds for all. One child is then empty, and the other has them all.
  const auto down = [&](int j) { return BoundChange::at_most(j, split.below); };
  const auto up = [&](int j) { return BoundChange::at_least(j, split.above); };
  const bool all_are_down = std::ranges::any_of(orbit_, [&](int j) { return node.domain().implies(down(j)); });
  const bool all_are_up = std::ranges::any_of(orbit_, [&](int j) { return node.domain().implies(up(j)); });
  if (all_are_down || all_are_up) {
    for (const int j : orbit_) node.tighten(all_are_down ? down(j) : up(j), "symmetry");
    return;
  }

  const auto share_up = [&](int j) { return std::clamp(node.x()[j] - split.below, 0.0, 1.0); };
  double count = 0.0;
  for (const int j : orbit_) count += share_up(j);
  const int others_up = count > 1.0 + count_noise && allows_any_order() ? static_cast<int>(count - count_noise) : 0;
  std::stable_sort(orbit_.begin() + 1, orbit_.end(), [&](int a, int b) { return share_up(a) > share_up(b); });
  split.further.resize(2);
  for (int k = 1; k < std::ssize(orbit_); ++k) {
    const bool is_up = k <= others_up;
    split.further[static_cast<int>(is_up)].bounds.push_back(is_up ? up(orbit_[k]) : down(orbit_[k]));
  }
}

/// Returns false if the path has branchings whose images are unknown.
bool OrbitalBranching::find_broken_permutations(ActiveNode& node) {
  is_broken_.assign(symmetry_.size(), 0);
  const auto allow_for = [&](BoundChange branching) {
    const auto moves = symmetry_.moves_of(branching.column);
    for (const auto& [permutation, image] : moves) {
      if (!node.domain().implies({image, branching.side, branching.value})) is_broken_[permutation] = 1;
    }
    node.charge(10 + 2 * std::ssize(moves));
  };
  for (const Step* step = node.step().get(); step->parent; step = step->parent.get()) {
    if (step->branching.column < 0) return false;
    allow_for(step->branching);
    if (const Restriction* further = step->restriction()) std::ranges::for_each(further->bounds, allow_for);
  }
  return true;
}

/// So it is when permutations that swap just two of its columns connect it.
bool OrbitalBranching::allows_any_order() {
  moved_.assign(symmetry_.size(), 0);
  for (const int j : orbit_) {
    for (const auto& move : symmetry_.moves_of(j)) ++moved_[move.permutation];
  }
  const auto is_swap = [this](int permutation) { return is_broken_[permutation] == 0 && moved_[permutation] == 2; };
  return reach_from(orbit_[0], symmetry_, is_swap).size() == orbit_.size();
}

}  // namespace conecut::bcc
