// The entries are the members of a special ordered set. The nonzero ones lie in a window of one or two neighbours.

#include <algorithm>
#include <cmath>

#include "constraints/handler.hpp"

namespace conecut::constraints {
namespace {

/// From the first to the last member with some property. Empty if `last` is less than `first`.
struct Extent {
  template <class Predicate>
  static Extent of(std::size_t size, Predicate holds) {
    Extent extent{0, static_cast<int>(size) - 1};
    while (extent.first <= extent.last && !holds(extent.first)) ++extent.first;
    while (extent.first <= extent.last && !holds(extent.last)) --extent.last;
    return extent;
  }
  int size() const { return last - first + 1; }

  int first = 0;
  int last = 0;
};

class OrderedSetHandler final : public Handler {
 public:
  explicit OrderedSetHandler(int width) : width_(width) {}

  bool allows(int size) const override { return size >= width_; }
  bool locks_down() const override { return true; }

  /// What lies outside the heaviest window.
  double violation(std::span<const double> v) const override {
    const auto weight = [&](int k) { return std::abs(v[k]) + (width_ > 1 ? std::abs(v[k + 1]) : 0.0); };
    int best = 0;
    for (int k = 1; k + width_ <= std::ssize(v); ++k) {
      if (weight(k) > weight(best)) best = k;
    }
    double outside = 0.0;
    for (int k = 0; k < std::ssize(v); ++k) outside += k < best || k >= best + width_ ? std::abs(v[k]) : 0.0;
    return outside;
  }

  void propagate(std::span<Interval> ranges) const override {
    const Extent nonzero = Extent::of(
        ranges.size(), [&](int k) { return ranges[k].lower > least_nonzero || ranges[k].upper < -least_nonzero; });
    if (nonzero.size() <= 0) return;
    for (int k = 0; k < std::ssize(ranges); ++k) {
      if (k <= nonzero.last - width_ || k >= nonzero.first + width_) ranges[k] = zero;
    }
  }

  /// The window ends at a member near the centre of gravity of `v` or before it, or else it ends after it.
  std::vector<Ranges> branch(std::span<const double> v, std::span<const Interval> ranges) const override {
    const auto is_free = [&](int k) { return ranges[k].lower != 0.0 || ranges[k].upper != 0.0; };
    Extent spread = Extent::of(v.size(), [&](int k) { return is_free(k) && std::abs(v[k]) > noise; });
    if (spread.size() <= width_) spread = Extent::of(v.size(), is_free);
    if (spread.size() <= width_) return {};

    double mass = 0.0, moment = 0.0;
    for (int k = spread.first; k <= spread.last; ++k) {
      mass += std::abs(v[k]) + noise;
      moment += k * (std::abs(v[k]) + noise);
    }
    const double centre = std::isfinite(moment) ? moment / mass + 0.5 * (width_ - 1) : 0.0;
    const int end = std::clamp(static_cast<int>(centre), spread.first + width_ - 1, spread.last - 1);
    Ranges left(v.size()), right(v.size());
    std::fill(left.begin() + end + 1, left.end(), zero);
    std::fill_n(right.begin(), end + 2 - width_, zero);
    return {left, right};
  }

 private:
  static constexpr Interval zero{0.0, 0.0};
  static constexpr double noise = 1e-9;

  int width_;
};

}  // namespace

const Handler& sos1_handler() {
  static const OrderedSetHandler handler(1);
  return handler;
}

const Handler& sos2_handler() {
  static const OrderedSetHandler handler(2);
  return handler;
}

}  // namespace conecut::constraints
