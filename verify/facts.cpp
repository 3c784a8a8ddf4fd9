#include "verify/facts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace conecut::verify {
namespace {

/// Keeps a case's list of its facts from growing with those that were forgotten.
void enlist(std::vector<std::int64_t>& list, std::int64_t id, const auto& live) {
  if (list.size() > 2 * live.size()) std::erase_if(list, [&live](std::int64_t old) { return !live.contains(old); });
  list.push_back(id);
}

}  // namespace

double Facts::bound(int column, bool is_upper, int level) const {
  const std::vector<Known>& known = columns_[column].bounds[is_upper];
  if (known.back().level <= level) return known.back().value;
  return std::prev(std::ranges::upper_bound(known, level, {}, &Known::level))->value;
}

template <class Fact>
const Fact& Facts::find(const std::unordered_map<std::int64_t, Fact>& facts, std::int64_t id, int level,
                        Guard granted) const {
  const auto found = facts.find(id);
  const char* const what = std::is_same_v<Fact, RowFact> ? "row" : "cone";
  if (found == facts.end() || found->second.level > level)
    throw Refusal(fmt::format("{} {} is not known here", what, id));
  const auto [column, value] = found->second.guard;
  if (column < 0 || (column == granted.column && value == granted.value)) return found->second;
  if (!(is_integer(column) && lower(column, level) >= value && upper(column, level) <= value))
    throw Refusal(fmt::format("{} {} holds only where column {} is {}", what, id, column, value));
  return found->second;
}

const RowFact& Facts::row(std::int64_t id, int level, Guard granted) const { return find(rows_, id, level, granted); }
const ConeFact& Facts::cone(std::int64_t id, int level) const { return find(cones_, id, level, {}); }

int Facts::add_column(double lower, double upper, bool is_integer) {
  Column& column = columns_.emplace_back(Column{{}, is_integer});
  column.bounds[0].push_back({0, lower});
  column.bounds[1].push_back({0, upper});
  if (lower > upper || lower == infinity || upper == -infinity) close();
  return num_columns() - 1;
}

void Facts::add(RowFact row, int level) {
  if (row.guard.column < 0 && row.lower > row.upper) cases_[level].is_closed = true;
  row.level = level;
  enlist(cases_[level].rows, next_row_, rows_);
  rows_.emplace(next_row_++, std::move(row));
}

void Facts::add(ConeFact cone, int level) {
  cone.level = level;
  enlist(cases_[level].cones, next_cone_, cones_);
  cones_.emplace(next_cone_++, std::move(cone));
}

void Facts::forget_row(std::int64_t id) { rows_.erase(id); }
void Facts::forget_cone(std::int64_t id) { cones_.erase(id); }

void Facts::tighten(Bound bound) {
  std::vector<Known>& known = columns_[bound.column].bounds[bound.is_upper];
  if (bound.is_upper ? bound.value >= known.back().value : bound.value <= known.back().value) return;
  if (known.back().level < depth()) {
    known.push_back({depth(), bound.value});
    cases_.back().tightened.push_back(bound);
  }
  known.back().value = bound.value;
  if (lower(bound.column, depth()) > upper(bound.column, depth())) close();
}

void Facts::suppose(Bound bound) {
  Known& outermost = columns_[bound.column].bounds[bound.is_upper].front();
  require(std::isinf(outermost.value), "only an infinite bound may be assumed away");
  require(bound.is_upper ? lower(bound.column, 0) <= bound.value : upper(bound.column, 0) >= bound.value,
          "the assumed bound contradicts a known one");
  outermost.value = bound.value;
}

void Facts::open(Bound assumption) {
  cases_.push_back({assumption, is_closed()});
  tighten(assumption);
}

Bound Facts::assumption() const {
  require(depth() > 0, "no case is open");
  return cases_.back().assumption;
}

void Facts::pop() {
  const Case& last = cases_.back();
  for (const Bound& bound : last.tightened) columns_[bound.column].bounds[bound.is_upper].pop_back();
  for (const std::int64_t id : last.rows) rows_.erase(id);
  for (const std::int64_t id : last.cones) cones_.erase(id);
  cases_.pop_back();
}

}  // namespace conecut::verify
