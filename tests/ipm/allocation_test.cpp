// A program of its own, since it replaces the global operator new.

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <string>

#include "ipm/engine.hpp"
#include "lp/quadratic/active_set.hpp"
#include "tests/ipm/random_problem.hpp"

namespace {
long allocations = 0;
}

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace conecut::testing {
namespace {

TEST_CASE("an iteration allocates nothing") {
  using enum ipm::LinearAlgebra;
  for (const Shape& shape : shapes()) {
    for (const ipm::LinearAlgebra method : {automatic, sparse, dense, quasi_definite}) {
      INFO(std::string(shape.name), ", method ", method);
      long first = -1, last = -1;
      ipm::Settings settings;
      settings.linear_algebra = method;
      settings.should_stop = [&] {
        if (first < 0) first = allocations;
        last = allocations;
        return false;
      };
      CHECK(ipm::Engine().solve(planted_problem(shape, 0).problem, settings).iterations > 2);
      CHECK(first > 0);
      CHECK(last == first);
    }
  }
}

TEST_CASE("the active set allocates nothing once it has seen the nodes") {
  constexpr int size = 20;
  Problem problem;
  lp::Curvature curvature;
  std::vector<Entry> all(size);
  for (int j = 0; j < size; ++j) all[j] = {problem.add_column(j % 3 - 1.0, 0.0, 1.0), 1.0};
  for (int j = 0; j < size; ++j) {
    std::vector<Entry> row = all;
    row[j].value += 1.0 + j;
    curvature.hessian.append(row);
  }
  problem.add_row(all, 5.5, 5.5);
  lp::ActiveSet solver(problem, curvature);
  const auto dive = [&] {
    int solved = 0;
    for (int j = 0; j < size; ++j) solver.set_bounds(j, 0.0, 1.0);
    for (int j = 0; j < 10; ++j) {
      solver.save();
      solver.set_bounds(j, 1.0, 1.0);
      solver.solve();
      solver.restore();
      solver.discard();
      solver.set_bounds(j, j % 2, j % 2);
      solved += static_cast<int>(solver.solve() == lp::Status::optimal);
    }
    return solved;
  };
  for (int round = 0; round < 3; ++round) dive();
  const long before = allocations;
  const int solved = dive();
  const long after = allocations;
  CHECK(solved == 10);
  CHECK(after == before);
}

}  // namespace
}  // namespace conecut::testing
