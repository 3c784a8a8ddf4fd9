#include <doctest/doctest.h>
#include <gmp.h>

#include <array>
#include <cmath>
#include <limits>
#include <random>

#include "verify/enclosure.hpp"

namespace conecut::verify {
namespace {

constexpr double huge = std::numeric_limits<double>::max(), tiny = std::numeric_limits<double>::denorm_min();

double any_double(std::mt19937_64& generator, int widest_exponent) {
  const double mantissa = std::ldexp(static_cast<double>(generator() >> 11), -53) * (generator() % 2 == 0 ? 1.0 : -1.0);
  return std::ldexp(mantissa, static_cast<int>(generator() % (2 * widest_exponent + 1)) - widest_exponent);
}

bool holds(Enclosure enclosure, long double value) { return enclosure.low <= value && value <= enclosure.high; }
bool is_whole_line(Enclosure enclosure) { return enclosure.low < -huge && enclosure.high > huge; }

TEST_CASE("sums of products agree with GMP's rationals in every digit") {
  std::mt19937_64 generator(1);
  mpq_t sum, left, right;
  mpq_inits(sum, left, right, nullptr);
  for (int trial = 0; trial < 200; ++trial) {
    Exact exact;
    const auto add = [&](double a, double b) {
      trial % 3 == 0 ? exact.add(a, b) : trial % 3 == 1 ? exact.add(Exact(a), b) : exact.add(Exact(a), Exact(b));
      mpq_set_d(left, a);
      mpq_set_d(right, b);
      mpq_mul(left, left, right);
      mpq_add(sum, sum, left);
    };
    for (int k = 0; k < 6; ++k) add(any_double(generator, 300), any_double(generator, 100));
    // Takes the leading digits off both, until none is left.
    while (mpq_sgn(sum) != 0) {
      REQUIRE(exact.approximately() == mpq_get_d(sum));
      add(mpq_get_d(sum), -1.0);
    }
    CHECK(exact.sign() == 0);
  }
  mpq_clears(sum, left, right, nullptr);
}

TEST_CASE("exact numbers neither overflow nor underflow") {
  CHECK(Exact().add(huge, huge).add(tiny, tiny).add(-huge, huge).sign() == 1);
  CHECK(Exact().add(tiny, 0x1p1000).approximately() == 0x1p-74);
  CHECK(std::isinf(Exact().add(huge, 2.0).approximately()));
  CHECK(Exact(-0.0).sign() == 0);
  CHECK(std::is_gt(Exact(0.1) + 0.2 <=> 0.3));
  CHECK(std::is_eq(abs(Exact(-3.0)) <=> 3.0));
  CHECK(Enclosure(Exact().add(tiny, tiny)).high > 0.0);
  CHECK(is_whole_line(Enclosure(Exact().add(huge, huge))));
}

TEST_CASE("enclosures hold what long doubles give, and are narrow") {
  std::mt19937_64 generator(2);
  int misses = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const double a = any_double(generator, trial % 2 == 0 ? 2 : 1020), b = any_double(generator, 40);
    const double size = trial % 5 == 0 ? 1.0 + std::ldexp(b, -45) : std::abs(a), power = std::fmod(b, 600.0);
    const long double x = a, y = b;
    const Enclosure logarithm = log(Enclosure(size));
    for (const bool is_right :
         {holds(Enclosure(a) + b, x + y), holds(Enclosure(a) - b, x - y), holds(Enclosure(a) * b, x * y),
          holds(Enclosure(a) / b, x / y), holds(Enclosure(Exact().add(a, b)), x * y),
          holds(sqrt(Enclosure(size)), sqrtl(size)), holds(logarithm, logl(size)),
          logarithm.high - logarithm.low < 1e-14 * (1.0 + std::abs(logarithm.low)),
          holds(at_most_exp(power), expl(power)), at_most_exp(power).high < expl(power) * (1.0 + 1e-10)})
      misses += is_right ? 0 : 1;
  }
  CHECK(misses == 0);
  CHECK(holds(log(Enclosure(tiny)), logl(tiny)));
  CHECK(holds(log(Enclosure(2.0, 8.0)), logl(2.0)));
  CHECK(holds(log(Enclosure(2.0, 8.0)), logl(8.0)));
}

TEST_CASE("nothing follows from what is undefined") {
  for (const Enclosure undefined : {log(Enclosure(0.0)), log(Enclosure(-1.0, 1.0)), 1.0 / Enclosure(-1.0, 1.0),
                                    Enclosure(huge) + huge, log(Enclosure(0.0)) * 0.0, at_most_exp(710.0)}) {
    CHECK(is_whole_line(undefined));
    CHECK_FALSE(surely_at_most(undefined, undefined));
  }
}

}  // namespace
}  // namespace conecut::verify
