#include "bcc/plugins/plugin_view.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "conecut/error.hpp"
#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::bcc {

PluginView::PluginView(const Context& context, ActiveNode& node, std::mt19937_64& generator, PluginAccount& account)
    : context_(context),
      node_(node),
      generator_(generator),
      account_(account),
      work_before_(node.total_work()),
      finds_before_(node.changes() + context.incumbent.improvements()) {}

// NOLINTNEXTLINE(bugprone-exception-escape): only a broken invariant throws, and may end the process
PluginView::~PluginView() {
  while (node_.open_trials() > 0) node_.end_trial();
  account_.work += node_.total_work() - work_before_;
  account_.stats.calls += 1;
  account_.stats.found += node_.changes() + context_.incumbent.improvements() - finds_before_;
  account_.stats.seconds += stopwatch_.seconds();
}

Pseudocost PluginView::pseudocost(int column, Direction direction) const {
  require_column(column);
  return node_.pseudocosts().get(column, direction);
}

double PluginView::conflict_weight(int column) const {
  require_column(column);
  return node_.conflict_weight(column);
}

std::vector<double> PluginView::cone_duals() const {
  const std::span<const double> all = node_.cone_duals();
  std::vector<double> duals;
  if (x().empty() || std::ssize(all) < convex_problem().cone_rows.size()) return duals;
  for (const Cone& cone : convex_problem().cones) {
    if (is_norm(cone)) duals.insert(duals.end(), all.begin() + cone.start, all.begin() + cone.start + cone.size);
  }
  return duals;
}

double PluginView::random() {
  // The top 53 bits. The standard distributions differ between libraries.
  return std::ldexp(static_cast<double>(generator_() >> 11), -53);
}

void PluginView::require(Needs needs) const {
  const Needs met = context_.formulation.needs();
  if ((met | needs) == met || !account_.is_users) return;
  context_.services.demand(needs);
  throw Error("the search starts again for the sake of " + account_.name);
}

/// A user's plugin may itself keep just one of several symmetric points, and not the one that the tree keeps.
void PluginView::require_all_images() const {
  if (account_.is_users && !context_.formulation.symmetry().empty()) require({.all_images = true});
}

void PluginView::announce_deduction() const {
  if (node_.open_trials() == 0) require_all_images();
}

Affine PluginView::image_of(const Expression& expression) const {
  std::optional<Affine> image = context_.formulation.variables().image_of(expression);
  if (image) return std::move(*image);
  require({.user_variables = true});
  throw Error(account_.name + " uses a variable that presolve removed");
}

Affine PluginView::image_of(Variable variable) const {
  const int column = VariableMap::made_column(variable);
  return column >= 0 ? Affine::of_column(column) : image_of(Expression(variable));
}

std::span<const Candidate> PluginView::vetted(std::span<const Candidate> candidates) const {
  const Formulation& formulation = context_.formulation;
  const auto is_presolves_own = [&](const Candidate& candidate) {
    const int original = formulation.postsolve().original_of(candidate.column);
    return original < 0 || !formulation.form().problem().integer[original];
  };
  if (account_.is_users && std::ranges::any_of(candidates, is_presolves_own)) require({.user_variables = true});
  return candidates;
}

void PluginView::vet(const Branching& branching) const {
  if (const auto* expression = std::get_if<Expression>(&branching.subject)) image_of(*expression);
  const auto* children = std::get_if<std::vector<Branching::Child>>(&branching.subject);
  if (children == nullptr) return;
  announce_deduction();
  for (const Branching::Child& child : *children) {
    for (const LinearConstraint& constraint : child.constraints) image_of(constraint.expression);
  }
}

Row PluginView::to_columns(const LinearConstraint& constraint) const {
  return row_of(image_of(constraint.expression), constraint);
}

ConeBlock PluginView::to_columns(const ConeConstraint& constraint) const {
  ConeBlock block{constraint.kind, {}, {}};
  for (const Expression& entry : constraint.entries) {
    const auto [terms, constant] = image_of(entry);
    block.rows.append(terms);
    block.offset.push_back(constant);
  }
  return block;
}

double PluginView::value(const Expression& expression) const {
  if (x().empty()) throw Error(account_.name + " asks for a value before the node's relaxation is solved");
  const auto [terms, constant] = image_of(expression);
  return constant + dot(terms, x());
}

Interval PluginView::range_of(Variable variable) const {
  const auto [terms, constant] = image_of(variable);
  Interval range{constant, constant};
  for (const auto& [column, a] : terms) {
    require_column(column);
    range.lower += a * (a > 0.0 ? lower()[column] : upper()[column]);
    range.upper += a * (a > 0.0 ? upper()[column] : lower()[column]);
  }
  if (variable.index() < 0) return range;
  const Problem& original = context_.formulation.variables().model().problem();
  return {std::max(range.lower, original.lower[variable.index()]),
          std::min(range.upper, original.upper[variable.index()])};
}

BoundChange PluginView::checked(BoundChange change) const {
  require_column(change.column);
  const bool is_lower = change.side == Side::lower;
  require_bounds(is_lower ? change.value : -infinity, is_lower ? infinity : change.value, "a bound change");
  if (problem().integer[change.column]) {
    const double tolerance = context_.settings.integrality_tolerance;
    change.value = is_lower ? std::ceil(change.value - tolerance) : std::floor(change.value + tolerance);
  }
  return change;
}

bool PluginView::apply(BoundChange change, const std::vector<BoundChange>* reason) {
  change = checked(change);
  if (node_.domain().implies(change)) return !node_.domain().empty();
  announce_deduction();
  if (reason != nullptr) {
    require_all_images();  // what is learnt from a reason outlasts a trial
    context_.debug.check_reason(change, *reason, depth(), account_.name);
  }
  return node_.tighten(change, account_.name, reason);
}

bool PluginView::deduce(BoundChange change, const std::vector<BoundChange>& reason) {
  if (node_.domain().empty()) return false;
  std::vector<BoundChange> bounds;
  for (const BoundChange& given : reason) {
    if (!node_.domain().implies(bounds.emplace_back(checked(given))))
      throw Error(account_.name + " gives a reason that does not hold at the node");
  }
  return apply(change, &bounds);
}

/// The range of a variable rests on the present bounds of the columns that it is made of.
bool PluginView::deduce(const VariableRange& range, const std::vector<VariableRange>& reason) {
  if (node_.domain().empty()) return false;
  const double tolerance = context_.settings.feasibility_tolerance;
  std::vector<BoundChange> bounds;
  for (const auto& [variable, low, high] : reason) {
    require_bounds(low, high, "a reason");
    if (const Interval now = range_of(variable); now.lower < low - tolerance || now.upper > high + tolerance)
      throw Error(account_.name + " gives a reason that does not hold at the node");
    for (const auto& [column, a] : image_of(variable).terms) {
      if (std::isfinite(a > 0.0 ? low : high)) bounds.push_back(BoundChange::at_least(column, lower()[column]));
      if (std::isfinite(a > 0.0 ? high : low)) bounds.push_back(BoundChange::at_most(column, upper()[column]));
    }
  }
  return apply(range, &bounds);
}

bool PluginView::apply(const VariableRange& wanted, const std::vector<BoundChange>* reason) {
  const auto [variable, lower, upper] = wanted;
  const auto [terms, constant] = image_of(variable);
  const Row row{terms, lower - constant, upper - constant};
  if (row.terms.size() == 1) {
    const auto [column, a] = row.terms.front();
    return apply(BoundChange::at_least(column, (a > 0.0 ? row.lower : row.upper) / a), reason) &&
           apply(BoundChange::at_most(column, (a > 0.0 ? row.upper : row.lower) / a), reason);
  }
  // Presolve made the variable a constant, or a sum of columns.
  const Interval range = range_of(variable);
  const double tolerance = context_.settings.feasibility_tolerance;
  if (lower > range.upper + tolerance || upper < range.lower - tolerance) {
    announce_deduction();
    node_.make_empty(account_.name);
  } else if (!row.terms.empty() && node_.open_trials() == 0 && (lower > range.lower || upper < range.upper)) {
    announce_deduction();
    node_.add_cut(row, Scope::local, account_.name);
  }
  return !node_.domain().empty();
}

void PluginView::raise_bound(double bound) {
  if (node_.open_trials() > 0) throw Error(account_.name + " raises the bound in a trial");
  if (std::isnan(bound)) throw Error(account_.name + " gave a bound that is not a number");
  announce_deduction();
  node_.raise_bound(proof::ProvedBound::vouched_for(bound), account_.name);
}

bool PluginView::add_if_violated(Cut cut, Scope scope) {
  if (scope == Scope::local && node_.open_trials() > 0) throw Error(account_.name + " adds a local cut in a trial");
  validate(cut, problem());
  if (!x().empty() && violation(cut, x()) <= context_.settings.feasibility_tolerance) return false;
  announce_deduction();
  if (const auto* row = std::get_if<Row>(&cut); row != nullptr && account_.is_users && scope == Scope::global) {
    if (context_.services.on_plugin_cut) context_.services.on_plugin_cut(*row, account_.name);
  }
  if (auto* cone = std::get_if<ConeBlock>(&cut))
    cone->replaces_cone = context_.formulation.cone_in_problem(cone->replaces_cone);
  if (account_.defines_constraints && scope == Scope::global) {
    node_.add_constraint(std::move(cut), account_.name);
  } else {
    node_.add_cut(std::move(cut), scope, account_.name);
  }
  return true;
}

bool PluginView::submit(std::span<const double> columns) {
  require_size(columns.size(), problem().num_columns(), "a submitted point");
  return node_.submit(columns);
}

bool PluginView::submit_variables(std::span<const double> variables) {
  require_size(variables.size(), context_.formulation.variables().model().num_variables(), "a submitted point");
  return context_.incumbent.offer_variables({variables.begin(), variables.end()}) == Incumbent::Verdict::accepted;
}

bool PluginView::complete(std::span<const double> columns) {
  require_size(columns.size(), problem().num_columns(), "a point to complete");
  return node_.complete(columns);
}

SubproblemResult PluginView::solve_subproblem(const Problem& subproblem, const SubproblemRequest& request) {
  if (is_subproblem()) return {};
  if (!request.start.empty()) require_size(request.start.size(), subproblem.num_columns(), "the start of a subproblem");
  ++account_.stats.subproblems;
  std::int64_t work = 0;
  SubproblemRequest own = request;
  if (own.engine.empty()) own.engine = node_.settled_engine();
  SubproblemResult result = context_.services.solve_subproblem(subproblem, own, context_.limits, node_.stats(), work);
  node_.charge(work);
  return result;
}

void PluginView::end_trial() {
  if (node_.open_trials() == 0) throw Error(account_.name + " ends a trial that it did not begin");
  node_.end_trial();
}

Trial PluginView::solve_trial() {
  const RelaxedSolution solution = node_.solve_trial(Accuracy::normal);
  const double bound = node_.bound_of_trial(solution.bound);
  return {bound >= context_.incumbent.cutoff(), bound, solution.x};
}

double PluginView::try_branch(const Candidate& candidate, Direction direction) {
  require_column(candidate.column);
  require_finite(candidate.value, "the value of a candidate");
  if (!problem().integer[candidate.column]) throw Error(account_.name + " tries a branching on a continuous column");
  return node_.try_branch(candidate, direction);
}

void PluginView::require_column(int column) const { require_index(column, problem().num_columns(), "the column"); }

}  // namespace conecut::bcc
