#include <doctest/doctest.h>

#include <random>

#include "bcc/conflicts/weights.hpp"
#include "bcc/nodes/node_queue.hpp"
#include "bcc/nodes/path.hpp"
#include "conecut/model.hpp"

namespace conecut::bcc {
namespace {

TEST_CASE("the queue gives the plunge first, then the lowest key, and knows its lowest bound") {
  NodeQueue queue(0);
  queue.push({{.bound = 1.0}, 5});
  queue.push({{.bound = 2.0}, 4}, 1);
  queue.push({{.bound = 3.0}, 9}, 0);
  queue.push({{.bound = 8.0}, 0});
  CHECK(queue.prune(7.0) == 8.0);
  CHECK(queue.pop().node.bound == 3.0);
  CHECK(queue.pop().node.bound == 2.0);
  CHECK(queue.lowest_bound() == 1.0);
  CHECK(queue.pop().node.bound == 1.0);
  CHECK(queue.empty());
}

TEST_CASE("conflict weights favour the columns of recent clauses, once branchings fail to gain") {
  ConflictWeights weights(3, 3);
  for (const int column : {0, 1}) {
    // Enough to overflow activities that were never rescaled.
    for (int k = 0; k < 200'000; ++k) weights.add_clause(std::vector{BoundChange::at_most(column, 0.0)});
  }
  weights.add_branching(1.0, 2.0);
  CHECK(weights.of(1) == 1.0);
  weights.add_branching(1.0, 1.0);
  CHECK(weights.of(1) > 1.0);
  CHECK(weights.of(0) < 1.0);
  CHECK(weights.of(0) == doctest::Approx(weights.of(2)));
}

TEST_CASE("the queue agrees with a sorted list under random use") {
  std::mt19937 random(1);
  NodeQueue queue(0);
  std::vector<RankedNode> list;
  for (int number = 0; number < 3000; ++number) {
    const unsigned choice = random() % 100;
    if (choice < 60 || list.empty()) {
      list.push_back({{.bound = static_cast<double>(random() % 1000)}, static_cast<double>(random() % 50), number});
      queue.push(list.back());
      std::ranges::sort(list, comes_before);
    } else if (choice < 98) {
      REQUIRE(queue.pop().number == list.front().number);
      list.erase(list.begin());
    } else if (choice == 98) {
      queue.prune(900);
      std::erase_if(list, [](const RankedNode& ranked) { return ranked.node.bound >= 900; });
    } else {
      const std::size_t kept = list.size() / 2;
      CHECK(queue.split_off(static_cast<std::int64_t>(kept)).size() == list.size() - kept);
      list.resize(kept);
    }
    double lowest = infinity;
    for (const RankedNode& ranked : list) lowest = std::min(lowest, ranked.node.bound);
    REQUIRE(queue.lowest_bound() == lowest);
  }
}

TEST_CASE("a subtree's deductions and cuts leave with it, and come back with it") {
  Model model;
  model.add_integer(0, 9);
  model.add_integer(0, 9);
  const auto root = Shared<Step>::make();
  const auto down = Shared<Step>::make(root, BoundChange::at_most(0, 4));
  Path path(model.problem(), 1e-6);
  REQUIRE(path.switch_to(down, infinity));
  path.deduce(BoundChange::at_most(1, 2), infinity);
  path.add_local_cut(Row{{{0, 1.0}, {1, 1.0}}, 0, 5});

  REQUIRE(path.switch_to(Shared<Step>::make(root, BoundChange::at_least(0, 5)), infinity));
  CHECK(path.domain().upper()[0] == 9);
  CHECK(path.domain().upper()[1] == 9);
  CHECK(path.cuts().local().empty());

  REQUIRE(path.switch_to(Shared<Step>::make(down, BoundChange::at_least(0, 1)), infinity));
  CHECK(path.domain().lower()[0] == 1);
  CHECK(path.domain().upper()[1] == 2);
  CHECK(path.cuts().local().size() == 1);
}

TEST_CASE("packed changes come back as they were, in order") {
  std::mt19937 generator(1);
  PackedChanges packed;
  std::vector<BoundChange> given;
  for (int count = 1; count <= 80; ++count) {
    const double value = generator() % 3 == 0 ? 0.1 * static_cast<double>(generator()) : generator() % 2;
    given.push_back({static_cast<int>(generator() % 500'000'000), static_cast<Side>(generator() % 2), value});
    packed.push_back(given.back());
    int same = 0;
    packed.for_each([&, k = 0](BoundChange change) mutable {
      const BoundChange& wanted = given.at(k++);
      same += change.column == wanted.column && change.side == wanted.side && change.value == wanted.value ? 1 : 0;
    });
    CHECK(same == count);
  }
}

TEST_CASE("a very long chain of steps is freed with its last node") {
  const auto root = Shared<Step>::make();
  auto step = root;
  for (int depth = 0; depth < 500'000; ++depth) step = Shared<Step>::make(step, BoundChange());
  CHECK_FALSE(root.is_only_owner());
  step = nullptr;
  CHECK(root.is_only_owner());
}

}  // namespace
}  // namespace conecut::bcc
