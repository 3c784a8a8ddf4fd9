#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "bcc/nodes/path.hpp"
#include "conecut/model.hpp"
#include "tests/presolve/binary_problem.hpp"

namespace conecut::bcc {
namespace {

constexpr double tolerance = 1e-6;

struct Learner {
  explicit Learner(const Model& model) : path(model.problem(), tolerance, true) { path.switch_to(root, infinity); }

  /// Goes to the node with these variables at one.
  bool go_to(std::initializer_list<Variable> ones, double limit = infinity) {
    Shared<Step> step = root;
    for (const Variable variable : ones) step = Shared<Step>::make(step, BoundChange::at_least(variable.index(), 1));
    return path.switch_to(step, limit);
  }
  double upper(Variable variable) const { return path.domain().upper()[variable.index()]; }

  Path path;
  Shared<Step> root = Shared<Step>::make();
};

TEST_CASE("a failure is blamed on the decisions that caused it, and prevented elsewhere") {
  Model model;
  const Variable a = model.add_binary(), b = model.add_binary(), bystander = model.add_binary();
  const Variable x = model.add_variable(0, 1), y = model.add_variable(0, 1);
  model.add(x >= a + b - 1);
  model.add(y >= a + b - 1);
  model.add(norm({x, y}) <= 1.2);
  Learner learner(model);
  CHECK(learner.go_to({b}));
  CHECK(learner.upper(a) == 1);
  CHECK_FALSE(learner.go_to({a, bystander, b}));
  CHECK(learner.go_to({b}));
  CHECK(learner.upper(a) == 0);
  CHECK(learner.upper(bystander) == 1);
}

TEST_CASE("a proof that only reached the cutoff discards nothing until the limit falls") {
  Model model;
  const Variable a = model.add_binary(), b = model.add_binary();
  model.minimize(model.add_variable());
  Learner learner(model);
  learner.go_to({a, b}, 10.0);
  learner.path.learn({.terms = {{a.index(), 5.0}, {b.index(), 3.0}}, .constant = 1.9999, .uses_objective = true}, 10.0);
  CHECK(learner.go_to({b, a}, 10.0));
  CHECK(learner.go_to({b}, 9.0));
  CHECK(learner.upper(a) == 0);
}

/// Wanders through a tree, and checks each domain against the list of all feasible points.
class Wanderer {
 public:
  explicit Wanderer(unsigned seed)
      : listed_(testing::binary_problem(seed, 11, 2)), path_(listed_.problem, tolerance, true), random_(seed) {}

  ConflictCounts wander() {
    std::vector<Shared<Step>> open{Shared<Step>::make()};
    for (int node = 0; node < 100 && !open.empty(); ++node) {
      const Shared<Step> step = open[random_() % 2 == 0 ? open.size() - 1 : random_() % open.size()];
      if (random_() % 20 == 0) lower_the_limit();
      path_.switch_to(step, limit_);
      check_domain(*step, {.column = -1});
      if (path_.domain().empty() || path_.domain().integers_fixed()) {
        std::erase(open, step);
        continue;
      }
      const Domain::Mark mark = path_.domain().mark();
      const BoundChange trial = random_branching();
      if (path_.assume(trial, limit_)) path_.learn(random_proof(), limit_);
      check_domain(*step, trial);
      path_.domain().backtrack(mark);
      open.push_back(Shared<Step>::make(step, random_branching()));
    }
    return path_.conflicts() != nullptr ? path_.conflicts()->counts() : ConflictCounts();
  }

 private:
  void lower_the_limit() {
    limit_ = std::min(limit_, listed_.problem.objective(listed_.points[random_() % listed_.points.size()]));
  }

  BoundChange random_branching() {
    const Domain& domain = path_.domain();
    for (;;) {
      const int j = domain.integers()[random_() % domain.integers().size()];
      if (domain.is_fixed(j)) continue;
      return random_() % 2 == 0 ? BoundChange::at_most(j, domain.upper()[j] - 1)
                                : BoundChange::at_least(j, domain.lower()[j] + 1);
    }
  }

  /// Terms that are large in the present domain, with the best constant that the points allow.
  Proof random_proof() {
    const Problem& problem = listed_.problem;
    Proof proof{.terms = {}, .constant = infinity, .uses_objective = random_() % 2 == 0};
    for (int j = 0; j < problem.num_columns(); ++j) {
      const double sign = path_.domain().upper()[j] < problem.upper[j] ? -1.0 : 1.0;
      if (random_() % 3 > 0) proof.terms.push_back({j, sign * static_cast<double>(1 + random_() % 30) / 3.0});
    }
    for (const std::vector<double>& x : listed_.points) {
      const double value = proof.uses_objective ? problem.objective(x) : 0.0;
      proof.constant = std::min(proof.constant, value - dot(proof.terms, x));
    }
    return proof;
  }

  void check_domain(const Step& node, BoundChange trial) const {
    const Domain& domain = path_.domain();
    for (const std::vector<double>& x : listed_.points) {
      const auto holds = [&x](BoundChange bound) {
        return bound.column < 0 ||
               (bound.side == Side::lower ? x[bound.column] >= bound.value : x[bound.column] <= bound.value);
      };
      bool wanted = holds(trial);
      for (const Step* step = &node; wanted && step != nullptr; step = step->parent.get())
        wanted = holds(step->branching);
      if (!wanted || listed_.problem.objective(x) > limit_) continue;
      bool kept = !domain.empty();
      for (std::size_t j = 0; j < x.size(); ++j) {
        kept = kept && x[j] >= domain.lower()[j] - tolerance && x[j] <= domain.upper()[j] + tolerance;
      }
      REQUIRE(kept);
    }
  }

  testing::Enumerated listed_;
  Path path_;
  std::mt19937 random_;
  double limit_ = infinity;
};

TEST_CASE("no feasible point within the objective limit is ever lost") {
  ConflictCounts total;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const ConflictCounts counts = Wanderer(seed).wander();
    total.clauses += counts.clauses;
    total.proofs += counts.proofs;
    total.deductions += counts.deductions;
  }
  CHECK(total.clauses > 500);
  CHECK(total.proofs > 500);
  CHECK(total.deductions > 500);
}

}  // namespace
}  // namespace conecut::bcc
