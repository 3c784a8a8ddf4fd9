#include <algorithm>
#include <cstdint>

#include "conecut/error.hpp"
#include "instances/families.hpp"
#include "python/binding/binding.hpp"

namespace conecut::python {
namespace {

bool takes(const instances::Family& family, std::string keyword) {
  std::ranges::replace(keyword, '_', '-');
  return (std::string(family.flags) + " ").find("--" + keyword + " ") != std::string::npos;
}

instances::Shape shape_of(const instances::Family& family, const nb::dict& keywords) {
  for (const auto& item : keywords) {
    const auto keyword = nb::cast<std::string>(item.first);
    if (!takes(family, keyword)) throw ModelError(std::string(family.name) + " takes no " + keyword);
  }
  const auto read = [&](const char* keyword, auto& field) {
    if (keywords.contains(keyword) && !nb::try_cast(keywords[keyword], field)) {
      throw ModelError(std::string(keyword) + " cannot be " + nb::repr(keywords[keyword]).c_str());
    }
  };
  instances::Shape shape;
  read("confidence", shape.confidence);
  read("share", shape.share);
  read("correlation", shape.correlation);
  read("pools", shape.pools);
  read("divisible", shape.divisible);
  read("side_rows", shape.side_rows);
  read("assets", shape.assets);
  read("measure", shape.measure);
  read("order", shape.order);
  read("alpha", shape.alpha);
  read("beta", shape.beta);
  read("least_return", shape.least_return);
  read("holdings", shape.holdings);
  return shape;
}

Model generate(std::string_view name, int size, std::uint64_t seed, const nb::dict& keywords) {
  const instances::Family& family = instances::find_family(name);
  return family.generate(size, seed, shape_of(family, keywords));
}

nb::tuple sizes_of(std::string_view name) {
  const instances::Family& family = instances::find_family(name);
  return nb::make_tuple(family.min_size, family.default_size, family.max_size);
}

nb::dict descriptions() {
  nb::dict described;
  for (const instances::Family& family : instances::families()) described[text_of(family.name)] = family.description;
  return described;
}

}  // namespace

void bind_generators(nb::module_& module) {
  module.def("generate", generate);
  module.def("family_sizes", sizes_of);
  module.def("families", descriptions);
}

}  // namespace conecut::python
