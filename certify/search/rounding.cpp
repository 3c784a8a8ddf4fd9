// Any weights on the rows give an identity  sum of a t = b,  where each t is a distance to a bound or to a side. With
// p the rounded a of the whole distances, g = a - p and f = b - floor(b), the split on  sum of p t - floor(b)  gives
//
//     sum of max(g / f, -g / (1 - f)) t >= 1.
//
// Gomory cuts, mixed-integer rounding cuts and covers differ only in the weights, and in the bounds they measure from.

#include <algorithm>
#include <map>
#include <numeric>

#include "certify/search/cuts.hpp"
#include "model/interval.hpp"

namespace conecut::certify {
namespace {

struct Distance {
  double coefficient, value;
  int index;    // of a column or a row
  double sign;  // 1 from the lower bound or side, -1 from the upper
  bool is_row, is_whole, is_zero;
};

struct Identity {
  std::vector<Distance> distances;
  double side = 0.0;
};

struct SplitCut {
  Affine cut, whole;
  Reason below, above;
  double efficacy = 0.0, norm = 0.0;
};

constexpr double least_fraction = 0.02, least_efficacy = 1e-4;

/// The g above.
double remainder_of(const Distance& t, double scale, double fraction) {
  const double a = scale * t.coefficient;
  if (!t.is_whole) return a;
  const double part = a - std::floor(a);
  return part <= fraction ? part : part - 1.0;
}

double weight_of(const Distance& t, double g, double fraction) {
  return t.is_zero ? 0.0 : std::max(g / fraction, -g / (1.0 - fraction));
}

class Rounding {
 public:
  Rounding(Ledger& ledger, Relaxation& relaxation)
      : ledger_(ledger), relaxation_(relaxation), rows_(relaxation.rows()), x_(relaxation.x()), by_column_(x_.size()) {
    for (int i = 0; i < std::ssize(rows_); ++i) {
      const Relaxation::Row& row = rows_[i];
      const double value = relaxation.row_value(i), sign = value - row.lower <= row.upper - value ? 1.0 : -1.0;
      const double side = sign > 0.0 ? row.lower : row.upper;
      const bool is_whole = side == std::round(side) && std::ranges::all_of(row.terms, [&](Entry term) {
                              return ledger.is_integer(term.index) && term.value == std::round(term.value);
                            });
      slacks_.push_back({0.0, std::max(sign * (value - side), 0.0), i, sign, true, is_whole, row.lower == row.upper});
      if (!is_tight(i)) continue;
      for (const auto& [j, coefficient] : row.terms) by_column_[j].push_back({i, coefficient});
    }
  }

  int run() {
    constexpr std::size_t most_tableau_rows = 100;
    std::vector<int> fractional;
    std::ranges::copy_if(relaxation_.integers(), std::back_inserter(fractional),
                         [this](int j) { return is_fractional(j); });
    if (fractional.empty()) return 0;
    std::ranges::stable_sort(fractional, {}, [this](int j) { return std::abs(x_[j] - std::floor(x_[j]) - 0.5); });
    fractional.resize(std::min(fractional.size(), ledger_.is_at_root() ? most_tableau_rows : 0));
    std::vector<Entry> weights;
    for (const int j : fractional) {
      if (!relaxation_.tableau_row(j, weights)) continue;
      if (const auto identity = identity_of(weights, sum_of(weights))) offer(*identity, 1.0, longest_gomory_cut());
    }
    for (int i = 0; i < std::ssize(rows_) && work_ < most_work; ++i) {
      if (rows_[i].origin == Relaxation::Row::Origin::formulation && (is_tight(i) || slacks_[i].is_whole))
        aggregate_from(i);
    }
    return add_best();
  }

 private:
  using Sum = std::map<int, double>;
  static constexpr std::int64_t most_work = 2'000'000;

  bool is_tight(int row) const { return slacks_[row].value <= 1e-6; }
  bool is_fractional(int j) const { return std::abs(x_[j] - std::round(x_[j])) > 1e-3; }
  std::size_t longest_gomory_cut() const { return 40 + relaxation_.integers().size() / 2; }
  double distance_to_bounds(int j) const {
    return std::min(x_[j] - ledger_.root_range(j).lower, ledger_.root_range(j).upper - x_[j]);
  }

  void add_to(Sum& sum, Entry weight) {
    for (const auto& [j, value] : rows_[weight.index].terms) {
      double& total = sum[j];
      total = std::abs(total + weight.value * value) <= 1e-11 * std::abs(total) ? 0.0 : total + weight.value * value;
    }
    work_ += std::ssize(rows_[weight.index].terms);
  }

  Sum sum_of(const std::vector<Entry>& weights) {
    Sum sum;
    for (const Entry& weight : weights) add_to(sum, weight);
    work_ = 0;
    return sum;
  }

  std::optional<Identity> identity_of(const std::vector<Entry>& weights, const Sum& sum) const {
    Identity identity;
    for (const auto& [i, weight] : weights) {
      Distance slack = slacks_[i];
      slack.coefficient = -weight * slack.sign;
      identity.side += weight * (slack.sign > 0.0 ? rows_[i].lower : rows_[i].upper);
      identity.distances.push_back(slack);
    }
    for (const auto& [j, value] : sum) {
      if (std::abs(value) < 1e-12) continue;
      const Interval range = ledger_.root_range(j);
      const double sign = x_[j] - range.lower <= range.upper - x_[j] ? 1.0 : -1.0, bound = end_of(range, -sign);
      identity.side -= value * bound;
      identity.distances.push_back(
          {sign * value, sign * (x_[j] - bound), j, sign, false, ledger_.is_integer(j), is_point(range)});
    }
    return std::abs(identity.side) < 1e9 ? std::optional(std::move(identity)) : std::nullopt;
  }

  /// Cancels continuous columns, first by their variable bounds and then by other tight rows.
  void aggregate_from(int start) {
    constexpr int most_rows = 5;
    std::vector<Entry> weights{{start, 1.0}};
    Sum sum;
    add_to(sum, weights[0]);
    const auto cancel = [&](int j, std::size_t longest) {
      const Entry* best = nullptr;
      for (const Entry& use : by_column_[j]) {
        const std::vector<Entry>& terms = rows_[use.index].terms;
        if (terms.size() > longest || std::ranges::count(weights, use.index, &Entry::index) > 0) continue;
        if (longest == 2 && !ledger_.is_integer(terms[terms[0].index == j ? terms.size() - 1 : 0].index)) continue;
        if (best == nullptr || terms.size() < rows_[best->index].terms.size()) best = &use;
      }
      if (best != nullptr) add_to(sum, weights.emplace_back(Entry{best->index, -sum[j] / best->value}));
      return best != nullptr;
    };
    for (int round = 0; round < most_rows && sum.size() < 500; ++round) {
      std::vector<int> inner;
      for (const auto& [j, value] : Sum(sum)) {
        if (value != 0.0 && !ledger_.is_integer(j) && !cancel(j, 2) && distance_to_bounds(j) > 1e-6) inner.push_back(j);
      }
      work_ += 10 * std::ssize(sum);
      if (auto identity = identity_of(weights, sum); identity && round_at_best_scale(*identity)) return;
      std::ranges::stable_sort(inner, std::greater(), [&](int j) { return std::abs(sum[j]) * distance_to_bounds(j); });
      if (std::ranges::none_of(inner, [&](int j) { return cancel(j, 500); })) return;
    }
  }

  /// In the space of the distances.
  static double rough_efficacy(const Identity& identity, double scale) {
    const double fraction = scale * identity.side - std::floor(scale * identity.side);
    if (fraction < least_fraction || fraction > 1.0 - least_fraction) return 0.0;
    double violation = 1.0, squares = 0.0;
    for (const Distance& t : identity.distances) {
      const double weight = weight_of(t, remainder_of(t, scale, fraction), fraction);
      violation -= weight * t.value;
      squares += weight * weight;
    }
    return violation / std::sqrt(squares + 1e-12);
  }

  void complement(Identity& identity, Distance& t) const {
    const double width = ledger_.root_range(t.index).upper - ledger_.root_range(t.index).lower;
    identity.side -= t.coefficient * width;
    t = {-t.coefficient, width - t.value, t.index, -t.sign, false, true, false};
  }

  bool round_at_best_scale(Identity& identity) {
    constexpr std::size_t most_divisors = 8;
    std::vector<Distance*> inner;
    for (Distance& t : identity.distances) {
      if (t.is_whole && !t.is_row && t.value > 1e-6 && inner.size() < most_divisors) inner.push_back(&t);
    }
    if (inner.empty()) return false;
    double best = 0.0, best_scale = 0.0;
    const auto improves = [&](double scale) {
      work_ += std::ssize(identity.distances);
      const double efficacy = rough_efficacy(identity, scale);
      if (efficacy <= best) return false;
      best = efficacy;
      best_scale = scale;
      return true;
    };
    for (const Distance* t : inner) improves(1.0 / std::abs(t->coefficient));
    // With its members complemented, rounding by the largest coefficient gives the extended cover.
    double largest = 0.0;
    for (const Distance& t : identity.distances)
      largest = std::max(largest, t.is_whole && !t.is_row ? std::abs(t.coefficient) : 0.0);
    improves(1.0 / largest);
    for (const double base = best_scale; const double factor : {2.0, 4.0, 8.0}) improves(factor * base);
    for (Distance* t : inner) {
      if (best == 0.0 || greatest_magnitude(ledger_.root_range(t->index)) > 1e6) continue;
      complement(identity, *t);
      if (!improves(best_scale)) complement(identity, *t);
    }
    return best > 0.0 && offer(identity, best_scale, 1000);
  }

  bool offer(const Identity& identity, double scale, std::size_t longest) {
    const double floor = std::floor(scale * identity.side), f = scale * identity.side - floor;
    if (f < least_fraction || f > 1.0 - least_fraction) return false;
    SplitCut split{{{}, -1.0}, {{}, -floor}, {.hypothesis = 1.0 / f}, {.hypothesis = 1.0 / (1.0 - f)}};
    for (const Distance& t : identity.distances) {
      const double g = remainder_of(t, scale, f), weight = weight_of(t, g, f);
      const Affine form = t.is_row
                              ? rows_[t.index].slack(t.sign)
                              : Affine{{{t.index, t.sign}}, -t.sign * end_of(ledger_.root_range(t.index), -t.sign)};
      if (weight != 0.0) split.cut.add(weight, form);
      if (t.is_whole) split.whole.add(std::round(scale * t.coefficient - g), form);
      if (!t.is_row) continue;
      for (const auto& [reason, multiplier] :
           {std::pair(&split.below, weight - g / f), {&split.above, weight + g / (1.0 - f)}}) {
        if (multiplier > 0.0 || (t.is_zero && multiplier != 0.0))
          reason->rows.push_back(rows_[t.index].term(t.sign * multiplier));
      }
    }
    normalize(split.cut.terms);
    normalize(split.whole.terms);
    if (!tidy(split.cut) || split.cut.terms.size() > longest || !(std::abs(split.whole.constant) < 1e12)) return false;
    if (std::ranges::any_of(split.whole.terms, [](Entry term) { return std::abs(term.value) > 1e9; })) return false;
    split.norm = euclidean_norm(split.cut.terms);
    split.efficacy = -split.cut.at(x_) / split.norm;
    if (!(split.efficacy > least_efficacy)) return false;
    found_.push_back(std::move(split));
    return true;
  }

  /// Leaves small terms to their bounds.
  bool tidy(Affine& cut) const {
    double largest = 0.0;
    for (const Entry& term : cut.terms) largest = std::max(largest, std::abs(term.value));
    std::erase_if(cut.terms, [&](Entry term) {
      if (std::abs(term.value) > 1e-6 * largest && !is_point(ledger_.root_range(term.index))) return false;
      cut.constant += term.value * end_of(ledger_.root_range(term.index), term.value);
      return true;
    });
    return std::isfinite(cut.constant) && !cut.terms.empty();
  }

  int add_best() {
    constexpr std::size_t most_cuts = 100;
    constexpr double largest_cosine = 0.9;
    std::ranges::stable_sort(found_, std::greater(), &SplitCut::efficacy);
    std::vector<const SplitCut*> taken;
    std::vector<double> dense(x_.size());
    for (const SplitCut& split : found_) {
      if (taken.size() == (ledger_.is_at_root() ? most_cuts : most_cuts / 10)) break;
      for (const auto& [j, value] : split.cut.terms) dense[j] = value / split.norm;
      const auto is_parallel = [&](const SplitCut* other) {
        return dot(other->cut.terms, dense) > largest_cosine * other->norm;
      };
      if (std::ranges::none_of(taken, is_parallel)) taken.push_back(&split);
      for (const Entry& term : split.cut.terms) dense[term.index] = 0.0;
    }
    int added = 0;
    for (const SplitCut* split : taken) {
      const int id = ledger_.derive_by_split(split->cut.terms, split->whole, split->below, split->above);
      relaxation_.add_cut(id, Relaxation::Row::Origin::cut);
      added += id == Ledger::none ? 0 : 1;
    }
    return added;
  }

  Ledger& ledger_;
  Relaxation& relaxation_;
  std::span<const Relaxation::Row> rows_;  // until a cut is added
  std::span<const double> x_;
  std::vector<Distance> slacks_;
  std::vector<std::vector<Entry>> by_column_;  // the tight rows
  std::vector<SplitCut> found_;
  std::int64_t work_ = 0;
};

}  // namespace

int separate_by_rounding(Ledger& ledger, Relaxation& relaxation) { return Rounding(ledger, relaxation).run(); }

}  // namespace conecut::certify
