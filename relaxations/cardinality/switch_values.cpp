#include "relaxations/cardinality/switch_values.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace conecut::bcc::cardinality {
namespace {

constexpr double most_spare_slot = 1.0;
constexpr double most_share_of_slot = 0.99;  // a switch that is alone must still be fractional

}  // namespace

SwitchValues::SwitchValues(const Problem& problem, const Form& form, const ActiveCuts& cuts, double tolerance)
    : problem_(problem), form_(form), cuts_(cuts), tolerance_(tolerance), columns_(problem.num_columns()) {}

// Until the point is exact, each switch gets what its item needs, and a share of one spare slot by the item's size.
// The largest item is the one to branch on.
std::optional<int> SwitchValues::complete(const Support& support, const Box& box, bool is_exact) {
  const auto size_of = [&](int i) { return box.undecided[i] * form_.spreads[i] * std::abs(support.y[i]); };
  const auto need_of = [&](int i) { return std::min(support.y[i] / end_of(form_.items[i].range, support.y[i]), 1.0); };
  double total = 0.0, spare = box.slots;
  for (const int i : support.items) {
    total += size_of(i);
    if (box.undecided[i] > 0.0) spare -= need_of(i);
  }
  on_ = box.on;
  Entry largest{-1, -1.0};
  for (const int i : support.items) {
    if (box.undecided[i] == 0.0) continue;
    const double share = total > 0.0 ? std::clamp(spare, 0.0, most_spare_slot) * size_of(i) / total : 0.0;
    const double wanted = is_exact ? 1.0 : std::lerp(need_of(i), 1.0, std::min(share, most_share_of_slot));
    const double least = -form_.items[i].reach(-std::copysign(1.0, support.y[i])), length = std::abs(support.y[i]);
    on_[i] = length < least * wanted ? length / least : wanted;
    if (size_of(i) > largest.value && on_[i] < 1.0 - tolerance_) largest = {form_.items[i].under.binary, size_of(i)};
  }
  make_up_counts(box);
  write(support);
  return largest.index >= 0 ? largest.index : switch_of_broken_row(support, box);
}

/// A least count is made up by the switches of items that are zero, and may stay so.
void SwitchValues::make_up_counts(const Box& box) {
  if (std::ranges::none_of(form_.counts, &Count::least)) return;
  const auto for_each_count = [this](int item, auto visit) {
    for (int r = form_.items[item].count; r >= 0; r = form_.counts[r].parent) visit(form_.counts[r], totals_[r]);
  };
  totals_.assign(form_.counts.size(), 0.0);
  for (int i = 0; i < form_.num_items(); ++i) {
    if (on_[i] > 0.0) for_each_count(i, [&](const Count& /*count*/, double& total) { total += on_[i]; });
  }
  for (int i = 0; i < form_.num_items(); ++i) {
    const Item& item = form_.items[i];
    if (box.undecided[i] == 0.0 || on_[i] > 0.0 || item.price > 0.0 || item.range.lower > 0.0 || item.range.upper < 0.0)
      continue;
    double missing = 0.0, room = 1.0;
    for_each_count(i, [&](const Count& count, double total) {
      missing = std::max(missing, count.least - total);
      room = std::min(room, count.most - total);
    });
    on_[i] = std::max(std::min(missing, room), 0.0);
    for_each_count(i, [&](const Count& /*count*/, double& total) { total += on_[i]; });
  }
}

void SwitchValues::write(const Support& support) {
  for (int i = 0; i + 1 < form_.num_items(); ++i) {
    const Item& item = form_.items[i];
    columns_[item.column] = item.origin + support.y[i];
    if (item.has_switch()) columns_[item.under.binary] = item.under.off + item.under.slope() * on_[i];
  }
  if (!form_.projections.empty()) values_ = support.y;
  for (auto projection = form_.projections.rbegin(); projection != form_.projections.rend(); ++projection) {
    values_[projection->item] = std::inner_product(values_.begin(), values_.end(), projection->weights.begin(), 0.0);
    columns_[form_.items[projection->item].column] = values_[projection->item];
  }
  for (const Follower& follower : form_.followers) {
    const double x = columns_[follower.leader];
    columns_[follower.column] = follower.direction * follower.line_at(x).at(x);
  }
}

/// Returns -1 if the row holds, and nothing if it does not and none of its switches can help.
std::optional<int> SwitchValues::switch_to_mend(std::span<const Entry> terms, Interval sides, const Support& support,
                                                const Box& box) const {
  const double value = dot(terms, columns_);
  const double excess = value - std::clamp(value, sides.lower, sides.upper);
  if (std::abs(excess) <= tolerance_ * std::max(1.0, std::abs(value))) return -1;
  Entry largest{-1, -1.0};
  for (const auto& [j, coefficient] : terms) {
    const int i = form_.item_of[j];
    if (i < 0 || form_.items[i].under.binary != j || box.undecided[i] == 0.0) continue;
    const bool can_help = (excess * coefficient > 0.0) == (columns_[j] > 0.5);
    if (can_help && std::abs(support.y[i]) > largest.value) largest = {j, std::abs(support.y[i])};
  }
  return largest.index >= 0 ? std::optional(largest.index) : std::nullopt;
}

/// The form knows rows on switches only in part, and cuts and negative prices too. Branching has to see to the rest.
std::optional<int> SwitchValues::switch_of_broken_row(const Support& support, const Box& box) {
  const auto halve = [this](std::optional<int> binary) {
    if (binary) columns_[*binary] = 0.5;
    return binary;
  };
  for (const int i : form_.switch_rows) {
    const auto found = switch_to_mend(problem_.rows[i], {problem_.row_lower[i], problem_.row_upper[i]}, support, box);
    if (found != -1) return halve(found);
  }
  for (const std::span<const SharedCut> cuts : {cuts_.global(), cuts_.local()}) {
    for (const SharedCut& cut : cuts) {
      const Row* const row = std::get_if<Row>(cut.get());
      if (row == nullptr && violation(*cut, columns_) > tolerance_) return std::nullopt;
      const auto found = row != nullptr ? switch_to_mend(row->terms, {row->lower, row->upper}, support, box) : -1;
      if (found != -1) return halve(found);
    }
  }
  for (int i = 0; i < form_.num_items() && form_.has_prices; ++i) {
    if (box.undecided[i] > 0.0 && on_[i] == 0.0 && form_.items[i].price < 0.0)
      return halve(form_.items[i].under.binary);
  }
  return -1;
}

}  // namespace conecut::bcc::cardinality
