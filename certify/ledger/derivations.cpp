// The ledger's steps that derive rows and cones.

#include <algorithm>

#include "certify/ledger/ledger.hpp"
#include "cones/norm_view.hpp"

namespace conecut::certify {

/// A coefficient is rounded toward the side on which its column has a bound to make up for that.
std::vector<Entry> Ledger::stated_terms(int level) const {
  constexpr double negligible = 1e-12;
  const auto [lower, upper] = box_at(level);
  const auto is_live = [this](int j) { return definitions_[j] == none && root_lower_[j] < root_upper_[j]; };
  double largest = 0.0;
  for (const int j : tally_.columns()) {
    if (is_live(j)) largest = std::max(largest, std::abs(tally_[j].value()) * std::min(upper[j] - lower[j], 1.0));
  }
  std::vector<Entry> terms;
  for (const int j : tally_.columns()) {
    const double value = tally_[j].value();
    if (!is_live(j) || std::abs(value) * (upper[j] - lower[j]) <= negligible * largest) continue;
    const double rounded = upper[j] == infinity ? tally_[j].above() : lower[j] == -infinity ? tally_[j].below() : value;
    if (rounded != 0.0) terms.push_back({j, rounded});
  }
  std::ranges::sort(terms, {}, &Entry::index);
  return terms;
}

int Ledger::derive_on_demand(Reason reason, Assuming assuming, int left_out) {
  settle(reason);
  const int level = level_of(reason);
  if (!tally_.linearise(box_at(level), integer_).empty()) return none;
  std::vector<Entry> terms = stated_terms(level);
  std::erase_if(terms, [left_out](Entry term) { return term.index == left_out; });
  tally_.add(terms, 0.0, -1.0);
  Maximum most = tally_.maximum(box_at(level));
  if (assuming == Assuming::if_needed) most = with_assumptions(most, level);
  if (!std::isfinite(most.value())) return none;
  rows_.push_back(std::make_unique<StoredRow>(
      StoredRow{{std::move(terms), -most.value()}, none, level, std::make_unique<Reason>(std::move(reason))}));
  if (level > root_depth_) write_row(num_rows() - 1);  // it may need bounds that go before it does
  return num_rows() - 1;
}

int Ledger::derive(Reason reason, Assuming assuming) {
  const int id = derive_on_demand(std::move(reason), assuming);
  if (id != none && rows_[id]->number == none) write_row(id);
  return id;
}

int Ledger::derive_by_split(std::vector<Entry> terms, const Affine& whole, Reason below, Reason above) {
  const int level = std::max(level_of(below), level_of(above));
  double constant = -infinity;
  for (Reason* reason : {&below, &above}) {
    settle(*reason);
    tally_.add(whole, reason == &below ? -reason->hypothesis : reason->hypothesis);
    if (reason == &above) tally_.add({}, -1.0, reason->hypothesis);
    tally_.add(terms, 0.0, -1.0);
    if (!tally_.linearise(box_at(level), integer_).empty()) return none;
    constant = std::max(constant, tally_.maximum(box_at(level)).value());
  }
  if (!std::isfinite(constant)) return none;
  write_pending(below);
  write_pending(above);
  out_.step("split") << level << terms << constant << whole;
  write(below);
  write(above);
  return add_row({std::move(terms), -constant}, level);
}

/// By how much the reason may exceed the cone's determinant.
double Ledger::shortfall(const ConeFact& cone, const Reason& determinant, Assuming assuming) {
  const proof::Box root{root_lower_, root_upper_};
  add_up(determinant);
  tally_.add_determinant(cone, -1.0);
  const std::vector<int> unbounded = tally_.linearise(root, integer_);
  if (unbounded.empty()) {
    const Maximum most = tally_.maximum(root);
    return assuming == Assuming::nothing ? most.value() : with_assumptions(most, root_depth_).value();
  }
  if (assuming == Assuming::nothing || std::ranges::count(unbounded, objective_) > 0) return infinity;
  for (const int j : unbounded) {
    if (root_lower_[j] >= horizon_ || root_upper_[j] <= -horizon_) return infinity;
    if (root_lower_[j] == -infinity) suppose(j, Side::lower);
    if (root_upper_[j] == infinity) suppose(j, Side::upper);
  }
  return shortfall(cone, determinant, assuming);
}

int Ledger::derive_cone(ConeFact fact, const Reason& determinant, Reason heads, double allowance, Assuming assuming) {
  const int count = norm_of(fact.kind).heads;
  Affine &first = fact.entries[0], &last = fact.entries[count - 1];
  const bool has_sign = count == 2 && last.is_constant() && last.constant > 0.0;
  const auto grow = [](Affine& head, double amount) {
    head.constant = std::nextafter(head.constant + amount, infinity);
  };
  const auto heads_may_be_negative = [&] {
    add_up(heads);
    for (int i = 0; i < count; ++i) tally_.add(fact.entries[i], -1.0);
    return has_sign ? 0.0 : tally_.maximum({root_lower_, root_upper_}).value();
  };
  double missing = shortfall(fact, determinant, assuming);
  const double deficit = heads_may_be_negative();
  if (!(missing <= 0.0 && deficit <= 0.0)) {
    // Heads that grow by e add e^2 and 2 e times themselves, so heads that stay away from zero need far less.
    const double least = std::max(range(first).lower, 0.0) + (count == 2 ? std::max(range(last).lower, 0.0) : 0.0);
    const double amount = 2.0 * std::max(deficit, has_sign || (count == 1 && last.is_constant())
                                                      ? missing / last.constant
                                                      : std::fmin(std::sqrt(std::max(missing, 0.0)), missing / least));
    if (!(amount <= allowance)) return none;
    grow(first, amount);
    if (count == 2 && !has_sign) grow(last, amount);
    missing = shortfall(fact, determinant, Assuming::nothing);
    if (!(missing <= 0.0 && heads_may_be_negative() <= 0.0)) return none;
  }
  write_pending(determinant);
  write_pending(heads);
  out_.step("cone") << std::min(depth(), root_depth_) << count << fact.entries.size();
  for (const Affine& entry : fact.entries) out_ << entry;
  write(determinant);
  write(heads);
  return add_cone(std::move(fact));
}

void Ledger::state_unproved(const Affine& nonnegative, std::string_view origin) {
  out_.step("#") << origin;
  out_.step("row") << 0 << nonnegative << 0;
  ++rows_written_;
}

}  // namespace conecut::certify
