#include <doctest/doctest.h>

#include "bcc/node_queue.hpp"
#include "bcc/path.hpp"
#include "conecut/model.hpp"

namespace conecut::bcc {
namespace {

std::shared_ptr<Step> child_of(const std::shared_ptr<Step>& parent, BoundChange branching) {
  auto step = std::make_shared<Step>();
  step->parent = parent;
  step->branching = branching;
  step->depth = parent->depth + 1;
  return step;
}

TEST_CASE("the queue gives the plunge first, then the lowest key, and knows its lowest bound") {
  NodeQueue queue;
  queue.push({nullptr, 1.0}, {.key = 5});
  queue.push({nullptr, 2.0}, {.key = 4, .plunge = 1});
  queue.push({nullptr, 3.0}, {.key = 9, .plunge = 0});
  queue.push({nullptr, 8.0}, {.key = 0});
  CHECK(queue.prune(7.0) == 8.0);
  CHECK(queue.pop().bound == 3.0);
  CHECK(queue.pop().bound == 2.0);
  CHECK(queue.lowest_bound() == 1.0);
  CHECK(queue.pop().bound == 1.0);
  CHECK(queue.empty());
}

TEST_CASE("a subtree's deductions and cuts leave with it, and come back with it") {
  Model model;
  model.add_integer(0, 9);
  model.add_integer(0, 9);
  const auto root = std::make_shared<Step>();
  const auto down = child_of(root, BoundChange::at_most(0, 4));
  Path path(model.problem(), 1e-6);
  REQUIRE(path.switch_to(down, infinity));
  path.deduce(BoundChange::at_most(1, 2), infinity);
  path.add_cut(Row{{{0, 1.0}, {1, 1.0}}, 0, 5}, Scope::local);

  REQUIRE(path.switch_to(child_of(root, BoundChange::at_least(0, 5)), infinity));
  CHECK(path.domain().upper()[0] == 9);
  CHECK(path.domain().upper()[1] == 9);
  CHECK(path.cuts().local().empty());

  REQUIRE(path.switch_to(child_of(down, BoundChange::at_least(0, 1)), infinity));
  CHECK(path.domain().lower()[0] == 1);
  CHECK(path.domain().upper()[1] == 2);
  CHECK(path.cuts().local().size() == 1);
}

TEST_CASE("a very long chain of steps is freed with its last node") {
  auto step = std::make_shared<Step>();
  const std::weak_ptr<Step> root = step;
  for (int depth = 0; depth < 500'000; ++depth) step = child_of(step, {});
  step.reset();
  CHECK(root.expired());
}

}  // namespace
}  // namespace conecut::bcc
