#include "cones/p_norm.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace conecut {
namespace {

/// The tail, without the negative parts of its one-sided entries.
std::vector<double> counted_tail(ConeType::In v, PNormView cone) {
  std::vector<double> tail(v.begin() + 1, v.end());
  for (int i = 1; i < std::ssize(v); ++i) {
    if (cone.is_one_sided(i)) tail[i - 1] = std::max(v[i], 0.0);
  }
  return tail;
}

class PNormCone final : public ConeType {
 public:
  bool allows(int size, In parameters) const override {
    return size >= 1 && std::ssize(parameters) == size && PNormView{parameters}.p() >= 1.0;
  }

  Monotony monotony(int entry, In parameters) const override {
    if (entry == 0) return Monotony::rising;
    return PNormView{parameters}.is_one_sided(entry) ? Monotony::falling : Monotony::none;
  }

  // The entries may be long sums whose terms are far larger than the norm, so their scales would be too lenient.
  double violation(In v, In /*scales*/, In parameters) const override {
    const double norm = p_norm(counted_tail(v, {parameters}), PNormView{parameters}.p());
    return std::max(norm - v[0], 0.0) / std::max(norm, PNormView::least_scale);
  }

  // By Hoelder's inequality, v0 >= g'tail for the gradient g of the norm.
  bool separate(In v, Out cut, In parameters) const override {
    const double p = PNormView{parameters}.p();
    const std::vector<double> tail = counted_tail(v, {parameters});
    const double norm = p_norm(tail, p);
    if (norm <= v[0]) return false;
    std::ranges::fill(cut, 0.0);
    cut[0] = 1.0;
    for (std::size_t i = 0; i < tail.size(); ++i) {
      if (tail[i] == 0.0 || (std::isinf(p) && std::abs(tail[i]) < norm)) continue;
      cut[i + 1] = -std::copysign(std::pow(std::abs(tail[i]) / norm, p - 1.0), tail[i]);
      if (std::isinf(p)) break;
    }
    return true;
  }

  void move_into_dual(Out dual, In parameters) const override {
    const PNormView cone{parameters};
    for (int i = 1; i < std::ssize(dual); ++i) {
      if (cone.is_one_sided(i)) dual[i] = std::min(dual[i], 0.0);
    }
    dual[0] = std::max(dual[0], p_norm(dual.subspan(1), 1.0 / (1.0 - 1.0 / cone.p())));
  }
};

}  // namespace

double p_norm(std::span<const double> v, double p) {
  double largest = 0.0;
  for (const double value : v) largest = std::max(largest, std::abs(value));
  if (largest == 0.0 || std::isinf(p)) return largest;
  double sum = 0.0;
  for (const double value : v) sum += value == 0.0 ? 0.0 : std::pow(std::abs(value) / largest, p);
  return largest * std::pow(sum, 1.0 / p);
}

const ConeType& p_norm_cone_type() {
  static const PNormCone type;
  return type;
}

}  // namespace conecut
