// The ledger's steps that close cases and tighten bounds.

#include <algorithm>

#include "certify/ledger/ledger.hpp"
#include "certify/ledger/rays.hpp"
#include "model/interval.hpp"

namespace conecut::certify {
namespace {

int place_of(BoundChange bound) { return 2 * bound.column + (bound.side == Side::upper ? 1 : 0); }

double size_of(const Ray& ray) {
  double size = 0.0;
  for (const Entry& entry : ray) size = std::max(size, std::abs(entry.value));
  return size;
}

/// Drops the small terms that touch a marked column. Returns whether there were any.
bool drop_small_terms(Reason& reason, const Ledger& ledger, const std::vector<char>& is_marked) {
  constexpr double small_share = 1e-6;
  const auto touches = [&](const std::vector<Entry>& terms) {
    return std::ranges::any_of(terms, [&](Entry term) { return is_marked[term.index]; });
  };
  const auto weight_of = [&](const Reason::ConeTerm& term) {
    double weight = 0.0;
    for_each_weight(ledger.cone(term.cone), term.ray,
                    [&](int, const Precise& part) { weight = std::max(weight, std::abs(part.value())); });
    return weight;
  };
  double small = small_share * size_of(reason.rows);
  for (const Reason::ConeTerm& term : reason.rays) small = std::max(small, small_share * weight_of(term));
  const auto rows = std::erase_if(
      reason.rows, [&](Entry term) { return std::abs(term.value) < small && touches(ledger.row(term.index).terms); });
  const auto rays = std::erase_if(reason.rays, [&](const Reason::ConeTerm& term) {
    return weight_of(term) < small && std::ranges::any_of(ledger.cone(term.cone).entries, touches, &Affine::terms);
  });
  return rows + rays > 0;
}

}  // namespace

Maximum Ledger::maximise(Reason& reason) {
  constexpr int most_rounds = 6;
  for (int round = 0;; ++round) {
    settle(reason);
    const bool is_linear = tally_.linearise(box(), integer_).empty();
    Maximum most = tally_.maximum(box());
    if (!is_linear) most.finite_part = infinity;
    if (most.unbounded.empty() || round == most_rounds || reason.rows.size() + reason.rays.size() < 2) return most;
    std::vector<char> is_marked(num_columns());
    for (const BoundChange& side : most.unbounded) is_marked[side.column] = side.column != objective_;
    if (!drop_small_terms(reason, *this, is_marked)) return most;
  }
}

/// Only what rounding has left is worth an assumption.
Maximum Ledger::with_assumptions(const Maximum& most, int level) {
  constexpr double largest_effect = 1e-3;
  double effect = 0.0;
  for (const auto& [j, side, unused] : most.unbounded) {
    if (j == objective_) continue;
    effect += tally_[j].magnitude() * horizon_;
    if (side == Side::upper ? lower_[j] >= horizon_ : upper_[j] <= -horizon_) return most;
  }
  if (!(effect <= largest_effect * std::max(1.0, std::abs(most.finite_part.value())))) return most;
  for (const auto& [j, side, unused] : most.unbounded) {
    if (j != objective_) suppose(j, side);
  }
  return tally_.maximum(box_at(level));
}

bool Ledger::close(Reason reason, Assuming assuming) {
  Maximum most = maximise(reason);
  if (assuming == Assuming::if_needed && most.finite_part.value() < 0.0) most = with_assumptions(most, depth());
  if (!(most.value() < 0.0)) return false;
  write_pending(reason);
  out_.step("close");
  write(reason);
  return is_closed_ = true;
}

bool Ledger::tighten(Reason reason, const std::function<bool(BoundChange)>& is_wanted, Assuming assuming) {
  constexpr double largest_bound = 1e30;
  Maximum most = maximise(reason);
  if (assuming == Assuming::if_needed) most = with_assumptions(most, depth());
  if (most.value() < 0.0) return close(std::move(reason));
  if (most.unbounded.size() > 1) return false;
  std::vector<BoundChange> bounds;
  const double slack = most.value();
  for (const int j : tally_.columns()) {
    if (slack < infinity && std::abs(tally_[j].value()) * (upper_[j] - lower_[j]) <= slack) continue;
    BoundChange bound = tally_.implied_bound(j, most, box());
    const double sign = bound.side == Side::upper ? 1.0 : -1.0;
    if (!(std::abs(bound.value) < largest_bound)) continue;
    if (integer_[j]) bound.value = sign * std::floor(sign * bound.value + 1e-9);
    if (sign * bound.value < sign * end_of(range(j), sign) && is_wanted(bound)) bounds.push_back(bound);
  }
  if (bounds.empty()) return false;
  write_pending(reason);
  out_.step("tighten") << bounds.size();
  for (const BoundChange& bound : bounds) out_ << bound;
  write(reason);
  for (const BoundChange& bound : bounds) apply(bound);
  return true;
}

bool Ledger::refute(BoundChange bound, Reason reason) {
  const auto is_opposite = [bound](BoundChange found) {
    return found.column == bound.column && found.side != bound.side &&
           (bound.side == Side::upper ? found.value > bound.value : found.value < bound.value);
  };
  return tighten(std::move(reason), is_opposite);
}

void Ledger::round_bounds() {
  for (int j = 0; j < num_columns(); ++j) {
    if (!integer_[j]) continue;
    for (const auto bound :
         {BoundChange::at_least(j, std::ceil(lower_[j])), BoundChange::at_most(j, std::floor(upper_[j]))}) {
      if (bound.value == (bound.side == Side::upper ? upper_[j] : lower_[j])) continue;
      out_.step("tighten") << 1 << bound << 0;
      apply(bound);
    }
  }
}

/// For the sum in the tally: infinite unless the side's own term outweighs those of the listed sides.
double Ledger::radius_for(BoundChange side, const std::vector<char>& is_listed) const {
  const double own = side.side == Side::upper ? -tally_[side.column].above() : tally_[side.column].below();
  Precise rest = tally_.constant();
  double others = 0.0;
  for (const int j : tally_.columns()) {
    if (j == side.column) continue;
    const bool rises = tally_[j].above() > 0.0, falls = tally_[j].below() < 0.0;
    const bool upper_is_listed = rises && is_listed[2 * j + 1], lower_is_listed = falls && is_listed[2 * j];
    if (!upper_is_listed && !lower_is_listed) {
      rest.add(tally_.greatest_term(j, box()), 1.0);
      continue;
    }
    others += tally_[j].magnitude();
    if (rises && !upper_is_listed) rest.add(tally_[j].magnitude(), std::abs(upper_[j]));
    if (falls && !lower_is_listed) rest.add(tally_[j].magnitude(), std::abs(lower_[j]));
  }
  return own > 0.0 && others <= 0.25 * own ? 2.0 * std::max(rest.above(), own) / own : infinity;
}

bool Ledger::enclose(std::vector<Enclosure> groups) {
  double radius = 0.0;
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    std::vector<char> is_listed(2 * static_cast<std::size_t>(num_columns()));
    for (const Enclosure& group : groups) {
      for (const BoundChange& side : group.sides) is_listed[place_of(side)] = true;
    }
    radius = 0.0;
    for (Enclosure& group : groups) {
      settle(group.reason);
      std::vector<char> is_marked(num_columns());
      for (const BoundChange& side : tally_.maximum(box()).unbounded)
        is_marked[side.column] = !is_listed[place_of(side)];
      if (drop_small_terms(group.reason, *this, is_marked)) {
        has_changed = true;
        continue;
      }
      const auto failures = std::erase_if(group.sides, [&](BoundChange side) {
        const double needed = radius_for(side, is_listed);
        if (needed < 1e30) radius = std::max(radius, needed);
        return !(needed < 1e30);
      });
      has_changed = has_changed || failures > 0;
    }
    std::erase_if(groups, [](const Enclosure& group) { return group.sides.empty(); });
  }
  if (groups.empty()) return false;

  radius = std::ceil(radius);
  for (const Enclosure& group : groups) write_pending(group.reason);
  out_.step("enclose") << radius << groups.size();
  for (const Enclosure& group : groups) {
    out_ << group.sides.size();
    for (const BoundChange& side : group.sides) out_ << side.column << side.side;
  }
  for (const Enclosure& group : groups) {
    write(group.reason);
    for (const auto& [j, side, unused] : group.sides) apply({j, side, side == Side::upper ? radius : -radius});
  }
  for (Enclosure& group : groups) {
    if (!is_closed_) tighten(std::move(group.reason), [](BoundChange) { return true; });
  }
  return true;
}

}  // namespace conecut::certify
