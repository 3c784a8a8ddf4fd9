#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "cuts/cleaning.hpp"
#include "cuts/mir/covers.hpp"
#include "cuts/mir/mir.hpp"
#include "cuts/sums.hpp"
#include "instances/random.hpp"

namespace conecut::cuts {
namespace {

/// The sum of the integer terms, where point[quantity] counts from the lower bound.
double integer_part(const MixedRow& row, const std::vector<int>& point) {
  double sum = 0.0;
  for (const Term& term : row.integers) {
    sum += term.coefficient * (term.anchor == Anchor::lower ? point[term.quantity] : term.range - point[term.quantity]);
  }
  return sum;
}

/// Tries every integer point, with the least value that the base row allows to its one continuous term, if it has one.
bool follows_from(const MixedRow& cut, const MixedRow& base) {
  std::vector<int> point(base.integers.size());
  for (std::size_t carry = 0; carry < point.size();) {
    const double excess = std::max(integer_part(base, point) - base.rhs, 0.0);
    const double help = base.continuous.empty() ? 0.0 : excess / -base.continuous[0].coefficient;
    const bool feasible = base.continuous.empty() ? excess == 0.0 : help <= base.continuous[0].range;
    const double relief = cut.continuous.empty() ? 0.0 : cut.continuous[0].coefficient * help;
    if (feasible && integer_part(cut, point) + relief > cut.rhs + 1e-9) return false;
    for (carry = 0; carry < point.size() && ++point[carry] > base.integers[carry].range; ++carry) point[carry] = 0;
  }
  return true;
}

/// It is tight at its point, to within a rounding of the right-hand side.
MixedRow random_row(unsigned seed) {
  instances::Random random(seed);
  MixedRow row;
  for (int j = 0; j < 7; ++j) {
    const double range = random.integer(0, 6) == 0 ? 3.0 : 1.0;
    const double value = random.integer(0, 1) == 0 ? 0.0 : random.thousandths(1, 999);
    const double size = random.integer(1, 30);
    row.integers.push_back({j, Anchor::lower, random.integer(0, 2) == 0 ? -size : size, value, range});
    row.rhs += row.integers.back().coefficient * value;
  }
  row.rhs = std::ceil(row.rhs);
  if (seed % 2 == 0) row.continuous.push_back({7, Anchor::lower, -0.5, 0.0, seed % 4 == 0 ? infinity : 3.0});
  return row;
}

TEST_CASE("every rounding of a random row holds at all of its integer points") {
  MirSearch mir;
  MixedCover mixed_cover;
  KnapsackCover knapsack_cover;
  std::int64_t work = 0;
  std::vector<int> found(3);
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    const MixedRow base = random_row(seed);
    if (MixedRow cut = base; mir.separate(cut, work)) {
      ++found[0];
      CHECK(follows_from(cut, base));
    }
    if (MixedRow cut = base; knapsack_cover.separate(cut, work)) {
      ++found[1];
      CHECK(follows_from(cut, base));
    }
    if (MixedRow cut = base; choose_cover(cut) && mixed_cover.prepare(cut)) {
      ++found[2];
      mixed_cover.apply(cut);
      CHECK(follows_from(cut, base));
    }
  }
  CHECK(std::ranges::min(found) > 100);
}

TEST_CASE("a cover is lifted to a facet") {
  // In 5a + 5b + 5c + 11d + 3e <= 14, d leaves room for none of a, b and c, and e leaves room for two.
  MixedRow row;
  row.rhs = 14;
  const std::vector<double> weights{5, 5, 5, 11, 3}, values{0.9, 0.9, 0.9, 0, 0}, facet{1, 1, 1, 2, 0};
  for (int j = 0; j < 5; ++j) row.integers.push_back({j, Anchor::lower, weights[j], values[j], 1.0});
  std::int64_t work = 0;
  REQUIRE(KnapsackCover().separate(row, work));
  CHECK(row.rhs == 2);
  for (const Term& term : row.integers) CHECK(term.coefficient == facet[term.quantity]);
}

TEST_CASE("rounding refuses a right-hand side whose fraction could be an error") {
  CHECK(MirFunction(2.5, 1).is_safe());
  CHECK_FALSE(MirFunction(3 - 1e-9, 1).is_safe());
  CHECK_FALSE(MirFunction(3 + 1e-9, 1).is_safe());
  CHECK_FALSE(MirFunction(1e12 + 0.5, 1).is_safe());
}

TEST_CASE("a row that is violated only by a rounding error gives no cut") {
  MixedRow row;
  row.rhs = 0.3;
  row.integers.push_back({0, Anchor::lower, std::nextafter(row.rhs, 1.0), 0.4, 1.0});
  std::int64_t work = 0;
  CHECK_FALSE(MirSearch().separate(row, work));
}

TEST_CASE("a compensated sum keeps what a large term would swallow") {
  CompensatedSum sum(0.25);
  sum.add(1e17);
  sum.add(-1e17);
  CHECK(sum.value() == 0.25);
}

TEST_CASE("cleaning relaxes a cut against the bounds") {
  const std::vector<double> lower{0, 0, -1000, 0, -infinity, 2}, upper{1, 1, 1000, infinity, infinity, 2};
  const std::vector<bool> integer{true, true, false, false, false, false};
  const ColumnDomains domains{lower, upper, integer};

  SUBCASE("a tiny coefficient and a fixed column move to the right") {
    Inequality cut{{{2, 1e-8}, {4, 1.0}, {5, 3.0}}, 7.0};
    REQUIRE(clean(cut, domains));
    CHECK(cut.terms == std::vector<Entry>{{4, 1.0}});
    CHECK(cut.rhs == doctest::Approx(1.0 + 1e-5).epsilon(1e-12));
  }
  SUBCASE("a tiny coefficient grows when its column has no bound to drop it by") {
    Inequality cut{{{3, -1e-9}, {4, 1.0}}, 1.0};
    REQUIRE(clean(cut, domains));
    REQUIRE(cut.terms.size() == 2);
    CHECK(cut.terms[0].value < -1e-7);
    CHECK(cut.rhs == 1.0);
  }
  SUBCASE("a tiny coefficient on a free column spoils the cut") {
    Inequality cut{{{2, 1.0}, {4, 1e-9}}, 1.0};
    CHECK_FALSE(clean(cut, domains));
  }
  SUBCASE("what a cancellation leaves is not scaled up to a cut") {
    Inequality cut{{{0, 2e-15}, {5, 1.0}}, 2.0};
    CHECK_FALSE(clean(cut, domains));
  }
  SUBCASE("oversized coefficients of binaries shrink to integers") {
    Inequality cut{{{0, 0.7}, {1, 0.9}}, 1.2};
    REQUIRE(clean(cut, domains));
    CHECK(cut.terms == std::vector<Entry>{{0, 1.0}, {1, 1.0}});
    CHECK(cut.rhs == 1.0);
  }
}

}  // namespace
}  // namespace conecut::cuts
