#include "checkpoint/model_codec.hpp"

#include <utility>

#include "checkpoint/archive.hpp"

namespace conecut {

void ModelCodec::transfer(checkpoint::Archive& archive, Model& model) {
  Extensions& more = model.extensions_;
  const auto products = [&](std::vector<Product>& list) {
    archive.list(list, [&](Product& product) { archive(product.first, product.second, product.value); });
  };
  archive(model.problem_, model.sense_);
  products(more.objective_products);
  archive.list(more.quadratic_rows, [&](QuadraticRow& row) {
    archive(row.terms, row.lower, row.upper);
    products(row.products);
  });
  archive.list(more.indicators,
               [&](IndicatorRow& row) { archive(row.variable, row.value, row.terms, row.lower, row.upper); });
  archive.list(more.indicator_cones, [&](IndicatorCone& cone) {
    archive(cone.variable, cone.value, cone.kind, cone.p, cone.rows, cone.offset);
  });
  archive.list(more.sets, [&](OrderedSet& set) { archive(set.type, set.variables); });
  archive.list(more.norms, [&](NormCone& cone) { archive(cone.p, cone.rows, cone.offset); });
  archive.list(more.power_cones, [&](PowerCone& cone) { archive(cone.weights, cone.rows, cone.offset); });
  std::vector<std::pair<int, Interval>> ranges(more.semicontinuous.begin(), more.semicontinuous.end());
  archive.list(ranges, [&](auto& range) { archive(range.first, range.second.lower, range.second.upper); });
  more.semicontinuous.insert(ranges.begin(), ranges.end());
}

std::string ModelCodec::encode(Model model) {
  checkpoint::Archive archive;
  transfer(archive, model);
  return std::move(archive.written());
}

Model ModelCodec::decode(std::string_view bytes) {
  checkpoint::Archive archive(bytes);
  Model model;
  transfer(archive, model);
  return model;
}

}  // namespace conecut
