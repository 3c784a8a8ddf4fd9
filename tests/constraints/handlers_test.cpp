#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "constraints/handler.hpp"
#include "tests/stress/dice.hpp"

namespace conecut::constraints {
namespace {

using Point = std::vector<double>;

bool holds(Kind kind, const Point& v) {
  if (kind == Kind::indicator) return v[0] == 0 || *std::max_element(v.begin() + 1, v.end()) <= 0;
  if (kind == Kind::semicontinuous) return v[0] <= 0 || v[1] <= 0;
  std::vector<int> nonzero;
  for (int k = 0; k < std::ssize(v); ++k) {
    if (v[k] != 0) nonzero.push_back(k);
  }
  return nonzero.empty() || nonzero.back() - nonzero.front() < (kind == Kind::sos1 ? 1 : 2);
}

bool lies_in(const Point& v, const Ranges& box) {
  return std::ranges::equal(v, box,
                            [](double value, Interval range) { return range.lower <= value && value <= range.upper; });
}

std::vector<Point> whole_points_of(const Ranges& box) {
  std::vector<Point> points{{}};
  for (const Interval range : box) {
    std::vector<Point> longer;
    for (const Point& start : points) {
      for (int step = 0; range.lower + step <= range.upper; ++step)
        longer.emplace_back(start).push_back(range.lower + step);
    }
    points = longer;
  }
  return points;
}

/// Calls `check` with each kind of constraint on many small boxes.
template <class Check>
void for_small_boxes(Check check) {
  stress::Dice dice(1);
  for (int round = 0; round < 300; ++round) {
    const Kind kind = dice.pick({Kind::indicator, Kind::sos1, Kind::sos2, Kind::semicontinuous});
    Ranges box(kind == Kind::semicontinuous ? 2 : dice.draw(2, 5));
    for (Interval& range : box) {
      range = dice.pick<Interval>({{-1, 1}, {0, 1}, {0, 1}, {-1, 0}, {0, 0}, {1, 2}, {-1, -1}});
    }
    if (kind == Kind::indicator) box[0] = dice.pick<Interval>({{0, 0}, {0, 1}, {0, 1}, {1, 1}});
    CAPTURE(round);
    check(kind, box, whole_points_of(box));
  }
}

TEST_CASE("a handler finds a violation exactly where its constraint fails") {
  for_small_boxes([](Kind kind, const Ranges& /*box*/, const std::vector<Point>& points) {
    for (const Point& v : points) CHECK((handler_of(kind).violation(v) == 0) == holds(kind, v));
  });
}

TEST_CASE("propagation keeps each feasible point, and removes others") {
  int removed = 0;
  for_small_boxes([&removed](Kind kind, Ranges box, const std::vector<Point>& points) {
    handler_of(kind).propagate(box);
    for (const Point& v : points) {
      if (lies_in(v, box)) continue;
      CHECK_FALSE(holds(kind, v));
      ++removed;
    }
  });
  CHECK(removed > 100);
}

TEST_CASE("a branching cuts off its point, and keeps each feasible one") {
  for_small_boxes([](Kind kind, const Ranges& box, const std::vector<Point>& points) {
    const auto violating = std::ranges::find_if(points, [kind](const Point& v) { return !holds(kind, v); });
    const std::vector<Ranges> children =
        handler_of(kind).branch(violating != points.end() ? *violating : points[0], box);
    REQUIRE(children.empty() == (violating == points.end()));
    const auto is_in_a_child = [&children](const Point& v) {
      return std::ranges::any_of(children, [&v](const Ranges& child) { return lies_in(v, child); });
    };
    if (children.empty()) return;
    CHECK_FALSE(is_in_a_child(*violating));
    for (const Point& v : points) CHECK((!holds(kind, v) || is_in_a_child(v)));
  });
}

}  // namespace
}  // namespace conecut::constraints
