#include "model/power/tower.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "cones/p_norm.hpp"

namespace conecut::power {

std::vector<OrderCone> build_tower(const OrderCone& norm, lowering::ExtendedProblem& target) {
  std::vector<int> level;
  for (std::size_t j = 0; j < norm.entries.size(); ++j) {
    const Affine& entry = norm.entries[j];
    const bool one_sided = norm.one_sided[j];
    level.push_back(target.add_column({0.0, infinity}, [entry, one_sided](std::span<const double> x) {
      return one_sided ? std::max(entry.at(x), 0.0) : std::abs(entry.at(x));
    }));
    target.add_nonpositive(entry.plus(-1.0, Affine::of_column(level.back())));
    if (!one_sided) target.add_nonpositive(Affine::of_column(level.back(), -1.0).plus(-1.0, entry));
  }

  std::vector<OrderCone> cells;
  while (level.size() > 1) {
    std::vector<int> above;
    for (std::size_t k = 0; k + 1 < level.size(); k += 2) {
      const int a = level[k];
      const int b = level[k + 1];
      above.push_back(target.add_column({0.0, infinity}, [a, b, p = norm.p](std::span<const double> x) {
        return p_norm(std::array{x[a], x[b]}, p);
      }));
      cells.push_back(
          {norm.p, Affine::of_column(above.back()), {Affine::of_column(a), Affine::of_column(b)}, {true, true}});
    }
    if (level.size() % 2 == 1) above.push_back(level.back());
    level = std::move(above);
  }
  target.add_nonpositive((level.empty() ? Affine() : Affine::of_column(level[0])).plus(-1.0, norm.head));
  return cells;
}

}  // namespace conecut::power
