#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

Model written_and_read(const Model& model, std::string_view name = "model.cbf") {
  const Scratch scratch;
  write_model(model, scratch.path(name));
  return read_model(scratch.path(name));
}

TEST_CASE("a model that was read survives writing, plain or packed") {
  const Model model = model_from(full_cbf);
  for (const char* name : {"model.cbf", "model.cbf.gz", "MODEL.CBF.GZ", "model.cbf.bz2", "model.cbf.xz", "model"}) {
    const Model copy = written_and_read(model, name);
    CHECK(copy.problem() == model.problem());
    CHECK(copy.sense() == model.sense());
  }
  CHECK(written_and_read(Model()).problem() == Problem());
}

TEST_CASE("coefficients survive to the last bit") {
  Model model;
  const std::vector<double> costs = {0.1, 1.0 / 3, 5e-324, -1.7976931348623157e308, 123456789.123456789};
  model.minimize(dot(costs, model.add_variables(5)));
  CHECK(written_and_read(model).problem().cost == costs);
}

TEST_CASE("bounds and ranges, which CBF lacks, keep their feasible set") {
  const std::vector<double> lowers = {-infinity, -1, 0, 1}, uppers = {-1, 0, 1, infinity};
  for (const double lower : lowers) {
    for (const double upper : uppers) {
      Model bounded, ranged;
      bounded.add_variable(lower, upper);
      ranged.add(between(lower, ranged.add_variable(), upper));
      for (const Model& copy : {written_and_read(bounded), written_and_read(ranged)}) {
        for (const double x : {-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0}) {
          CHECK((copy.violation({&x, 1}).amount == 0.0) == (lower <= x && x <= upper));
        }
      }
    }
  }
}

TEST_CASE("a model is not written under the extension of another format") {
  const Scratch scratch;
  check_refused([&] { write_model(Model(), scratch.path("model.txt")); }, 0, "use .cbf");
  CHECK(scratch.file_count() == 0);
}

}  // namespace
}  // namespace conecut::testing
