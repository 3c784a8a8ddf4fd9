#include "lp/pivoting/ratio_test.hpp"

namespace conecut::lp {
namespace {

/// A pivot below this share of the largest one passed, or of 1, is worth a shorter step.
constexpr double acceptable_share = 0.05;

}  // namespace

Entry RatioTest::choose(const Packed<Entry>& row, const Vertex& vertex, const Request& request) {
  flips_.clear();
  Breakpoint* const end = collect(row, vertex, request);
  Breakpoint* const begin = breakpoints_.begin();

  // The heap hands the passed breakpoints to [stop, end), the last one first.
  const auto later = [](const Breakpoint& a, const Breakpoint& b) { return a.ratio > b.ratio; };
  std::make_heap(begin, end, later);
  Breakpoint* stop = end;
  for (double slope = request.slope; slope > 0.0;) {
    if (stop == begin) return {-1, 0.0};
    std::pop_heap(begin, stop--, later);
    slope -= stop->size() * (vertex.upper[stop->variable] - vertex.lower[stop->variable]);
    work_ += 25;
  }

  const Breakpoint& chosen = choose_pivot(stop, end, request.dual_tolerance);
  for (const Breakpoint* passed = stop + 1; passed < end; ++passed) {
    if (passed->room - chosen.ratio * passed->size() < -request.dual_tolerance) flips_.push_back(passed->variable);
  }
  work_ += 30 + 2 * row.size() + 3 * candidates_.size() + 10 * (end - begin);
  return {chosen.variable, chosen.entry};
}

/// Leaves out the breakpoints beyond one that ends the slope by itself. Returns the end of the others.
RatioTest::Breakpoint* RatioTest::collect(const Packed<Entry>& row, const Vertex& vertex, const Request& request) {
  candidates_.reset(row.size());
  for (const Entry& entry : row) {
    const Vertex::Move move = vertex.move[entry.index];
    const double pull =
        move == Vertex::either ? std::abs(entry.value) : request.sign * static_cast<double>(move) * entry.value;
    candidates_.push_if(pull > request.smallest_pivot, entry);
  }
  breakpoints_.reset(candidates_.size());
  double reach = infinity;
  for (const auto& [v, entry] : candidates_) {
    const double size = std::abs(entry);
    const double room = std::copysign(1.0, request.sign * entry) * vertex.reduced_cost[v];
    if (room > reach * size) continue;
    breakpoints_.push({v, entry, room, std::max(room, 0.0) / size});
    if (size * (vertex.upper[v] - vertex.lower[v]) >= request.slope) {
      reach = std::min(reach, std::max(room + request.dual_tolerance, 0.0) / size);
    }
  }
  return std::remove_if(breakpoints_.begin(), breakpoints_.end(),
                        [&](const Breakpoint& point) { return point.ratio > reach; });
}

const RatioTest::Breakpoint& RatioTest::choose_pivot(const Breakpoint* stop, const Breakpoint* end,
                                                     double tolerance) const {
  const Breakpoint* const begin = breakpoints_.begin();
  double reach = infinity;
  for (const Breakpoint* point = begin; point <= stop; ++point) {
    reach = std::min(reach, std::max(point->room + tolerance, 0.0) / point->size());
  }
  const Breakpoint* best = stop;
  double largest = 0.0;
  for (const Breakpoint* point = begin; point < end; ++point) {
    const bool is_close = point->ratio <= reach && point->room + tolerance >= stop->ratio * point->size();
    if (is_close && point->size() > best->size()) best = point;
    if (point > stop) largest = std::max(largest, point->size());
  }
  const double acceptable = acceptable_share * std::min(largest, 1.0);
  if (best->size() >= acceptable) return *best;
  return *std::find_if(stop + 1, end, [&](const Breakpoint& point) { return point.size() >= acceptable; });
}

}  // namespace conecut::lp
