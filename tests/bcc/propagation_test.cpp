#include "bcc/domain/propagation.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "conecut/model.hpp"

namespace conecut::bcc {
namespace {

struct Propagated {
  explicit Propagated(const Model& model) : domain(model.problem()), propagation(model.problem(), domain, 1e-6) {
    propagation.run(infinity);
  }
  bool assume(BoundChange change) {
    domain.tighten(change);
    return propagation.run(infinity);
  }
  double lower(Variable variable) const { return domain.lower()[variable.index()]; }
  double upper(Variable variable) const { return domain.upper()[variable.index()]; }

  Domain domain;
  Propagation propagation;
};

TEST_CASE("rows pass a change on, and backtracking takes it all back") {
  Model model;
  const Variable a = model.add_binary(), b = model.add_binary(), x = model.add_variable(0);
  model.add(a + b <= 1);
  model.add(x <= 7 * b);
  Propagated state(model);
  CHECK(state.upper(x) == 7);

  const Domain::Mark root = state.domain.mark();
  CHECK(state.assume(BoundChange::at_least(a.index(), 1)));
  CHECK(state.domain.is_fixed(x.index()));
  CHECK(state.domain.integers_fixed());
  CHECK_FALSE(state.assume(BoundChange::at_least(x.index(), 1)));

  state.domain.backtrack(root);
  CHECK(state.upper(x) == 7);
  CHECK(state.assume(BoundChange::at_least(x.index(), 1)));
  CHECK(state.upper(a) == 0);
}

TEST_CASE("a quadratic cone bounds its tails and its head") {
  Model model;
  const Variable x = model.add_variable(3), n = model.add_integer(), t = model.add_variable(-infinity, 5);
  model.add(norm({x, n}) <= t);
  const Propagated state(model);
  CHECK(state.lower(n) == -4);
  CHECK(state.upper(n) == 4);
  CHECK(state.lower(t) == doctest::Approx(3));
}

TEST_CASE("a rotated cone with a zero head fixes its tails") {
  Model model;
  const Variable x = model.add_variable(), s = model.add_variable(), on = model.add_binary();
  model.add(rotated_cone(s, on, {x}));
  Propagated state(model);
  CHECK(state.assume(BoundChange::at_most(on.index(), 0)));
  CHECK(state.domain.is_fixed(x.index()));
  CHECK(state.upper(s) == infinity);
}

TEST_CASE("a limit on the objective bounds the columns") {
  Model model;
  const Variable a = model.add_integer(1), b = model.add_integer(0);
  model.minimize(2 * a + 3 * b + 1);
  Propagated state(model);
  CHECK(state.propagation.run(10.5));
  CHECK(state.upper(b) == 2);
  CHECK_FALSE(state.propagation.run(2.5));
}

TEST_CASE("bounds that chase each other upwards do not keep a run going") {
  Model model;
  const Variable a = model.add_integer(0), b = model.add_integer(0);
  model.add(a >= b + 1);
  model.add(b >= a + 1);
  CHECK(Propagated(model).lower(a) < 1e4);
}

}  // namespace
}  // namespace conecut::bcc
