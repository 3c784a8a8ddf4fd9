#include <algorithm>
#include <cmath>
#include <vector>

#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

/// Rounded up to thousandths. No edge of a shortest tree is longer, since the tree lies in the terminals' hull.
double diameter(const std::vector<Point>& terminals) {
  double longest = 0.0;
  for (const Point& a : terminals) {
    for (const Point& b : terminals) longest = std::max(longest, std::hypot(a.east - b.east, a.north - b.north));
  }
  return std::floor(1000.0 * longest + 1.5) / 1000.0;
}

}  // namespace

// Fampa and Maculan's model. A tree on p terminals has p - 2 junctions of degree 3, which may coincide with terminals.
// Each terminal is joined to one junction, and each junction but the first to one earlier junction.
//
//   minimise    sum(length)
//   subject to  ||one end - the other|| <= length + diameter * (1 - used),  length >= 0,  used binary
Model steiner_tree(const std::vector<Point>& terminals) {
  const int count = static_cast<int>(terminals.size()), junctions = count - 2;
  Model model;
  std::vector<Variable> used(count * junctions + junctions * (junctions - 1) / 2);
  for (Variable& each : used) each = model.add_binary();
  const std::vector<Variable> east = model.add_variables(junctions), north = model.add_variables(junctions);
  const double longest = diameter(terminals);

  Expression total_length;
  std::vector<Expression> degree(junctions);
  auto edge = used.begin();
  // Joins a point to one of the first `choices` junctions, and returns the number of edges that it uses.
  const auto join = [&](const Expression& from_east, const Expression& from_north, int choices) {
    Expression edges;
    for (int k = 0; k < choices; ++k, ++edge) {
      const Variable length = model.add_variable(0.0);
      model.add(norm({east[k] - from_east, north[k] - from_north}) <= length + longest * (1.0 - *edge));
      total_length += length;
      degree[k] += *edge;
      edges += *edge;
    }
    model.add(edges == 1.0);
    return edges;
  };
  for (const Point& terminal : terminals) join(terminal.east, terminal.north, junctions);
  for (int k = 1; k < junctions; ++k) degree[k] += join(east[k], north[k], k);
  for (const Expression& each : degree) model.add(each == 3.0);
  model.minimize(total_length);
  return model;
}

Model steiner(int terminals, std::uint64_t seed) {
  Random random(seed);
  std::vector<Point> points(terminals);
  for (Point& point : points) point = {random.thousandths(0, 1000), random.thousandths(0, 1000)};
  return steiner_tree(points);
}

}  // namespace conecut::instances
