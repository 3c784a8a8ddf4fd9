#include "bcc/branching/disjunction.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace conecut::branching {
namespace {

/// The Euclidean distance from a point to the nearer side, where a'x = value and a has this many terms.
double depth_of(double value, std::size_t terms) { return std::abs(value - std::round(value)) / std::sqrt(terms); }

}  // namespace

std::vector<Option> Disjunction::options() {
  return {Option::integer("terms", 8, 1, infinity, "The most columns in one disjunction.")};
}

Disjunction::Disjunction(const PluginOptions& options) : most_terms_(options.number("terms")) {}

// Each column enters with the sign that adds its distance to those of the others: two columns at 0.25 and 0.75
// give a difference that is half-way between integers.
std::optional<Branching> Disjunction::choose(NodeView& node) {
  std::vector<Candidate> candidates(node.fractional().begin(), node.fractional().end());
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::distance_to_integer);

  std::vector<Entry> terms;
  double value = 0.0;
  for (const Candidate& candidate : candidates) {
    if (terms.size() >= most_terms_) break;
    const double sign = candidate.value > std::round(candidate.value) ? 1.0 : -1.0;
    const double extended = value + sign * candidate.value;
    if (!terms.empty() && depth_of(extended, terms.size() + 1) <= depth_of(value, terms.size())) continue;
    terms.push_back({candidate.column, sign});
    value = extended;
  }
  if (terms.size() == 1) return Branching::on_column(candidates.front().column, candidates.front().value);
  return Branching::on_terms(std::move(terms), value);
}

}  // namespace conecut::branching
