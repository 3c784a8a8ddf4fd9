#include "model/fingerprint.hpp"

#include <bit>
#include <ranges>

namespace conecut {
namespace {

class Hash {
 public:
  std::uint64_t value() const { return value_; }

  template <class... Parts>
  Hash& add(const Parts&... parts) {
    (take(parts), ...);
    return *this;
  }

 private:
  void take(std::uint64_t word) {
    value_ = (value_ ^ word) * 0x9e3779b97f4a7c15U;
    value_ ^= value_ >> 29;
  }
  void take(double number) { take(std::bit_cast<std::uint64_t>(number + 0.0)); }
  void take(int number) { take(static_cast<std::uint64_t>(number)); }
  void take(const Entry& entry) { add(entry.index, entry.value); }
  void take(const Product& product) { add(product.first, product.second, product.value); }
  void take(const Cone& cone) { add(static_cast<int>(cone.kind), cone.size); }
  void take(const QuadraticRow& row) { add(row.terms, row.products, row.lower, row.upper); }
  void take(const IndicatorRow& row) { add(row.variable, row.value, row.terms, row.lower, row.upper); }
  void take(const IndicatorCone& cone) {
    add(cone.variable, cone.value, static_cast<int>(cone.kind), cone.p, cone.rows, cone.offset);
  }
  void take(const OrderedSet& set) { add(set.type, set.variables); }
  void take(const NormCone& cone) { add(cone.p, cone.rows, cone.offset); }
  void take(const PowerCone& cone) { add(cone.weights, cone.rows, cone.offset); }
  void take(const std::pair<const int, Interval>& on) { add(on.first, on.second.lower, on.second.upper); }
  void take(const SparseRows& rows) {
    take(rows.size());
    for (int i = 0; i < rows.size(); ++i) take(rows[i]);
  }
  template <std::ranges::sized_range List>
  void take(const List& list) {
    take(static_cast<std::uint64_t>(list.size()));
    for (const auto& item : list) take(item);
  }

  std::uint64_t value_ = 1;
};

}  // namespace

std::uint64_t fingerprint(const Problem& problem) {
  return Hash()
      .add(problem.cost, problem.cost_offset, problem.lower, problem.upper, problem.integer)
      .add(problem.rows, problem.row_lower, problem.row_upper, problem.cone_rows, problem.cone_offset, problem.cones)
      .value();
}

std::uint64_t fingerprint(const Extensions& extensions) {
  Hash hash;
  hash.add(extensions.objective_products, extensions.quadratic_rows, extensions.indicators, extensions.sets)
      .add(extensions.norms, extensions.power_cones, extensions.semicontinuous);
  if (!extensions.indicator_cones.empty()) hash.add(extensions.indicator_cones);
  return hash.value();
}

std::uint64_t fingerprint(const Model& model) {
  return Hash().add(fingerprint(model.problem()), fingerprint(model.extensions()), model.objective_sign()).value();
}

}  // namespace conecut
