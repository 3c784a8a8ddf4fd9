#include "constraints/handler.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace conecut::constraints {

const Handler& indicator_handler();
const Handler& sos1_handler();
const Handler& sos2_handler();
const Handler& semicontinuous_handler();
const Handler& locks_handler();

namespace {

/// In the order of Kind.
constexpr std::array handlers{indicator_handler, sos1_handler, sos2_handler, semicontinuous_handler, locks_handler};

double distance_to(const Ranges& box, std::span<const double> v) {
  double sum = 0.0;
  for (std::size_t k = 0; k < v.size(); ++k) sum += std::max({box[k].lower - v[k], v[k] - box[k].upper, 0.0});
  return sum;
}

}  // namespace

bool is_known(double kind) { return kind >= 0.0 && kind < handlers.size() && kind == std::floor(kind); }

const Handler& handler_of(Kind kind) { return handlers.at(static_cast<std::size_t>(kind))(); }

Ranges nearest_box(const Handler& handler, std::span<const double> v) {
  Ranges box(v.size());
  for (auto children = handler.branch(v, box); !children.empty(); children = handler.branch(v, box)) {
    const auto nearest =
        std::ranges::min_element(children, {}, [v](const Ranges& child) { return distance_to(child, v); });
    for (std::size_t k = 0; k < v.size(); ++k) {
      box[k] = {std::max(box[k].lower, (*nearest)[k].lower), std::min(box[k].upper, (*nearest)[k].upper)};
    }
  }
  return box;
}

}  // namespace conecut::constraints
