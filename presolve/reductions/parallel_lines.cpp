#include "presolve/reductions/parallel_lines.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "presolve/numerics.hpp"

namespace conecut::presolve {
namespace {

double leading_value(std::span<const Link> line) { return std::ranges::min(line, {}, &Link::index).value; }

/// Ignores the order and the scale of the entries. Single precision hides the rounding of the division.
std::uint32_t hash_of_direction(std::span<const Link> line) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const double scale = 1.0 / leading_value(line);
  std::uint64_t sum = 0;
  for (const Link& link : line) {
    const std::uint64_t bits = std::bit_cast<std::uint32_t>(static_cast<float>(link.value * scale));
    const std::uint64_t mixed = ((bits << 32) + link.index + 1) * golden_ratio;
    sum += (mixed ^ (mixed >> 29)) * golden_ratio;
  }
  return static_cast<std::uint32_t>(sum >> 32);
}

/// The r with second = r * first, or 0. `dense` is all zero before and after.
double ratio_between(std::span<const Link> first, std::span<const Link> second, std::vector<double>& dense) {
  if (first.size() != second.size()) return 0.0;
  const double ratio = leading_value(second) / leading_value(first);
  for (const Link& link : first) dense[link.index] = ratio * link.value;
  const bool parallel =
      std::ranges::all_of(second, [&dense](const Link& link) { return nearly_equal(link.value, dense[link.index]); });
  for (const Link& link : first) dense[link.index] = 0.0;
  return parallel ? ratio : 0.0;
}

struct Hashed {
  std::uint32_t hash = 0;
  int line = -1;
};

}  // namespace

std::vector<ParallelPair> find_parallel(const Lines& lines, int width, const std::function<bool(int)>& is_eligible,
                                        Budget& budget) {
  std::vector<Hashed> candidates;
  for (int line = 0; line < lines.count(); ++line) {
    if (lines.length(line) == 0 || !is_eligible(line)) continue;
    if (!budget.spend(lines.length(line))) return {};
    candidates.push_back({hash_of_direction(lines[line]), line});
  }

  std::vector<Hashed> table(std::bit_ceil(candidates.size() * 3 / 2 + 1));
  const std::size_t mask = table.size() - 1;
  std::vector<double> dense;
  std::vector<ParallelPair> pairs;
  for (const auto& [hash, line] : candidates) {
    std::size_t slot = hash & mask;
    while (table[slot].line >= 0 && table[slot].hash != hash) slot = (slot + 1) & mask;
    const int first = table[slot].line;
    if (first < 0) {
      table[slot] = {hash, line};
      continue;
    }
    dense.resize(width);
    const double ratio = ratio_between(lines[first], lines[line], dense);
    if (ratio != 0.0) pairs.push_back({first, line, ratio});
  }
  return pairs;
}

}  // namespace conecut::presolve
