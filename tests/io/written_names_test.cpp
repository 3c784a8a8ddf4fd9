// What we write must mean the same to whatever reads it.

#include <nlohmann/json.hpp>

#include "conecut/trace.hpp"
#include "tests/io/reading.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("no name changes the model or the point that is read back") {
  Model model;
  std::vector<double> point;
  for (const char* name :
       {"é",  "\xE9", "a\xC2\xA0z", "a\nEND", "a\x7F", "\xE2\x88\x92x", "=1+1",  "'marker'", "end", "inf", "1D3", "D3",
        "e5", "$x",   "*x",         "\\x",    "#x",    "RHS",           "BOUND", "obj",      "x1",  "S1"}) {
    point.push_back(static_cast<double>(point.size() + 2));
    const Variable variable = model.add_integer(-1.0, point.back(), name);
    model.add(point.back() * variable <= 1.0, name);
  }
  const Scratch scratch;
  for (const char* file : {"m.mps", "m.lp"}) {
    write_model(model, scratch.path(file));
    const Model copy = read_model(scratch.path(file));
    CHECK(copy.problem() == model.problem());
    CHECK(copy.name(copy.variable(0)) == "é");
  }
  write_solution(model, point, scratch.path("point"));
  CHECK(read_solution(model, scratch.path("point")) == point);
}

struct Writing {
  Writing(const Model& model, const char* file) {
    const Scratch scratch;
    write_model(model, scratch.path(file), [this](std::string_view line) { warnings += line; });
    text = content_of(scratch.path(file));
  }

  std::string text, warnings;
};

TEST_CASE("a name that CPLEX or HiGHS would refuse or misread is replaced") {
  const auto is_kept = [](const char* name, const char* file) {
    Model model;
    model.add_variable(0, 1, name);
    return Writing(model, file).warnings.empty();
  };
  for (const char* name : {"e", "E9x", "e1", "eel", "e.5", "a|b", "x(1"}) CHECK_FALSE(is_kept(name, "m.lp"));
  for (const char* name : {"energy", "e_1", "x(1,2)"}) CHECK(is_kept(name, "m.lp"));
  for (const char* name : {"name", "OBJSENSE", "MARKER", "RHS", "BOUND"}) CHECK_FALSE(is_kept(name, "m.mps"));
  CHECK(is_kept("e1", "m.mps"));
}

TEST_CASE("a free row has a number for its side in LP, and a semi-integer a warning in MPS") {
  const Model model = lp("free: x >= -inf\nBounds\n 2 <= n <= 5\nGenerals\n n\nSemi-Continuous\n n").model;
  CHECK(Writing(model, "m.lp").text.find(">= -1e+30\n") != std::string::npos);
  CHECK(Writing(model, "m.mps").warnings.find("HiGHS reads a semi-integer") != std::string::npos);
}

TEST_CASE("numbers that MPS and LP could not give back are refused") {
  Model far, steep;
  far.add_variable(1e20, infinity);
  steep.add(norm({1e200 * steep.add_variable(0.0, 1.0)}) <= 1.0);
  const Scratch scratch;
  for (const char* file : {"m.mps", "m.lp"}) {
    CHECK_THROWS_AS(write_model(far, scratch.path(file)), ModelError);
    CHECK_THROWS_AS(write_model(steep, scratch.path(file)), ModelError);
  }
  CHECK(scratch.file_count() == 0);
}

TEST_CASE("a range that starts at a side which files take for infinite keeps its other side") {
  Model model;
  const double side = std::nextafter(-1e20, 0.0);
  model.add(between(-1e20, model.add_variable(), side));
  const Scratch scratch;
  write_model(model, scratch.path("m.mps"));
  CHECK(std::ranges::min(read_model(scratch.path("m.mps")).problem().row_upper) == side);
}

TEST_CASE("JSON stays valid with a name that is not UTF-8") {
  Result result;
  result.stats.phases["caf\xE9\x01"] = 2.0;
  const Scratch scratch;
  write_result(result, scratch.path("result"));
  CHECK(nlohmann::json::parse(content_of(scratch.path("result")))["stats"]["phases"]["café\x01"] == 2.0);
}

TEST_CASE("no cell of a trace is a formula to a spreadsheet") {
  Event event;
  event.kind = Event::Kind::node_done;
  event.objective = -2.5;
  event.node = Event::Node{.bound = -infinity};
  const Scratch scratch;
  TraceWriter(scratch.path("trace.csv"))(event);
  CHECK(content_of(scratch.path("trace.csv")).ends_with("\nnode,0.000000,0,0,-2.5, -inf,0,0,0, -inf,0\n"));
}

}  // namespace
}  // namespace conecut::testing
