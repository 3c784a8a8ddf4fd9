#include <chrono>

#include "conecut/error.hpp"
#include "tests/verify/checking.hpp"

namespace conecut::testing {
namespace {

/// Columns: the integer n in [0, 5], x in [0, 10], the free y, the binary z, and the objective x.
/// Rows: 2n >= 3,  x - n >= 0,  y - x = 1,  x >= 7 if z,  and the objective's.
Model linear_model() {
  Model model;
  const Variable n = model.add_integer(0.0, 5.0), x = model.add_variable(0.0, 10.0);
  const Variable y = model.add_variable(-infinity, infinity, "y"), z = model.add_binary();
  model.add(2.0 * n >= 3.0);
  model.add(x - n >= 0.0);
  model.add(y - x == 1.0);
  model.add_indicator(z, true, x >= 7.0);
  model.minimize(x);
  return model;
}

/// Free columns 0, 1 and 2, in the cone that `make` gives for them.
Model cone_model(const auto& make) {
  Model model;
  const std::vector<Variable> v = model.add_variables(3);
  model.add(make(v[0], v[1], v[2]));
  return model;
}

Model ice_cream() {
  return cone_model([](Variable a, Variable b, Variable c) { return norm({b, c}) <= a; });
}

/// The row that a vector gives with the cone of such a model.
std::string tangent(const std::string& a, const std::string& b, const std::string& c) {
  const std::string vector = "3 0 " + a + " 1 " + b + " 2 " + c;
  return "row 0 " + vector + " 0 1 k 0 " + vector;
}

TEST_CASE("tighten rounds only for integers") {
  const Model model = linear_model();
  accepts(model, "tighten 1 0 >= 2 1 r 0 1\ntighten 1 1 >= 2 1 r 1 1\ntighten 1 4 >= 2 1 r 4 -1", "bounded 2 inf");
  accepts(model, "tighten 1 2 <= 11 1 r 2 -1");
  refuses(model, "tighten 1 0 >= 2.5 1 r 0 1", "at least 2.5");
  refuses(model, "tighten 1 0 <= 1 1 r 0 1", "at most 1");
  refuses(model, "tighten 1 2 <= 10.999999999999998 1 r 2 -1", "at most");
  refuses(model, "tighten 2 0 >= 2 1 >= 2 1 r 0 1", "column 1");
  refuses(model, "tighten 1 1 <= 3 1 r 2 1", "column 1");
  refuses(model, "tighten 1 0 >= 1e300 1 r 0 1", "column 0");
  refuses(model, "tighten 1 0 <= 1 1 r 0 -1", "lacks");
  refuses(model, "tighten 1 5 <= 1 0", "no column 5");
  refuses(model, "assume 0 <= 4\ntighten 1 0 <= 3 0", "column 0");
}

TEST_CASE("a case must be closed, and leaves only its opposite") {
  const Model model = linear_model();
  const std::string low = "assume 0 <= 1\nclose 1 r 0 1\nend\n";
  accepts(model, low + "row 0 1 0 1 -2 0");
  refuses(model, low + "row 0 1 0 1 -3 0", "misses by 1");
  refuses(model, "assume 0 <= 1.25\nclose 1 r 0 1\nend\nrow 0 1 0 1 -2.25 0", "misses");
  refuses(model, "assume 1 <= -1\nend\nrow 0 1 1 1 -1 0", "misses");
  refuses(model, "assume 2 <= 0\nclose 1 r 2 1\nend\nrow 0 1 2 1 -1 0", "misses by 1");
  refuses(model, "assume 0 <= 1.5\nclose 1 r 0 1", "no contradiction");
  refuses(model, "close 0", "no contradiction");
  refuses(model, "close 1 r 2 1", "column 2 is left over");
  refuses(model, "assume 0 <= 1\nend", "not closed");
  refuses(model, low + "assume 3 <= 0\nend", "not closed");
  refuses(model, "end", "no case");
  refuses_claim(model, "assume 0 <= 1\nclose 1 r 0 1", "infeasible");
  refuses_claim(model, low, "infeasible");
}

TEST_CASE("leave caps the bound") {
  const Model model = linear_model();
  const std::string steps = "assume 4 >= 3\nleave\nend\ntighten 1 4 >= 0 1 r 4 -1\nleave";
  accepts(model, steps, "bounded 0 inf");
  refuses_claim(model, steps, "bounded 1e-300 inf");
  refuses_claim(model, "assume 4 <= 3\nleave\nend", "bounded -1e308 inf");
  refuses_claim(model, "leave", "infeasible");
}

TEST_CASE("a row rests only on its level, and ends with it") {
  const Model model = linear_model();
  const std::string local = "assume 0 >= 4\nrow 1 1 1 1 -4 1 r 1 1\n";
  accepts(model, local + "row 1 1 1 1 -4 1 r 5 1\nleave\nend");
  accepts(model, "assume 0 >= 4\nrow 0 1 1 1 0 1 r 1 1\nleave\nend\nrow 0 1 1 1 0 1 r 5 1");
  refuses(model, "assume 0 >= 4\nrow 0 1 1 1 -4 1 r 1 1", "misses");
  refuses(model, "assume 0 >= 2\nassume 0 >= 3\nassume 0 >= 4\nrow 2 1 0 1 -3 0\nrow 1 1 0 1 -3 0", "misses by 1");
  refuses(model, local + "row 0 1 1 1 -4 1 r 5 1", "row 5 is not known");
  refuses(model, local + "leave\nend\nassume 3 <= 0\nrow 1 1 1 1 -4 1 r 5 1", "row 5 is not known");
  refuses(model, "row 1 0 0 0", "fewer cases");
  refuses(model, "forget 1 0 0\nrow 0 0 0 1 r 0 0", "row 0 is not known");
  refuses(ice_cream(), "forget 0 1 0\n" + tangent("1", "0", "0"), "cone 0 is not known");
}

TEST_CASE("a sum is exact, whatever its numbers") {
  const Model model = linear_model();
  accepts(model, "row 0 2 0 1 0 1 -3 1 r 0 1");
  accepts(model, "row 0 0 -0 1 r 0 -0");
  accepts(model, "row 0 2 0 1e308 0 1e308 -1e308 1 r 0 1e308");
  refuses(model, "row 0 2 0 1 0 -1 -3 1 r 0 1", "misses");
  refuses(model, "row 0 0 -5e-324 2 r 2 1e308 r 2 -1e308", "misses");
  refuses(model, "row 0 0 1 3 r 2 1e308 r 2 5e-324 r 2 -1e308", "left over");
}

TEST_CASE("a guarded fact needs its integer fixed") {
  Model model = linear_model();
  accepts(model, "assume 3 >= 1\nrow 1 1 1 1 -7 1 r 3 1\nleave\nend");
  refuses(model, "row 0 1 1 1 -7 1 r 3 1", "holds only where");
  refuses(model, "assume 3 <= 0\nrow 1 1 1 1 -7 1 r 3 1", "holds only where");
  refuses(model, "assume 3 >= 1\nrow 0 1 1 1 -7 1 r 3 1", "holds only where");
  CHECK(says(verify_text(model, "model 4 relaxed\nassume 3 >= 1\nclose 1 r 3 1"), "holds only where"));
  model.add_indicator(model.variable(3), false, norm({model.variable(2)}) <= 1.0);
  accepts(model, "assume 3 <= 0\nseparate 0\nleave\nend");
  refuses(model, "separate 0", "holds only where");
}

TEST_CASE("a split needs a whole expression, and both of its sides") {
  const Model model = linear_model();
  accepts(model, "split 0 1 0 1 -2 1 0 1 -1 2 r 0 2 h 4 1 h 1");
  accepts(model, "split 0 2 1 1 3 -7 0 1 3 1 0 1 h 7 1 r 3 1");
  refuses(model, "split 0 1 0 1 -3 1 0 1 -1 2 r 0 3 h 6 1 h 1", "upper side");
  refuses(model, "split 0 1 0 1 -3 1 0 1 -2 2 r 0 3 h 6 1 h 1", "lower side");
  refuses(model, "split 0 1 1 1 -7 1 3 1 0 1 r 3 1 1 r 3 1", "holds only where");
  refuses(model, "split 0 0 0 1 0 1 -1 1 h -1 0", "negative");
  refuses(model, "row 0 0 0 1 h 1", "only a split");
  for (const std::string whole : {"1 1 1 0", "1 0 0.5 0", "1 0 1 0.5", "1 0 1 1e16"})
    refuses(model, "split 0 0 0 " + whole + " 0 0", "not whole");
}

TEST_CASE("products need factors of known sign") {
  const Model model = linear_model();
  const std::string xn = "product 1 0\n";
  accepts(model, xn + "row 0 2 1 5 5 -1 0 2 r 5 1 b 1 1 1 0 1 0 -1 5");
  accepts(model, xn + "row 0 2 5 2 1 -3 0 2 r 5 -2 p 0 1 1 1 1 0");
  accepts(model, "row 0 0 0 2 p 2 1 1 2 1 0 p 2 -1 1 2 1 0");
  accepts(model, xn + "row 0 1 5 -1 62.5 1 r 5 1");
  accepts(model, "product 3 3\nrow 0 2 3 1 5 -1 0 1 r 5 1");
  refuses(model, "product 0 0\nrow 0 2 0 1 5 -1 0 1 r 5 1", "misses");
  refuses(model, xn + "row 0 1 5 -1 49 1 r 5 1", "misses");
  refuses(model, xn + "row 0 2 1 4 5 -1 0 2 r 5 1 b 1 1 1 0 1 0 -1 4", "may be negative");
  refuses(model, "row 0 0 0 1 p 0 1 1 2 1 0", "may be negative");
  refuses(model, "row 0 0 0 1 p 0 -1 0 1", "lacks that side");
  refuses(model, xn + "row 0 0 0 1 p 5 1 0 1", "not linear");
  refuses(model, "product 2 2\nrow 0 1 5 -1 1e300 1 r 5 1", "square of column 2");
}

TEST_CASE("a defined column is an integer only if its form is whole") {
  const Model model = linear_model();
  accepts(model, "define 2 0 1 3 2 1\ntighten 1 5 >= 3 2 r 5 -2 r 0 1");
  refuses(model, "define 2 0 1 3 2.5 1\ntighten 1 5 >= 3 2 r 5 -2 r 0 1", "column 5");
  refuses(model, "define 1 5 1 0", "no column 5");
  refuses(model, "product 0 5", "no column 5");
}

TEST_CASE("a vector must lie in the dual cone") {
  const auto check = [](const Model& model, const std::string& inside, const std::vector<std::string>& outside) {
    accepts(model, inside);
    for (const std::string& step : outside) refuses(model, step, "not in the dual cone");
  };
  check(ice_cream(), tangent("5", "-3", "4"),
        {tangent("4.999999999999999", "-3", "4"), tangent("-5", "3", "4"), tangent("1e200", "1e200", "1e-200")});
  check(cone_model([](auto a, auto b, auto c) { return rotated_cone(a, b, {c}); }), tangent("1", "2", "-2"),
        {tangent("1", "2", "2.0000000000000004"), tangent("-1", "-2", "2"), tangent("0", "-1", "0")});
  const Model exponential = cone_model([](auto a, auto b, auto c) { return exponential_cone(a, b, c); });
  check(exponential, tangent("2", "-1.69314718055", "-1"),
        {tangent("2", "-1.69314718057", "-1"), tangent("0", "1e300", "-1"), tangent("1", "1", "1e-300"),
         tangent("1", "-1e-300", "0"), tangent("-1", "1", "0"), tangent("1e308", "-1e308", "-1e-308")});
  accepts(exponential, tangent("1", "0", "-0"));
  accepts(exponential, tangent("3417.2005965493104", "-3353.848992279104", "-4096"));
  accepts(exponential, tangent("1e300", "0", "-1e-300"));
  const auto p_norm = [](double p) { return cone_model([p](auto a, auto b, auto c) { return norm({b, c}, p) <= a; }); };
  check(p_norm(3.0), tangent("1.5874011", "1", "-1"),
        {tangent("1.587401", "1", "-1"), tangent("0", "1e-300", "0"), tangent("-1", "0", "0")});
  check(p_norm(1.0), tangent("1", "1", "-1"), {tangent("1", "1.01", "0")});
  check(p_norm(infinity), tangent("2", "1", "-1"), {tangent("1.99", "1", "-1")});
  check(cone_model([](auto a, auto b, auto c) {
          return power_cone({a, b}, {1.0, 3.0}, {c});
        }),
        tangent("4", "0.75", "-1.999999"),
        {tangent("4", "0.75", "-2.000001"), tangent("0", "1", "1e-200"), tangent("-1", "1", "0")});
  refuses(ice_cream(), "close 1 k 0 2 0 1 3 1", "longer");
  CHECK_THROWS_AS(verify_steps(ice_cream(), "close 1 k 0 3 0 1 1 1 1 1"), FileError);
}

TEST_CASE("a vector of a semidefinite cone gives its quadratic form") {
  const Model model = cone_model([](auto a, auto b, auto c) {
    return semidefinite(SymmetricMatrix::from_lower({{a}, {b, c}}));
  });
  accepts(model, "row 0 3 0 4 1 -12 2 9 0 1 k 0 2 0 2 1 -3");
  refuses(model, "row 0 3 0 4 1 -6 2 9 0 1 k 0 2 0 2 1 -3", "left over");
  refuses(model, "close 1 k 0 1 2 1", "longer");
  refuses(model, "close 1 d 0 1", "determinant");
  refuses(model, "separate 0", "cannot be separated");
}

TEST_CASE("a new cone needs its determinant and the sign of its heads") {
  const Model model = ice_cream();
  const std::string head = " 1 k 0 1 0 1";
  accepts(model, "cone 0 1 2 1 0 1 0 1 1 1 0 1 d 0 1" + head + "\nrow 0 2 0 1 1 -1 0 1 k 1 2 0 1 1 -1");
  accepts(model, "cone 0 2 3 2 0 1 1 1 0 2 0 1 1 -1 0 2 2 0.5 2 0.5 0 1 d 0 2 1 k 0 1 0 2");
  refuses(model, "cone 0 1 2 1 0 1 0 2 1 1 1 0.5 0 1 d 0 1" + head, "left over");
  refuses(model, "cone 0 1 2 1 0 1 0 1 1 1 1 1 d 0 1" + head, "determinant");
  refuses(model, "cone 0 1 2 1 0 -1 0 1 1 1 0 1 d 0 1" + head, "sign");
  refuses(model, "cone 0 2 2 0 -1 0 -1 0 0", "sign");
  refuses(model, "cone 0 2 2 0 -1 0 0 0 0", "sign");
  refuses(model, "cone 0 2 2 0 -1 0 1 0 0", "determinant");
  refuses(model, "close 1 d 0 -1", "negative");
}

TEST_CASE("separate gives each entry of the tail its share") {
  const Model rotated = cone_model([](auto a, auto b, auto c) { return rotated_cone(a, b, {c}); });
  accepts(ice_cream(), "separate 0\nrow 0 3 0 1 4 -2 5 -2 0 1 r 1 1\nrow 0 3 5 2 0 1 2 -2 0 1 k 2 3 0 2 1 1 2 -2");
  refuses(ice_cream(), "separate 0\nrow 0 3 0 1 4 -3 5 -2 0 1 r 1 1", "left over");
  accepts(rotated, "separate 0\nrow 0 2 0 1 4 -1 0 1 r 1 1\nrow 0 3 4 2 1 1 2 -2 0 1 k 1 3 0 2 1 1 2 -2");
  refuses(rotated, "separate 0\nrow 0 2 0 1 4 -2 0 1 r 1 1", "left over");
}

TEST_CASE("a perspective needs a binary that switches the tail off") {
  Model model;
  const Variable t = model.add_variable(), x = model.add_variable(0.0, 1.0), z = model.add_binary();
  const Variable n = model.add_integer(0.0, 2.0);
  model.add(x <= z);
  model.add(x + n <= 1.0);
  model.add(rotated_cone(t, 0.5, {x}));
  model.add(rotated_cone(t, n + 1.0, {x}));
  model.add(norm({x}) <= t);
  const std::string off = "assume 2 <= 0\ntighten 1 1 <= 0 1 r 0 -1\n", cut = "row 0 3 0 1 2 1 1 -2 0 1 k ";
  accepts(model, off + "perspective 0\n" + cut + "3 3 0 1 1 2 2 -2");
  refuses(model, cut + "0 3 0 1 1 2 2 -2", "misses");
  accepts(model, off + "perspective 1\nrow 0 2 2 3 5 -1 0 2 r 3 1 b 1 2 1 0 1 3 -1 2");
  refuses(model, off + "perspective 0\nrow 0 1 2 1 -1 0", "misses");
  refuses(model, "assume 2 <= 0\nperspective 0", "not zero");
  refuses(model, "assume 1 <= 0\nperspective 0", "binary");
  refuses(model, "assume 3 >= 1\ntighten 1 1 <= 0 1 r 1 -1\nperspective 0", "binary");
  refuses(model, "assume 2 <= -1\nperspective 0", "binary");
  refuses(model, off + "perspective 2", "rotated");
  model.set_bounds(n, 0.0, 1.0);
  const std::string on = "assume 3 >= 1\ntighten 1 1 <= 0 1 r 1 -1\nperspective 0\n";
  accepts(model, on + "row 0 3 0 1 3 -1 1 -2 1 1 k 3 3 0 1 1 2 2 -2");
  refuses(model, on + "row 0 3 0 1 3 1 1 -2 0 1 k 3 3 0 1 1 2 2 -2", "misses");
}

TEST_CASE("enclose bounds columns that lean on each other") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable();
  model.add(2.0 * x - y <= 1.0);
  model.add(2.0 * y - x <= 1.0);
  model.add(x - y <= 0.0);
  const std::string both = " 2 1 0 <= 1 1 <= 1 r 0 -1 1 r 1 -1";
  accepts(model, "enclose 1" + both + "\nrow 0 1 1 -1 1 0");
  refuses(model, "enclose 1" + both + "\nrow 0 1 1 1 1 0", "left over");
  refuses(model, "enclose 0.99" + both, "column 0 is not enclosed");
  refuses(model, "enclose 9 1 1 0 <= 1 r 0 -1", "column 0 is not enclosed");
  refuses(model, "enclose 9 1 2 0 <= 1 <= 1 r 0 -1", "column 1 is not enclosed");
  refuses(model, "enclose 9 2 1 0 <= 1 1 <= 1 r 2 -1 1 r 1 -1", "column 0 is not enclosed");
  refuses(model, "enclose 9 1 1 0 >= 0", "column 0 is not enclosed");
}

TEST_CASE("an assumption is far out, consistent, and printed in full") {
  Model model = linear_model();
  const Verification verdict = verify_steps(model, "suppose 2 <= 1234567\nsuppose 2 >= -1e6\nrow 0 1 2 1 1e6 0");
  CHECK(verdict.assumptions == 2);
  CHECK(says(verdict, "ASSUMPTION that y <= 1234567, y >= -1e+06:"));
  refuses(model, "suppose 2 <= 999999", "1e6");
  refuses(model, "suppose 2 >= 1e6", "1e6");
  refuses(model, "suppose 4 >= -1e6", "objective");
  refuses(model, "suppose 1 <= 1e6", "only an infinite");
  // This column is a constant, so the assumption is absurd.
  CHECK(says(verify_steps(model, "define 0 2e6\nsuppose 5 <= 1e6\nclose 1 r 5 -1", "infeasible"), "own columns"));
  model.set_bounds(model.variable(2), 2e6, infinity);
  refuses(model, "suppose 2 <= 1e6", "contradicts");
}

TEST_CASE("semi-continuity and ordered sets are stated by switches") {
  Model model;
  const std::vector<Variable> v = model.add_variables(4, 0.0, 9.0);
  model.set_semicontinuous(v[0], 2.0, 3.0);
  model.add_sos2(v);
  accepts(model, "split 0 2 0 1 5 -2 0 1 5 1 0 1 h 2 1 r 2 1\nsplit 0 2 0 -1 5 3 0 1 5 1 0 1 r 1 -1 1 h 3");
  refuses(model, "row 0 1 0 1 -2 1 r 2 1", "holds only where");
  const std::string first = "assume 0 >= 1\nassume 6 <= 0\nclose 1 r 3 -1\nend\n";
  accepts(model, first + "tighten 1 2 <= 0 1 r 4 -1\ntighten 1 7 >= 1 1 r 7 1\ntighten 1 3 <= 0 1 r 6 -1\nleave\nend");
  refuses(model, first + "tighten 1 1 <= 0 1 r 5 -1", "holds only where");
}

TEST_CASE("long groups and deep cases take no quadratic time") {
  constexpr int count = 30'000;
  Model model;
  model.add(sum(model.add_variables(count, 0.0)) <= 1.0);
  std::string steps = "enclose 1 1 " + std::to_string(count);
  for (int j = 0; j < count; ++j) steps += " " + std::to_string(j) + " <=";
  steps += " 1 r 0 -1\n";
  for (int k = count; k > 0; --k) steps += "assume 0 <= " + std::to_string(k) + "e-9\n";
  for (int k = 0; k < count; ++k) steps += "row 0 1 0 -1 1 0\nleave\nend\n";
  const auto start = std::chrono::steady_clock::now();
  CHECK(verify_steps(model, steps).proved);
  CHECK(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() < 15.0);
}

}  // namespace
}  // namespace conecut::testing
