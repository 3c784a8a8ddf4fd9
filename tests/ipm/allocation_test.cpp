// A program of its own, since it replaces the global operator new.

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <string>

#include "ipm/engine.hpp"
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

}  // namespace
}  // namespace conecut::testing
