// The frame of a certificate: its file, its point and its claim.

#include <fmt/core.h>
#include <zlib.h>

#include "conecut/error.hpp"
#include "fuzz/certificate_model.hpp"
#include "io/text/output.hpp"
#include "tests/verify/checking.hpp"

namespace conecut::testing {
namespace {

/// The least whole number from 2.5 on, or the greatest of its opposite.
Model least_integer(Sense sense = Sense::minimize) {
  Model model;
  const Variable n = model.add_integer(0.0, 1000.0);
  model.add(n >= 2.5);
  sense == Sense::minimize ? model.minimize(n) : model.maximize(-1.0 * n);
  return model;
}

constexpr const char* bound_of_three = "tighten 1 0 >= 3 1 r 0 1\ntighten 1 1 >= 3 1 r 1 -1\n";

/// The checker must agree with the solver's judgement, given the margin that the writer adds.
void expect_point(const Model& model, const std::vector<double>& x, bool is_feasible) {
  std::string step = "point 1.001e-6";
  for (const double value : x) step += fmt::format(" {}", value);
  INFO(step);
  CHECK((model.violation(x).amount <= 1e-6) == is_feasible);
  is_feasible ? accepts(model, step) : refuses(model, step, "");
}

TEST_CASE("a claim goes no further than the steps and the point") {
  const Model model = least_integer();
  const std::string steps = bound_of_three + std::string("point 1e-6 3");
  const Verification verdict = verify_steps(least_integer(Sense::maximize), steps, "optimal 3 3");
  CHECK(verdict.proved);
  CHECK(verdict.claim == Verification::Claim::optimal);
  CHECK(verdict.objective == -3.0);
  CHECK(verdict.bound == -3.0);
  CHECK(verdict.tolerance == 1e-6);
  CHECK_FALSE(verdict.relaxed);
  for (const char* claim : {"optimal 3.0000000000000004 4", "optimal 2 2.9999999999999996", "optimal -inf 3",
                            "optimal 3 inf", "bounded -inf -inf", "bounded inf inf", "infeasible"})
    refuses_claim(model, steps, claim);
  refuses_claim(model, bound_of_three, "optimal 3 3");
  refuses(model, "point 0.01 3", "tolerance");
  refuses(model, "point -1e-9 3", "tolerance");
  refuses(model, "point 1e-6 3.0000000001", "not whole");
  CHECK(says(verify_text(model, "model 2"), "for 2 variables"));
}

TEST_CASE("a wide gap is not called optimal") {
  const Verification verdict =
      verify_steps(least_integer(), bound_of_three + std::string("point 0 999"), "optimal 3 999");
  CHECK(verdict.proved);
  CHECK(verdict.claim == Verification::Claim::bounded);
  CHECK_FALSE(says(verdict, "optimal"));
}

TEST_CASE("a bound beyond the objective is refused") {
  Model model;
  model.minimize(model.add_variable(1.0, 2.0));
  refuses_claim(model, "tighten 1 1 >= 1 1 r 0 -1\npoint 1e-3 0.9995", "optimal 1 0.9995");
}

TEST_CASE("a proof about the relaxation says so, and cannot round") {
  const Verification verdict = verify_text(
      least_integer(), "model 1 relaxed\ntighten 1 1 >= 2.5 2 r 0 1 r 1 -1\npoint 0 2.5\nclaim optimal 2.5 2.5");
  CHECK(verdict.proved);
  CHECK(verdict.relaxed);
  CHECK(says(verdict, "relaxation"));
  CHECK(verify_text(least_integer(), "model 1 relaxed\n" + std::string(bound_of_three)).line == 3);
}

TEST_CASE("crossed bounds need no step, unless they are guarded") {
  Model model = least_integer();
  model.add_indicator(model.add_binary(), true, between(2.0, model.variable(0), 1.0));
  refuses_claim(model, "", "infeasible");
  model.set_row_bounds(0, 2.0, 1.0);
  accepts(model, "", "infeasible");
}

TEST_CASE("a point is judged by every kind of constraint, at the solver's tolerance") {
  const auto check = [](const auto& state, double on_the_boundary) {
    Model model;
    const Variable t = model.add_variable(), x = model.add_variable(), z = model.add_binary();
    state(model, t, x, z);
    // Finds the last value of t that the solver takes.
    double inside = on_the_boundary, outside = inside - 1.0;
    for (int k = 0; k < 60; ++k) {
      const double middle = 0.5 * (inside + outside);
      (model.violation(std::vector{middle, 2.0, 1.0}).amount <= 1e-6 ? inside : outside) = middle;
    }
    expect_point(model, {inside, 2.0, 1.0}, true);
    expect_point(model, {on_the_boundary - 1.05 * (on_the_boundary - inside), 2.0, 1.0}, false);
  };
  using V = Variable;
  check([](Model& m, V t, V, V) { m.set_bounds(t, 1.0, 2.0); }, 1.0);
  check([](Model& m, V t, V, V) { m.set_semicontinuous(t, 2.0, 3.0); }, 2.0);
  check([](Model& m, V t, V x, V) { m.add_sos1({t, x}); }, 0.0);
  check([](Model& m, V t, V x, V) { m.add(t >= 100.0 * x); }, 200.0);
  check([](Model& m, V t, V x, V z) { m.add_indicator(z, true, t >= x); }, 2.0);
  check([](Model& m, V t, V x, V) { m.add(square(x) <= t); }, 4.0);
  check([](Model& m, V t, V x, V) { m.add(square(x) - square(x) + 100.0 * x <= t); }, 200.0);
  check([](Model& m, V t, V x, V) { m.add(norm({2.0 * x, 3.0}) <= t); }, 5.0);
  check([](Model& m, V t, V x, V z) { m.add_indicator(z, true, norm({x, x}, 1.0) <= t); }, 4.0);
  check([](Model& m, V t, V x, V) { m.add(rotated_cone(t, 0.5, {x})); }, 4.0);
  check([](Model& m, V t, V x, V) { m.add(norm({x, 1.0}, 3.0) <= t); }, std::cbrt(9.0));
  check([](Model& m, V t, V x, V) { m.add(power_cone({t, 1.0}, {1.0, 3.0}, {x})); }, 16.0);
  check([](Model& m, V t, V x, V) { m.add(exponential_cone(t, 1.0, x)); }, std::exp(2.0));
  check([](Model& m, V t, V x, V) { m.add(semidefinite(SymmetricMatrix::from_lower({{t}, {x, 1.0}}))); }, 4.0);
}

TEST_CASE("points of integers that only exact arithmetic would doubt") {
  const auto with_integer = [](const auto& make) {
    Model model;
    model.add(make(model.add_integer()));
    return model;
  };
  expect_point(with_integer([](Variable n) { return 0.1 * n <= 1e12; }), {1e13}, true);
  expect_point(with_integer([](Variable n) { return n <= 1e12; }), {1e12 + 1.0}, false);
  expect_point(with_integer([](Variable n) { return exponential_cone(1.0 - 0.1 * n, 0.0, 0.0); }), {10.0}, true);
  expect_point(with_integer([](Variable n) { return power_cone({n, 1.0}, {1.0, 1.0}, {}); }), {0.0}, true);
  expect_point(with_integer([](Variable n) { return power_cone({n, 1.0}, {1.0, 99.0}, {0.5}); }), {0.0}, false);
}

TEST_CASE("the seeds of the fuzzer are proofs") {
  for (const auto& seed : std::filesystem::directory_iterator(CONECUT_CERTIFICATE_SEEDS)) {
    const std::string text = content_of(seed.path());
    const Verification verdict = verify_text(model_of_every_kind(), text.substr(text.find('\n') + 1));
    INFO(seed.path(), verdict.message);
    CHECK(verdict.proved);
  }
}

TEST_CASE("a file that is cut off or garbled is an error, packed or not") {
  const Model model = least_integer();
  const Scratch scratch;
  std::string text = "conecut-certificate 1\nmodel 1\n" + std::string(bound_of_three) + "claim bounded 3 inf\n";
  const auto sealed = [](const std::string& body) {
    return body +
           fmt::format("checksum {:08x}\n", crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
  };
  const auto is_error = [&](const std::string& bytes) {
    std::filesystem::remove(scratch.path("bad"));
    try {
      verify_certificate(model, scratch.write("bad", bytes));
    } catch (const FileError&) {
      return true;
    }
    return false;
  };
  for (const char* name : {"c", "c.gz", "c.bz2", "c.xz"}) {
    CAPTURE(name);
    write_text(scratch.path(name), sealed(text));
    CHECK(verify_certificate(model, scratch.path(name)).proved);
    const std::string bytes = content_of(scratch.path(name));
    for (std::size_t size = 0; size < bytes.size(); ++size) CHECK(is_error(bytes.substr(0, size)));
    for (std::size_t k = bytes.size() / 3; k < 2 * bytes.size() / 3; k += 3) {
      std::string garbled = bytes;
      garbled[k] ^= 1;
      CHECK(is_error(garbled));
    }
  }
  // Words and the checksum may straddle the reader's pieces.
  for (int length = 65'400; length < 65'520; length += 7)
    CHECK_FALSE(is_error(sealed(std::string(text).insert(text.find("model"), std::string(length, '#') + "\n"))));
  CHECK_THROWS_AS(verify_certificate(model, scratch.path("missing")), FileError);
  CHECK(is_error(sealed(text.replace(text.find('1'), 1, "2"))));
}

TEST_CASE("a breach of the grammar is an error") {
  for (const char* step : {"guess",
                           "leave 1",
                           "assume 0 <=",
                           "assume 0 < 1",
                           "assume -1 <= 1",
                           "assume 0 <= nan",
                           "assume 0 <= inf",
                           "assume 0 <= 1e999",
                           "assume 0 <= 0x1",
                           "close 1 q",
                           "close 9223372036854775807",
                           "close 1 r 0 \xff",
                           "close 99999999999999999999",
                           "cone 0 3 3",
                           "cone 0 2 1",
                           "point 0",
                           "claim best",
                           "claim bounded nan inf",
                           "claim bounded -inf inf\nleave",
                           "claim bounded -inf inf\nchecksum none"}) {
    CAPTURE(step);
    CHECK_THROWS_AS(verify_steps(least_integer(), step), FileError);
  }
}

}  // namespace
}  // namespace conecut::testing
