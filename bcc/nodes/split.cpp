#include "bcc/nodes/split.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "conecut/error.hpp"
#include "model/assertion.hpp"
#include "model/validation.hpp"

namespace conecut::bcc {
namespace {

/// A column that is still unbounded after this many of the latest branchings is drifting.
constexpr int branchings_of_a_drift = 4, latest_branchings = 32;

bool is_drifting(int column, const ActiveNode& node) {
  if (std::isfinite(node.domain().upper()[column] - node.domain().lower()[column])) return false;
  int count = 0;
  const Step* step = node.step().get();
  for (int k = 0; k < latest_branchings && step != nullptr; ++k, step = step->parent.get()) {
    if (step->branching.column == column) ++count;
  }
  return count >= branchings_of_a_drift;
}

/// The fractional column that is farthest from an integer, of those that do not drift.
const Candidate* steady_candidate(const ActiveNode& node) {
  const Candidate* best = nullptr;
  for (const Candidate& candidate : node.fractional()) {
    const bool is_farther = best == nullptr || candidate.distance_to_integer > best->distance_to_integer;
    if (is_farther && !is_drifting(candidate.column, node)) best = &candidate;
  }
  return best;
}

void require_integral(const Entry& term, const Problem& problem) {
  require_index(term.index, problem.num_columns(), "the column of a branching");
  if (!problem.integer[term.index] || term.value != std::round(term.value)) {
    throw Error("a branching needs integer columns with integer coefficients");
  }
}

Split split_on_terms(std::vector<Entry> terms, double below, const Problem& problem) {
  const bool is_column = terms.size() == 1 && terms[0].value == 1.0 && problem.integer[terms[0].index];
  if (is_column && below == std::round(below)) return Split::on_column(terms[0].index, below);
  return {-1, std::move(terms), below, below + 1.0};
}

Split in_columns(const Branching& branching, const Context& context) {
  require_finite(branching.value, "the value of a branching");
  const double floor = std::floor(branching.value);
  if (const int* column = std::get_if<int>(&branching.subject)) {
    require_integral({*column, 1.0}, context.problem);
    return Split::on_column(*column, floor);
  }
  if (const auto* expression = std::get_if<Expression>(&branching.subject)) {
    if (!context.formulation.variables().is_integral(*expression)) {
      throw Error("a branching needs integer variables with integer coefficients");
    }
    auto [terms, constant] = context.formulation.variables().image_of(*expression).value();
    return split_on_terms(std::move(terms), floor - constant, context.problem);
  }
  auto terms = std::get<std::vector<Entry>>(branching.subject);
  for (const Entry& term : terms) require_integral(term, context.problem);
  normalize(terms);
  return split_on_terms(std::move(terms), floor, context.problem);
}

/// A row on one column becomes bounds.
Restriction in_columns(const Branching::Child& child, const Context& context) {
  Restriction restriction;
  std::vector<Row> rows = child.rows;
  for (const auto& [column, side, value] : child.bounds) {
    Row& row = rows.emplace_back(Row{{{column, 1.0}}});
    (side == Side::lower ? row.lower : row.upper) = value;
  }
  for (const LinearConstraint& constraint : child.constraints)
    rows.push_back(row_of(context.formulation.variables().image_of(constraint.expression).value(), constraint));
  for (Row& row : rows) {
    require_bounds(row.lower, row.upper, "a child of a branching");
    for (const auto& [column, value] : row.terms) {
      require_index(column, context.problem.num_columns(), "the column of a branching");
      require_finite(value, "a coefficient of a branching");
    }
    normalize(row.terms);
    if (row.terms.size() == 1) {
      std::ranges::copy(bounds_for(row.terms[0], {row.lower, row.upper}, context.problem),
                        std::back_inserter(restriction.bounds));
    } else {
      restriction.rows.push_back(std::move(row));
    }
  }
  return restriction;
}

std::optional<Split> split_into(std::span<const Branching::Child> given, const ActiveNode& node,
                                const Context& context) {
  const auto is_violated = [&](const Row& row) {
    return violation(row, node.x()) > context.settings.feasibility_tolerance;
  };
  const auto is_tighter = [&](const BoundChange& change) {
    return !node.domain().implies(within_reach(change, node.domain()));
  };
  const auto is_constant = [](const Row& row) { return row.terms.empty(); };
  std::vector<Restriction> children;
  for (const Branching::Child& each : given) {
    Restriction child = in_columns(each, context);
    if (std::ranges::any_of(child.rows, [&](const Row& row) { return is_constant(row) && is_violated(row); })) continue;
    std::erase_if(child.rows, is_constant);
    if (std::ranges::none_of(child.bounds, is_tighter) && std::ranges::none_of(child.rows, is_violated))
      return std::nullopt;
    children.push_back(std::move(child));
  }
  return Split::into(std::move(children));
}

double distance_to(const Restriction& child, std::span<const double> x) {
  double sum = 0.0;
  if (x.empty()) return sum;
  for (const auto& [column, side, value] : child.bounds)
    sum += std::max(side == Side::lower ? value - x[column] : x[column] - value, 0.0);
  for (const auto& [terms, lower, upper] : child.rows)
    sum += std::max({lower - dot(terms, x), dot(terms, x) - upper, 0.0});
  return sum;
}

double value_of(const Split& split, std::span<const double> x) {
  return split.column >= 0 ? x[split.column] : dot(split.terms, x);
}

/// The rise of the objective that the pseudocosts expect from making the other fractional columns integral.
double expected_rise(const ActiveNode& node, int except_column) {
  double rise = 0.0;
  for (const Candidate& candidate : node.fractional()) {
    if (candidate.column == except_column) continue;
    const double fraction = candidate.value - std::floor(candidate.value);
    rise += std::min(fraction * node.pseudocosts().get(candidate.column, Direction::down).gain,
                     (1.0 - fraction) * node.pseudocosts().get(candidate.column, Direction::up).gain);
  }
  return rise;
}

}  // namespace

std::optional<Split> split_for(const Branching& branching, const ActiveNode& node, const Context& context) {
  if (const auto* list = std::get_if<std::vector<Branching::Child>>(&branching.subject))
    return split_into(*list, node, context);
  Split split = in_columns(branching, context);
  const double value = value_of(split, node.x());
  // Half the tolerance, so that every fractional column passes.
  const double least_distance = 0.5 * context.settings.integrality_tolerance;
  if (std::min(value - split.below, split.above - value) < least_distance) return std::nullopt;
  if (split.column >= 0 && is_drifting(split.column, node) && steady_candidate(node) != nullptr) return std::nullopt;
  return split;
}

std::optional<Split> fallback_split(const ActiveNode& node) {
  if (const Candidate* best = steady_candidate(node)) return Split::on_column(best->column, std::floor(best->value));
  if (!node.fractional().empty()) {
    const auto best = std::ranges::max(node.fractional(), {}, &Candidate::distance_to_integer);
    return Split::on_column(best.column, std::floor(best.value));
  }
  const Domain& domain = node.domain();
  std::optional<Split> split;
  double farthest = -infinity;
  for (const int j : domain.integers()) {
    if (domain.is_fixed(j)) continue;
    const double value = std::clamp(node.x().empty() ? 0.0 : node.x()[j], domain.lower()[j], domain.upper()[j]);
    const double distance = is_drifting(j, node) ? -1.0 : std::abs(value - std::round(value));
    const double floor = std::min(std::floor(value), domain.upper()[j] - 1.0);
    const bool is_representable = floor + 1.0 > floor && floor < domain.upper()[j];
    if (distance <= farthest || !is_representable) continue;
    farthest = distance;
    split = Split::on_column(j, floor);
  }
  return split;
}

std::optional<Split> logic_split(const Logic& logic, ActiveNode& node, std::span<const double> x,
                                 double least_violation) {
  node.charge(logic.work());
  std::optional<Logic::Children> found = logic.branch(node.domain(), x, least_violation);
  if (!found) return std::nullopt;
  std::vector<Restriction> children;
  for (std::vector<BoundChange>& bounds : *found) children.push_back({std::move(bounds)});
  return Split::into(std::move(children));
}

Child make_child(const ActiveNode& node, int place) {
  const Direction direction = place == 0 ? Direction::down : Direction::up;
  const OpenNode summary{.bound = node.bound(),
                         .estimate = std::max(node.bound(), node.objective() + expected_rise(node, -1)),
                         .distance = distance_to(node.step()->extras->children[place], node.x()),
                         .depth = node.step()->depth + 1,
                         .direction = direction};
  return {{node.step(), {Step::on_list, Side::lower, static_cast<double>(place)}, node.bound(), node.objective()},
          summary};
}

Child make_child(const ActiveNode& node, const Split& split, Direction direction) {
  CONECUT_ASSERT(split.below <= split.above);
  const bool down = direction == Direction::down;
  const double target = down ? split.below : split.above;
  const double distance = node.x().empty() ? 0.0 : std::abs(value_of(split, node.x()) - target);

  const BoundChange branching{split.column >= 0 ? split.column : Step::on_terms, down ? Side::upper : Side::lower,
                              target};
  Node child{node.step(), branching, node.bound(), node.objective()};
  double rise = expected_rise(node, split.column);
  if (split.column >= 0) {
    child.distance = distance;
    rise += distance * node.pseudocosts().get(split.column, direction).gain;
  }
  for (const TriedBranching& tried : node.tried_branchings()) {
    if (tried.column != split.column || tried.floor != split.below) continue;
    child.bound = std::max(child.bound, node.bound_of_trial(tried.bounds[static_cast<int>(direction)]));
  }

  const OpenNode summary{.bound = child.bound,
                         .estimate = std::max(child.bound, node.objective() + rise),
                         .distance = distance,
                         .depth = node.step()->depth + 1,
                         .direction = direction};
  return {std::move(child), summary};
}

}  // namespace conecut::bcc
